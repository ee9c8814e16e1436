# The fit_*() functions, and the class that they return.

# The version of what a fit and its model hold. A change to that needs a migration in check_fit().
fit_format <- 1L

fit_ergm <- function(formula, constraints = NULL, nodes = NULL, directed = NULL, ..., prior = NULL,
                     ess = NULL, draws = NULL, chains = NULL, method = NULL, inner = NULL,
                     seed = NULL, threads = NULL, evidence = FALSE, quiet = FALSE) {
  run_fit(model_ergm(formula, constraints, nodes, directed, ...), environment(), match.call())
}

fit_points <- function(formula, interaction = NULL, data = NULL, window = NULL, ..., prior = NULL,
                       ess = NULL, draws = NULL, chains = NULL, method = NULL, inner = NULL,
                       seed = NULL, threads = NULL, evidence = FALSE, quiet = FALSE) {
  run_fit(model_points(formula, interaction, data, window, ...), environment(), match.call())
}

fit_potts <- function(labels, colors = NULL, field = NULL, data = NULL, graph = NULL, ...,
                      prior = NULL, ess = NULL, draws = NULL, chains = NULL, method = NULL,
                      inner = NULL, seed = NULL, threads = NULL, evidence = FALSE, quiet = FALSE) {
  run_fit(model_potts(labels, colors, field, data, graph, ...), environment(), match.call())
}

fit_compartments <- function(cases, model = NULL, ..., prior = NULL, ess = NULL, draws = NULL,
                             chains = NULL, method = NULL, inner = NULL, seed = NULL,
                             threads = NULL, evidence = FALSE, quiet = FALSE) {
  run_fit(model_compartments(cases, model, ...), environment(), match.call())
}

fit_model <- function(y, log_h, advance, prior, known_constant = NULL, ..., ess = NULL,
                      draws = NULL, chains = NULL, method = NULL, inner = NULL, seed = NULL,
                      threads = NULL, evidence = FALSE, quiet = FALSE) {
  model <- model_in_r(y, log_h, advance, prior, known_constant, ...)
  run_fit(model, environment(), match.call())
}

# `data` is for the library, and `given` is the user's object, which simulations are made to match.
# Options of the run are kept apart, since only a fit takes them.
new_model <- function(family, data, options, given) {
  options <- option_texts(options)
  table <- fit_options(family)
  is_of_run <- names(options) %in% table$name[table$group != "Data and model"]
  structure(
    list(
      format = fit_format, family = family, data = data, options = options[!is_of_run],
      run_options = options[is_of_run], given = given
    ),
    class = "daavm_model"
  )
}

# `arguments` is the frame of a fit_*() function.
run_fit <- function(model, arguments, call) {
  force(model)
  common <- c("ess", "draws", "chains", "method", "inner", "seed", "threads", "evidence")
  common <- lapply(stats::setNames(nm = common), get, envir = arguments)
  common$seed <- settle_seed(common$seed)
  common$threads <- settle_threads(common$threads)
  options <- c(prior_texts(arguments$prior), option_texts(common), model$run_options)
  listener <- new_listener(quiet = isTRUE(arguments$quiet))
  record <- ask_about(model, "fit", options = options, listener = listener)
  new_fit(record, model, call, listener$warned())
}

# As ask_library(), for a verb that takes a model.
ask_about <- function(model, verb, ...) {
  ask <- if (model$family == "own") ask_with_own_model else ask_library
  ask(verb, model = model, ...)
}

# Signals the run's warnings, but for those whose codes are in `warned`.
new_fit <- function(record, model, call, warned = character()) {
  for (warning in record$run$warnings) {
    if (!warning$code %in% warned) warn(warning$code, warning$message)
  }
  parameters <- frame_of_rows(c(record$parameters, record$derived_parameters))
  structure(
    list(
      format = fit_format, call = call, model = model, run = record$run,
      parameters = data.frame(parameters[-1], row.names = make.unique(parameters$name)),
      derived = by_key(record$derived), notices = record$notices, text = record$text
    ),
    class = "daavm_fit"
  )
}

check_fit <- function(fit, argument = "fit") {
  if (!inherits(fit, "daavm_fit")) refuse(argument, " must come from one of daavm's fit functions")
  if (!isTRUE(fit$format <= fit_format)) refuse(argument, " was saved by a newer daavm")
  fit
}

# Has the library merge `fits`, and check the model on their draws.
review <- function(fits, figures, threads = NULL, quiet = FALSE) {
  call <- fits[[1]]$call
  command <- substr(deparse1(call, "\n", nlines = 20), 1, 2000)
  ask_about(
    fits[[1]]$model, "review",
    runs = lapply(fits, `[[`, "run"), names = paste("fit", seq_along(fits)), figures = figures,
    title = paste("daavm:", substr(deparse1(call[[2]], nlines = 1), 1, 100)), command = command,
    threads = as.integer(option_text(settle_threads(threads), "threads")),
    listener = new_listener(quiet)
  )
}

merge_fits <- function(...) {
  fits <- list(...)
  if (length(fits) == 1 && !inherits(fits[[1]], "daavm_fit")) fits <- fits[[1]]
  if (length(fits) == 0) refuse("...", " needs at least one fit")
  fits <- lapply(fits, check_fit, "...")
  new_fit(review(fits, figures = FALSE), fits[[1]]$model, fits[[1]]$call)
}
