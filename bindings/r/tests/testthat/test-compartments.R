sir <- c(
  "N = 5000", "S -> I : beta * I / N", "I -> R : 0.5", "start S = N - 10", "start I = 10",
  "reported ~ poisson(0.4 * flow(S -> I))", "beta ~ lognormal(0, 0.5)"
)

test_that("a series has one likelihood, however it and its model are held", {
  counts <- simulate(model_compartments(numeric(15), sir), theta = 1.2, seed = 1)
  counts[4] <- NA
  file <- tempfile()
  writeLines(sir, file)
  dated <- data.frame(week = as.Date("2024-12-02") + 7 * 0:14, reported = counts)
  log_h <- function(...) suppressMessages(inspect_model(model_compartments(...), 1.2, 1))$log_h
  expected <- log_h(counts, sir)
  expect_true(is.finite(expected))
  expect_equal(log_h(ts(counts, frequency = 52), paste(sir, collapse = "\n")), expected)
  expect_equal(log_h(dated[15:1, ], file), expected)
  expect_equal(log_h(data.frame(time = 1:15, reported = counts), sir), expected)
  drawn <- simulate(model_compartments(dated, sir), theta = 1.2)
  expect_named(drawn, names(dated))
  expect_equal(drawn$week, dated$week)
})

test_that("a fit has its derived quantities and its forecast", {
  fit <- quick(fit_compartments, small_epidemic(), population = 5000, infected = 10, forecast = 3)
  expect_equal(rownames(summary(fit)), c(names(coef(fit)), names(fit$derived)))
  expect_equal(mean(as.matrix(fit)[, "R0"]), summary(fit)["R0", "mean"])
  expect_length(simulate(fit), 15)
})

test_that("a faulty series or model is refused by name", {
  expect_refusal(fit_compartments(c(1, -2, 3), sir), "`cases`, row 2")
  expect_refusal(fit_compartments(1:5), "`population`")
  expect_refusal(fit_compartments(1:5, "measels"), "measles")
  expect_refusal(fit_compartments(1:5, sub("beta \\*", "bta *", sir)), "line 2")
  expect_refusal(fit_compartments("cases.csv", sir), "`cases` must be a data frame")
})
