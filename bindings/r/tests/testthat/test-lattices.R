like_pairs <- function(x) {
  sum(x[-1, ] == x[-nrow(x), ], x[, -1] == x[, -ncol(x)], na.rm = TRUE)
}

sites_of <- function(x) data.frame(x = c(col(x)), y = c(row(x)), label = c(x))

test_that("a lattice has one statistic, however it is held", {
  labels <- small_lattice()[, 1:7]
  labels[3, 4] <- NA
  sites <- sites_of(labels)
  beside <- as.matrix(dist(sites[1:2])) == 1
  edges <- as.data.frame(which(beside, arr.ind = TRUE))
  models <- list(
    model_potts(labels), model_potts(matrix(c("NA", "+", "")[labels], 12)),
    model_potts(sites[84:1, ]), model_potts(transform(sites, label = factor(label))),
    model_potts(sites$label, graph = beside), model_potts(sites["label"], graph = edges),
    model_potts(list(labels))
  )
  for (model in models) {
    expect_equal(statistics_of(model)[[1]], like_pairs(labels))
    drawn <- simulate(model, theta = 0.5, seed = 1)
    expect_identical(list(class(drawn), dim(drawn)), list(class(model$given), dim(model$given)))
    expect_identical(is.na(unlist(drawn)), is.na(unlist(model$given)))
  }
  expect_equal(statistics_of(model_potts(list(labels, t(labels))))[[1]], 2 * like_pairs(labels))
  volume <- array(labels, c(12, 7, 2))
  expect_equal(statistics_of(model_potts(volume))[[1]], 2 * like_pairs(labels) + 83)
})

test_that("a simulation puts each label at its own site", {
  model <- model_potts(small_lattice()[, 1:7])
  expect_equal(
    like_pairs(simulate(model, theta = 0.8, seed = 2)),
    simulate(model, theta = 0.8, seed = 2, output = "statistics")[[1]]
  )
})

test_that("a field has R's design matrix, and a factor's first level is the reference", {
  sites <- sites_of(small_lattice(2))
  sites$label <- factor(c("yes", "no")[sites$label], c("yes", "no"))
  sites$soil <- factor(rep(c("sand", "clay", "loam"), 48), c("sand", "loam", "clay"))
  degree <- 2
  field <- ~ soil + poly(x, degree)
  design <- model.matrix(field, sites)
  found <- statistics_of(model_potts(sites[144:1, ], field = field))
  expect_named(found, c("theta", "field.no", paste0("field.no.", colnames(design)[-1])))
  expect_equal(unname(found[-1]), unname(colSums(design[sites$label == "no", ])))
})

test_that("a tiny lattice has the posterior that enumeration gives", {
  labels <- matrix(c(1, 1, 2, 1, 1, 2, 1, 2, 2), 3)
  all <- apply(expand.grid(rep(list(1:2), 9)), 1, function(x) like_pairs(matrix(x, 3)))
  theta <- seq(0.0005, 1, by = 0.001)
  density <- exp(theta * like_pairs(labels)) / colSums(exp(outer(all, theta)))
  fit <- suppressWarnings(
    fit_potts(labels, prior = list(theta = "uniform(0, 1)"), inner = 30, ess = 2000, seed = 1),
    classes = "daavm_warning"
  )
  expect_mean(fit, "theta", sum(theta * density) / sum(density))
})

test_that("hidden classes are found, in one band or two", {
  labels <- small_lattice(2)
  set.seed(1)
  image <- array(10 * c(labels, labels) + rnorm(288), c(12, 12, 2))
  for (x in list(image[, , 1], image)) {
    fit <- quick(fit_potts, x, colors = 2, hidden = TRUE)
    found <- model_check(fit)$site_probabilities
    expect_equal(as.numeric(found$likeliest), labels[cbind(found$y, found$x)])
    expect_equal(dim(simulate(fit)), dim(x))
  }
})

test_that("a faulty lattice or field is refused by name", {
  labels <- small_lattice()
  soil <- replace(labels, 14, NA)
  expect_refusal(fit_potts(labels, colors = 2), "3 different values")
  expect_refusal(fit_potts(1:4), "`labels` must be a matrix")
  expect_refusal(fit_potts(labels, field = ~soil), "soil is NA at row 2, column 2")
  expect_refusal(fit_potts(labels, field = ~a, data = list(a = diag(3))), "a is 3 by 3")
  expect_refusal(fit_potts(labels, hidden = TRUE), "`colors`")
  expect_refusal(fit_potts(sites_of(labels)[c(1:9, 1), ]), "row 10: this site is on row 1 too")
})
