test_that("a network has the draws that daavm-ergm gives", {
  ties <- small_network()
  ties[1, 2:5] <- ties[2:5, 1] <- NA
  net <- as_network(ties)
  files <- list(ties.csv = ties, nodes.csv = cbind(id = 1:24, pupils))
  formula <- "edges + nodematch('grade') + gwesp(0.25, fixed=TRUE)"
  expect_same_draws(
    quick(fit_ergm, net ~ edges + nodematch("grade") + gwesp(0.25, fixed = TRUE)),
    program_draws(
      "daavm-ergm", files,
      c("ties.csv", "--nodes", "nodes.csv", "--formula", formula, "--missing", "unknown")
    )
  )
})

test_that("a pattern has the draws that daavm-points gives", {
  skip_if_not_installed("spatstat.model")
  pines <- spatstat.data::swedishpines
  files <- list(pines.csv = data.frame(x = pines$x, y = pines$y))
  model <- c("pines.csv", "--window", "rect:0,96,0,100", "--model", "strauss", "--radius", 6.5)
  strauss <- spatstat.model::Strauss(6.5)
  expect_same_draws(
    quick(fit_points, pines ~ 1, strauss), program_draws("daavm-points", files, model)
  )
  expect_same_draws(
    quick(fit_points, pines ~ x + y, strauss),
    program_draws("daavm-points", files, c(model, "--trend", "~x + y"))
  )
})

test_that("a lattice has the draws that daavm-potts gives", {
  labels <- small_lattice()[, 1:9]
  soil <- matrix(sin(1:108), 12)
  noisy <- 10 * labels + 3 * soil
  files <- list(labels.csv = labels, soil.csv = soil, noisy.csv = noisy)
  expect_same_draws(
    quick(fit_potts, labels, colors = 4),
    program_draws("daavm-potts", files, c("labels.csv", "--colors", 4))
  )
  expect_same_draws(
    quick(fit_potts, labels, field = ~ soil + x),
    program_draws(
      "daavm-potts", files,
      c("labels.csv", "--colors", 3, "--field", "~soil + x", "--covariate", "soil=soil.csv")
    )
  )
  expect_same_draws(
    quick(fit_potts, noisy, colors = 3, hidden = TRUE),
    program_draws("daavm-potts", files, c("noisy.csv", "--colors", 3, "--hidden", "normal"))
  )
})

test_that("an epidemic has the draws that daavm-sir gives", {
  cases <- data.frame(time = 1:15, cases = small_epidemic())
  common <- c("cases.csv", "--population", 5000)
  expect_same_draws(
    quick(fit_compartments, cases, population = 5000, infected = 10),
    program_draws("daavm-sir", list(cases.csv = cases), c(common, "--infected", 10))
  )
  expect_same_draws(
    quick(fit_compartments, cases, "sir", population = 5000, substeps = 1),
    program_draws(
      "daavm-sir", list(cases.csv = cases), c(common, "--model", "sir", "--substeps", 1)
    )
  )
})
