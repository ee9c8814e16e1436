# A model whose density and inner sampler are R functions.

model_in_r <- function(y, log_h, advance, prior, known_constant, ...) {
  if (!is.function(log_h)) refuse("log_h", " must be a function of y and theta")
  if (!is.function(advance)) refuse("advance", " must be a function of y, theta and cycles")
  names <- if (!missing(prior)) names(prior)
  if (is.null(names) || "all" %in% names) {
    refuse("prior", " must name each parameter, as in list(mu = \"normal(0, 3)\")")
  }
  data <- list(
    names = names, log_h = log_h, advance = advance,
    known_constant = check_known_constant(known_constant, names)
  )
  new_model("own", data, list(...), given = y)
}

check_known_constant <- function(known, names) {
  if (is.null(known)) {
    return(NULL)
  }
  are_finite <- function(x, count) is.numeric(x) && length(x) == count && all(is.finite(x))
  if (!is.list(known) || !are_finite(known$theta, length(names)) || !are_finite(known$log_z, 1)) {
    refuse("known_constant", " must be list(theta = a value for each parameter, log_z = a number)")
  }
  list(theta = in_order(known$theta, names, "known_constant"), log_z = known$log_z)
}

in_order <- function(theta, names, argument) {
  if (is.null(names(theta)) && length(theta) == length(names)) names(theta) <- names
  if (!is.numeric(theta) || length(theta) != length(names) || !setequal(names(theta), names)) {
    refuse(argument, " needs one value for each of ", toString(names))
  }
  theta[names]
}

# The library holds each y inside a list. An error in the user's function gains theta.
ask_with_own_model <- function(verb, model, ...) {
  own <- model$data
  running <- NULL
  at <- NULL
  model$data$observed <- list(model$given)
  model$data$log_h <- function(y, theta) {
    running <<- "log_h"
    at <<- `names<-`(theta, own$names)
    value <- own$log_h(y[[1]], at)
    if (!is.numeric(value) || length(value) != 1) stop("it must return one number")
    running <<- NULL
    value
  }
  model$data$advance <- function(y, theta, cycles, seed) {
    running <<- "advance"
    at <<- `names<-`(theta, own$names)
    set.seed(seed)
    moved <- own$advance(y[[1]], at, cycles)
    if (is.null(moved)) stop("it must return the new y")
    running <<- NULL
    list(moved)
  }
  blame_model <- function(error) {
    if (is.null(running)) {
      return()
    }
    where <- paste0(names(at), " = ", signif(at, 6), collapse = ", ")
    message <- paste0("`", running, "` failed at theta = (", where, "): ", conditionMessage(error))
    classes <- c("daavm_model_error", setdiff(class(error), c("simpleError", "error", "condition")))
    fail(classes, message, arguments = running, theta = at, parent = error)
  }
  keeping_r_seed(withCallingHandlers(ask_library(verb, model = model, ...), error = blame_model))
}

simulate_own_model <- function(model, thetas, options, output) {
  if (output != "data") refuse("output", ": a model written in R has no statistics")
  keeping_r_seed({
    set.seed(options$seed %% .Machine$integer.max)
    one_or_list(lapply(thetas, function(theta) {
      model$data$advance(model$given, in_order(theta, model$data$names, "theta"), options$inner)
    }))
  })
}
