# The marginal likelihood, and Bayes factors.

log_evidence <- function(fit) evidence_of(check_fit(fit), "fit")

evidence_of <- function(fit, name) {
  if (is.na(fit$run$log_evidence)) {
    causes <- Filter(function(warning) warning$code == "no_evidence", fit$run$warnings)
    cause <- if (length(causes) > 0) causes[[1]]$message else "fit it with `evidence = TRUE`"
    refuse(name, " has no evidence: ", cause)
  }
  c(log_evidence = fit$run$log_evidence, se = fit$run$log_evidence_se)
}

bayes_factors <- function(...) {
  fits <- list(...)
  if (length(fits) < 2) refuse("...", " needs two fits or more")
  labels <- vapply(as.list(substitute(list(...)))[-1], deparse1, "", nlines = 1)
  is_named <- nzchar(names(fits))
  labels[is_named] <- names(fits)[is_named]
  fits <- Map(check_fit, fits, labels)
  for (i in seq_along(fits)) {
    if (!identical(data_identity(fits[[i]]), data_identity(fits[[1]]))) {
      refuse(
        labels[i], " was fitted to different data from `", labels[1],
        "`, and a Bayes factor compares models of the same data"
      )
    }
  }
  found <- unname(mapply(evidence_of, fits, labels))
  difference <- found[1, ] - found[1, 1]
  data.frame(
    log_evidence = found[1, ], log_evidence_se = found[2, ], log_bayes_factor = difference,
    log_bayes_factor_se = c(0, sqrt(found[2, -1]^2 + found[2, 1]^2)),
    bayes_factor = exp(difference), row.names = make.unique(unname(labels))
  )
}

# A pattern's window is part of its data: it says where there were no points.
data_identity <- function(fit) {
  model <- fit$model
  if (model$family == "own") {
    return(model$given)
  }
  list(model$family, fit$run$identity$data, model$data$window)
}
