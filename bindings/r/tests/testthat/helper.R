options(mc.cores = 2)

# A short run that only has to be repeatable.
quick <- function(fit, ...) {
  suppressWarnings(suppressMessages(fit(..., draws = 60, chains = 2, seed = 3)))
}

small_lattice <- function(colors = 3, side = 12) {
  simulate(model_potts(matrix(1, side, side), colors), theta = 0.5, seed = 1)
}

pupils <- data.frame(grade = rep(7:9, 8), sex = rep(c("F", "M"), 12), age = 10 + (1:24) / 7)

small_network <- function() {
  truth <- model_ergm(matrix(0, 24, 24) ~ edges + nodematch("grade"), nodes = pupils)
  simulate(truth, theta = c(-2.5, 1.5), seed = 1)
}

as_network <- function(ties = small_network(), directed = FALSE) {
  testthat::skip_if_not_installed("network")
  network::network(ties, directed = directed, vertex.attr = as.list(pupils))
}

small_epidemic <- function() {
  blank <- model_compartments(numeric(15), population = 5000, infected = 10)
  simulate(blank, theta = c(1.2, 0.5, 0.3), seed = 1)
}

statistics_of <- function(model) suppressMessages(inspect_model(model))$statistics

expect_refusal <- function(code, pattern) {
  testthat::expect_error(suppressMessages(code), pattern, class = "daavm_input_error")
}

# The mean may miss by four of its Monte Carlo errors.
expect_mean <- function(fit, name, exact) {
  row <- summary(fit)[name, ]
  testthat::expect_lt(abs(row$mean - exact), 4 * row$mcse)
}

# The draws that a program gives, as quick() does. `files` are written first, and take the place of
# their names among the arguments.
program_draws <- function(program, files, arguments) {
  path <- file.path(Sys.getenv("DAAVM_PROGRAMS"), program)
  testthat::skip_if_not(file.exists(path), "DAAVM_PROGRAMS does not name the programs' folder")
  folder <- tempfile()
  dir.create(folder)
  former <- setwd(folder)
  on.exit({
    setwd(former)
    unlink(folder, recursive = TRUE)
  })
  for (name in names(files)) {
    exact <- as.data.frame(files[[name]])
    exact[] <- lapply(exact, function(x) if (is.double(x)) sprintf("%.17g", x) else x)
    utils::write.table(
      exact, name,
      sep = ",", quote = FALSE, row.names = FALSE, col.names = is.data.frame(files[[name]])
    )
  }
  run <- c("--draws", 60, "--chains", 2, "--seed", 3, "--threads", 2, "--out", "run")
  said <- system2(path, shQuote(c("fit", arguments, run)), stdout = TRUE, stderr = TRUE)
  if (!file.exists("run/draws.csv")) stop(paste(said, collapse = "\n"))
  draws <- utils::read.csv("run/draws.csv", check.names = FALSE)
  as.matrix(draws[!startsWith(names(draws), ".")])
}

# R reads some decimals to a neighbouring double, hence the tolerance.
expect_same_draws <- function(fit, draws) {
  testthat::expect_equal(as.matrix(fit, derived = FALSE), draws, tolerance = 1e-14)
}
