skip_if_not_installed("spatstat.model")
suppressMessages(library(spatstat.model))

test_that("a Poisson trend has ppm's estimate and names, with images, factors and constants", {
  pines <- spatstat.data::swedishpines
  height <- as.im(function(x, y) sin(x / 20) + y / 50, Window(pines), dimyx = c(7, 11))
  zone <- cut(as.im(function(x, y) x, Window(pines), dimyx = 7), 3, labels = c("w", "c", "e"))
  middle <- 50
  formula <- pines ~ height + zone + I((y - middle)^2 / 1000)
  ours <- inspect_model(model_points(formula))$mple
  theirs <- ppm(formula, nd = 240)
  expect_equal(names(ours)[2:4], names(coef(theirs))[2:4])
  gap <- abs(c(log(ours[1]), ours[-1]) - coef(theirs)) / sqrt(diag(vcov(theirs)))
  expect_lt(max(gap), 0.2) # In standard errors. No point lies on a pixel's edge.
})

test_that("each of spatstat's interactions has its parameters", {
  cells <- spatstat.data::cells
  parameters <- function(interaction, x = cells) {
    suppressMessages(inspect_model(model_points(x, interaction)))$parameters
  }
  expect_equal(parameters(Poisson()), "beta")
  expect_equal(parameters(Hardcore()), "beta")
  expect_equal(parameters(StraussHard(0.12, 0.05)), c("beta", "gamma"))
  expect_equal(parameters(Geyer(0.12, 2)), c("beta", "gamma"))
  expect_equal(parameters(AreaInter(0.06)), c("beta", "eta"))
  expect_length(parameters(PairPiece(c(0.1, 0.15))), 3)
  expect_refusal(parameters(Softcore(0.5)), "no Softcore")
})

test_that("types keep their order, and a matrix of radii follows its own", {
  ants <- spatstat.data::ants
  marks(ants) <- factor(ifelse(marks(ants) == "Messor", "+a", "-b"), c("-b", "+a"))
  radii <- matrix(c(60, 40, 40, NA), 2)
  model <- model_points(ants ~ marks, MultiStrauss(radii, types = c("+a", "-b")))
  close <- function(a, b, r) sum(crossdist(split(ants)[[a]], split(ants)[[b]]) <= r)
  counts <- table(marks(ants))
  expect_equal(
    unname(statistics_of(model)),
    c(counts[[1]], counts[[2]], close("-b", "+a", 40), (close("+a", "+a", 60) - counts[[2]]) / 2)
  )
  cored <- model_points(ants, MultiStraussHard(radii, matrix(c(9, 3, 3, NA), 2), c("+a", "-b")))
  expect_equal(statistics_of(cored), statistics_of(model))
  expect_refusal(inspect_model(model_points(ants, MultiHard(diag(c(1, 30))))), "hard core")
  drawn <- simulate(model, theta = c(1e-4, 1e-4, 0.5, 0.5), seed = 1)
  expect_equal(levels(marks(drawn)), c("-b", "+a"))
  expect_false(anyNA(marks(drawn)))
  expect_true(all(inside.owin(drawn$x, drawn$y, Window(ants))))
})

test_that("a window may have holes, be a mask, or be given beside a data frame", {
  area_of <- function(...) suppressMessages(inspect_model(model_points(...)))$facts$window_area
  set.seed(1)
  for (window in list(spatstat.data::letterR, as.mask(spatstat.data::letterR, dimyx = 32))) {
    points <- runifpoint(40, window)
    slope <- as.im(function(x, y) x, window, dimyx = 32)
    expect_equal(area_of(points ~ slope), area(window), tolerance = 1e-6)
  }
  nests <- unmark(spatstat.data::gorillas)
  expect_equal(area_of(nests ~ vegetation, data = spatstat.data::gorillas.extra), area(nests))
  expect_refusal(
    model_points(nests ~ vegetation, covariates = spatstat.data::gorillas.extra), "`data` takes"
  )
  frame <- data.frame(x = c(0.1, 0.5), y = c(0.2, 0.3))
  expect_equal(area_of(frame ~ 1, window = c(0, 2, 0, 3)), 6)
  expect_equal(area_of(frame ~ 1, window = "disc:0,0,1"), pi)
})

test_that("a faulty pattern or trend is refused by name", {
  pines <- spatstat.data::swedishpines
  expect_refusal(fit_points(spatstat.data::longleaf ~ 1), "unmark")
  expect_refusal(fit_points(spatstat.data::amacrine ~ marks * x), "share one trend")
  expect_refusal(fit_points(pines ~ no_such_image), "no_such_image")
  expect_refusal(fit_points(pines ~ letters), "letters must be an im")
  expect_refusal(fit_points(pines ~ 1, "strauss"), "`radius`")
  expect_refusal(fit_points(data.frame(x = NA_real_, y = 1), window = c(0, 1, 0, 1)), "point 1")
})
