labels <- small_lattice(2)
fit <- fit_potts(labels, field = ~1, seed = 1, evidence = TRUE)

test_that("the methods agree with the draws", {
  draws <- as.matrix(fit)
  expect_equal(coef(fit), colMeans(draws))
  expect_equal(summary(fit)$mean, unname(coef(fit)))
  expect_equal(summary(fit)$sd, unname(sqrt(diag(vcov(fit)))))
  expect_equal(as.array(fit)[, 2, ], draws[nrow(draws) / 4 + seq_len(nrow(draws) / 4), ],
    ignore_attr = TRUE
  )
  expect_output(print(fit), "field.2")
  expect_output(print(summary(fit)), "Priors")
  expect_length(simulate(fit, nsim = 3), 3)
})

test_that("posterior, coda and bayesplot take a fit", {
  skip_if_not_installed("posterior")
  frame <- posterior::as_draws_df(fit)
  expect_equal(posterior::nchains(frame), 4)
  expect_equal(frame$theta, as.matrix(fit)[, "theta"])
  skip_if_not_installed("coda")
  expect_equal(c(coda::as.mcmc.list(fit)[[3]][, "theta"]), as.array(fit)[, 3, "theta"])
  skip_if_not_installed("bayesplot")
  expect_s3_class(bayesplot::mcmc_trace(fit), "ggplot")
})

test_that("each family's fit is plotted, checked and reported the same after saveRDS", {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  ties <- small_network()
  points <- data.frame(x = (1:40 * 0.618) %% 1, y = (1:40) / 41)
  fits <- list(
    fit, quick(fit_ergm, ties ~ edges + gwesp(0.25, fixed = TRUE)),
    quick(fit_points, points ~ x, "strauss", window = c(0, 1, 0, 1), radius = 0.14),
    quick(fit_compartments, small_epidemic(), "sir", population = 5000, substeps = 1)
  )
  file <- tempfile()
  for (one in fits) {
    saveRDS(one, file)
    expect_identical(readRDS(file), one)
    check <- model_check(readRDS(file))
    expect_identical(check, model_check(one))
    expect_gt(length(check$figures), 1)
    expect_output(print(check), "figures")
    expect_silent(plot(check))
    expect_silent(plot(one))
    expect_match(paste(readLines(report(one, file, open = FALSE)), collapse = ""), "<svg")
  }
})

test_that("a fit that an earlier version saved still opens whole", {
  stored <- readRDS(test_path("stored", "format-1.rds"))
  expect_equal(coef(stored), c(theta = summary(stored)$mean))
  expect_identical(summary(suppressWarnings(merge_fits(stored)))$mean, summary(stored)$mean)
  expect_equal(dim(simulate(stored)), c(6, 6))
  expect_refusal(report(replace(stored, "format", 2L)), "newer daavm")
})

test_that("set.seed fixes the draws, on any number of threads", {
  draws <- function(seed, ...) {
    set.seed(seed)
    as.array(fit_potts(labels, ...))
  }
  expect_identical(draws(1, threads = 1), draws(1, threads = 2))
  expect_false(identical(draws(1), draws(2)))
})

test_that("chains that were run apart merge into the whole run", {
  apart <- lapply(2:1, function(k) quick(fit_potts, labels, chain_id = k))
  expect_identical(
    as.array(suppressWarnings(merge_fits(apart))), as.array(quick(fit_potts, labels))
  )
  expect_refusal(merge_fits(apart[[1]], apart[[1]]), "both hold chain 2")
  expect_refusal(merge_fits(apart[[1]], fit), "does not belong")
})

test_that("Bayes factors need the evidence, and the same data", {
  plain <- fit_potts(labels, seed = 1, evidence = TRUE)
  found <- bayes_factors(plain, uneven = fit)
  expect_equal(rownames(found), c("plain", "uneven"))
  expect_equal(found$log_bayes_factor[2], log_evidence(fit)[[1]] - log_evidence(plain)[[1]])
  expect_refusal(bayes_factors(plain, fit_potts(labels, seed = 1)), "evidence = TRUE")
  expect_refusal(bayes_factors(plain, fit_potts(t(labels), evidence = TRUE)), "different data")
})
