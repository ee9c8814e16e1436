labels <- small_lattice()

test_that("warnings, notices and errors are conditions that name R's arguments", {
  said <- list()
  withCallingHandlers(
    fit_potts(labels, draws = 20, seed = 1),
    daavm_warning = function(warning) {
      said[[warning$code]] <<- warning
      invokeRestart("muffleWarning")
    }
  )
  expect_s3_class(said$low_ess, "low_ess")
  expect_message(
    inspect_model(model_compartments(c(1, NA, 3), population = 100)),
    class = "missing_counts"
  )
  error <- expect_refusal(fit_potts(labels, ess = 100, draws = 100), "`ess` or `draws`")
  expect_equal(error$arguments, c("ess", "draws"))
  expect_refusal(fit_potts(labels, bondary = "torus"), "boundary")
  expect_refusal(fit_potts(labels, prior = list(thta = "normal(0, 1)")), "`prior`.*theta")
  expect_refusal(fit_potts(labels, prior = list(theta = 1)), "named list of laws")
})

test_that("no option's help spells a flag", {
  for (family in c("ergm", "points", "potts", "compartments", "own")) {
    table <- fit_options(family)
    expect_true(all(c("ess", "resume", "gp_points", "simd") %in% table$name))
    expect_false(any(grepl("--|option `", table$help)))
  }
})

test_that("a long fit shows progress, stops when R jumps out of it, and resumes", {
  folder <- tempfile()
  run <- function(...) fit_potts(labels, thin = 50, chains = 2, seed = 1, ...)
  shown <- tryCatch(run(draws = 1e6, out = folder), daavm_progress = conditionMessage)
  expect_match(shown, "sampling|warm-up|set-up")
  # The folder's lock was let go, or this would be refused.
  stored <- run(draws = 500, out = folder, overwrite = TRUE)
  expect_identical(as.array(stored), as.array(run(draws = 500)))
  extended <- run(draws = 700, out = folder, resume = TRUE)
  expect_identical(as.array(extended), as.array(run(draws = 700)))
})

test_that("an interrupt reaches the caller, and leaves no thread behind", {
  skip_if_not(dir.exists("/proc/self/task"), "threads are counted as Linux lists them")
  threads <- length(dir("/proc/self/task"))
  outcome <- tryCatch(
    withCallingHandlers(
      fit_potts(labels, draws = 1e6, thin = 1000, threads = 2),
      daavm_progress = function(message) {
        tools::pskill(Sys.getpid(), tools::SIGINT)
        invokeRestart("muffleMessage")
      }
    ),
    interrupt = function(interrupt) "interrupted"
  )
  expect_equal(outcome, "interrupted")
  expect_equal(length(dir("/proc/self/task")), threads)
})

test_that("any value of any argument gives a fit or one of our errors", {
  odd <- list(
    NA, NaN, -1, 0, 0.5, Inf, 1e300, "", "a\xff", character(), list(), list(1, "a"), sum, ~1,
    quote(x), matrix(NA, 2, 2), matrix(0, 0, 0), data.frame(), data.frame(x = 1, y = NA),
    factor("a"), Sys.Date(), globalenv(), 1i, as.raw(1), array(1, c(1, 1, 1, 1))
  )
  ties <- small_network()
  points <- data.frame(x = 1:9 / 10, y = c(5, 1, 8, 3, 9, 2, 6, 4, 7) / 10)
  calls <- list(
    function(x) model_ergm(x ~ edges), function(x) model_ergm(ties ~ kstar(x)),
    function(x) model_ergm(ties ~ edgecov(x)), function(x) model_ergm(ties ~ edges, x),
    function(x) model_ergm(ties ~ edges, nodes = x), function(x) model_points(x ~ 1),
    function(x) model_points(points ~ 1, window = x),
    function(x) model_points(points ~ 1, x, window = c(0, 1, 0, 1)),
    function(z) model_points(points ~ z, window = c(0, 1, 0, 1)),
    function(x) model_points(points ~ 1, "strauss", window = c(0, 1, 0, 1), radius = x),
    function(x) model_potts(x), function(x) model_potts(labels, x),
    function(x) model_potts(labels, field = x), function(z) model_potts(labels, field = ~z),
    function(x) model_potts(c(1, 2, 1), graph = x), function(x) model_potts(x, 2, hidden = TRUE),
    function(x) model_compartments(x, "sir", population = 100),
    function(x) model_compartments(1:5, x), function(x) model_compartments(1:5, population = x)
  )
  for (call in calls) {
    for (value in odd) {
      outcome <- tryCatch(suppressWarnings(statistics_of(call(value))), error = identity)
      expect(
        !inherits(outcome, "error") || inherits(outcome, "daavm_error"),
        paste(deparse1(body(call)), deparse1(value), toString(outcome))
      )
    }
  }
})

test_that("a fit that has been altered is an error, and no crash", {
  fit <- quick(fit_potts, labels, field = ~1)
  for (part in c("run", "model")) {
    unread <- c("format", "given", "run_options", "log_evidence_se")
    for (name in setdiff(names(fit[[part]]), unread)) {
      altered <- fit
      altered[[part]][[name]] <- list(list(1))
      expect_error(model_check(altered), label = name)
    }
  }
  fit$run$chains[[2]]$draws <- matrix(0, 3, 1)
  expect_refusal(model_check(fit), "altered")
})
