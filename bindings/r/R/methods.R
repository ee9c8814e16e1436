# What R users expect of a fit.

print.daavm_fit <- function(x, ...) {
  cat("Call:\n", deparse1(x$call, "\n", nlines = 10), "\n\n", sep = "")
  print(as.matrix(x$parameters[c("mean", "sd", "hpd_low", "hpd_high")]), digits = 3)
  codes <- vapply(x$run$warnings, `[[`, "", "code")
  if (length(codes) > 0) cat("\nWarnings, which summary() explains:", toString(codes), "\n")
  invisible(x)
}

summary.daavm_fit <- function(object, ...) {
  structure(object$parameters, text = object$text, class = c("daavm_summary", "data.frame"))
}

print.daavm_summary <- function(x, ...) {
  cat(attr(x, "text"))
  invisible(x)
}

# A part of the table is a plain data frame, since the text is of the whole.
`[.daavm_summary` <- function(x, ...) as.data.frame(x)[...]

as.data.frame.daavm_summary <- function(x, ...) {
  structure(x, text = NULL, class = "data.frame")
}

coef.daavm_fit <- function(object, ...) colMeans(as.matrix(object, derived = FALSE))

vcov.daavm_fit <- function(object, ...) stats::cov(as.matrix(object, derived = FALSE))

as.array.daavm_fit <- function(x, derived = TRUE, ...) {
  chains <- lapply(x$run$chains, `[[`, "draws")
  size <- c(dim(chains[[1]]), length(chains))
  own <- aperm(array(unlist(chains), size), c(1, 3, 2))
  extra <- if (derived) x$derived
  variables <- c(x$run$names, names(extra))
  array(
    c(own, unlist(extra, use.names = FALSE)), c(size[c(1, 3)], length(variables)),
    list(iteration = NULL, chain = NULL, variable = variables)
  )
}

as.matrix.daavm_fit <- function(x, derived = TRUE, ...) {
  draws <- as.array(x, derived = derived)
  matrix(draws, ncol = dim(draws)[3], dimnames = list(NULL, dimnames(draws)$variable))
}

as.data.frame.daavm_fit <- function(x, ...) as.data.frame(as.matrix(x))

plot.daavm_fit <- function(x, parameters = NULL, ...) {
  draws <- as.array(x)
  known <- dimnames(draws)$variable
  if (is.null(parameters)) parameters <- known
  if (!all(parameters %in% known)) refuse("parameters", " must be among ", toString(known))
  rows_a_page <- 4
  with_panels(c(min(length(parameters), rows_a_page), 2), 2 * length(parameters), {
    for (name in parameters) {
      chains <- matrix(draws[, , name], nrow(draws))
      colors <- figure_color(seq_len(ncol(chains)) - 1)
      graphics::matplot(chains, type = "l", lty = 1, col = colors, xlab = "draw", ylab = name)
      graphics::hist(chains, 30, freq = FALSE, main = "", xlab = name, border = "white")
    }
  })
  invisible(x)
}

print.daavm_model <- function(x, ...) {
  cat("A daavm model of the family ", x$family, "\n", sep = "")
  cat(sprintf("  %s: %s\n", names(x$options), x$options), sep = "")
  invisible(x)
}

# For posterior and coda. NAMESPACE registers these when those packages load.

fit_as_draws <- function(x, ...) posterior::as_draws_array(as.array(x))

fit_as_mcmc <- function(x, ...) coda::mcmc(as.matrix(x))

fit_as_mcmc_list <- function(x, ...) {
  draws <- as.array(x)
  names <- list(NULL, dimnames(draws)$variable)
  coda::mcmc.list(lapply(seq_len(ncol(draws)), function(chain) {
    coda::mcmc(matrix(draws[, chain, ], nrow(draws), dimnames = names), thin = x$run$thin)
  }))
}
