counts <- c(2, 4, 3, 5, 1, 3, 4, 2)
log_h <- function(y, theta) sum(y * log(theta[["rate"]]) - lfactorial(y))
advance <- function(y, theta, cycles) rpois(length(y), theta[["rate"]])
prior <- list(rate = "gamma(2, 1)")

test_that("a model written in R has its closed-form posterior and evidence", {
  fit <- fit_model(
    counts, log_h, advance, prior,
    known_constant = list(theta = 3, log_z = 3 * length(counts)), ess = 2000, evidence = TRUE,
    seed = 1, threads = 2, quiet = TRUE
  )
  shape <- 2 + sum(counts)
  rate <- 1 + length(counts)
  expect_mean(fit, "rate", shape / rate)
  row <- summary(fit)["rate", ]
  expect_lt(abs(row$sd / (sqrt(shape) / rate) - 1), 4 / sqrt(2 * row$ess_bulk))
  exact <- lgamma(shape) - shape * log(rate) - sum(lfactorial(counts))
  found <- log_evidence(fit)
  expect_lt(abs(found[[1]] - exact), 4 * found[["se"]])
  expect_length(simulate(fit), length(counts))
})

test_that("its draws follow the seed, and leave R's generator alone", {
  set.seed(5)
  before <- .Random.seed
  first <- quick(fit_model, counts, log_h, advance, prior)
  expect_identical(.Random.seed, before)
  set.seed(6)
  expect_identical(as.array(quick(fit_model, counts, log_h, advance, prior)), as.array(first))
})

test_that("an error inside it reaches the caller with theta", {
  failing <- function(y, theta, cycles) {
    if (theta > 3) stop(errorCondition("too steep", class = "steep_error"))
    advance(y, theta, cycles)
  }
  error <- expect_error(
    quick(fit_model, counts, log_h, failing, prior),
    "`advance` failed at theta = \\(rate = .*steep",
    class = "daavm_model_error"
  )
  expect_s3_class(error, "steep_error")
  expect_gt(error$theta[["rate"]], 3)
  for (value in list("1", c(1, 2), NULL, NaN, NA_real_, Inf)) {
    expect_error(
      quick(fit_model, counts, function(y, theta) value, advance, prior), "theta = ",
      class = "daavm_model_error"
    )
  }
})

test_that("its data may be any object, and it may itself call daavm", {
  blank <- model_potts(matrix(1, 2, 2), colors = 2)
  fit <- quick(
    fit_model, call("stop", 1), function(y, theta) theta * y[[2]] - y[[2]]^2 / 2,
    function(y, theta, cycles) {
      if (runif(1) < 0.01) try(simulate(blank, theta = 1:2), silent = TRUE)
      call("stop", rnorm(1, theta))
    },
    list(mu = "normal(0, 1)")
  )
  expect_named(coef(fit), "mu")
})
