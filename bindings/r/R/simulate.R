# Simulations, in the class of the user's own data.

simulate.daavm_model <- function(object, nsim = 1, seed = NULL, theta, inner = NULL,
                                 output = c("data", "statistics"), ...) {
  if (missing(theta)) refuse("theta", " is required")
  if (!is_count(nsim)) refuse("nsim", " must be a whole number, at least 1")
  options <- list(draws = nsim, inner = inner, seed = settle_seed(seed), ...)
  simulate_at(object, list(theta), options, match.arg(output))
}

simulate.daavm_fit <- function(object, nsim = 1, seed = NULL, theta = NULL, inner = NULL,
                               output = c("data", "statistics"), ...) {
  check_fit(object, "object")
  if (!is_count(nsim)) refuse("nsim", " must be a whole number, at least 1")
  seed <- settle_seed(seed)
  draws <- unname(as.matrix(object, derived = FALSE))
  rows <- keeping_r_seed({
    set.seed(seed %% .Machine$integer.max)
    sample.int(nrow(draws), nsim, replace = TRUE)
  })
  thetas <- lapply(rows, function(row) if (is.null(theta)) draws[row, ] else theta)
  if (is.null(inner)) inner <- forgetting_cycles(object$run$inner)
  simulate_at(object$model, thetas, list(inner = inner, seed = seed, ...), match.arg(output))
}

# Each simulation starts from the data, and must keep far less of them than an auxiliary draw may.
forgetting_cycles <- function(inner) {
  fewest <- 50
  if (!inner$counts_particles) max(fewest, 4 * inner$cycles, 4 * inner$advised)
}

simulate_at <- function(model, thetas, options, output) {
  if (model$family == "own") {
    return(simulate_own_model(model, thetas, options, output))
  }
  drawn <- ask_about(
    model, "simulate",
    thetas = vapply(thetas, option_text, "", "theta"), options = option_texts(options),
    keeps_data = output == "data"
  )
  if (output == "statistics") {
    names <- list(NULL, drawn$names)
    return(matrix(drawn$statistics, ncol = length(drawn$names), byrow = TRUE, dimnames = names))
  }
  # Each takes a data frame of texts, as the family's program would save it.
  like_given <- switch(model$family,
    ergm = network_like_given,
    points = pattern_like_given,
    potts = lattice_like_given,
    compartments = series_like_given
  )
  one_or_list(lapply(drawn$data, function(text) like_given(model, read_simulation(text))))
}

one_or_list <- function(items) if (length(items) == 1) items[[1]] else items

read_simulation <- function(text) {
  utils::read.csv(
    text = sub("^#[^\n]*\n", "", text), colClasses = "character", na.strings = character(),
    check.names = FALSE, encoding = "UTF-8"
  )
}

# The library puts an apostrophe before a text that a spreadsheet would run.
position_among <- function(cells, names) {
  (match(cells, c(names, paste0("'", names))) - 1) %% length(names) + 1
}

# Runs `code`, and then puts R's generator back as it was.
keeping_r_seed <- function(code) {
  if (!exists(".Random.seed", globalenv(), inherits = FALSE)) stats::runif(1)
  former <- get(".Random.seed", globalenv())
  on.exit(assign(".Random.seed", former, globalenv())) # nolint: object_name_linter.
  code
}
