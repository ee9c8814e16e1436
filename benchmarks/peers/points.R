# daavm-points beside spatstat, on spatstat.data's patterns.
#
#   Rscript benchmarks/peers/points.R [estimates[=PATTERN]] [simulate] [posterior]
#
# estimates  each MPLE beside ppm's on a fine quadrature, in ppm's standard errors; PATTERN
#            picks the rows whose names it matches
# simulate   effective draws a second of simulate and of rmh, on bei
# posterior  the time of the default posterior and of ppm(method = "ho"), on bei

if (!requireNamespace("spatstat.model", quietly = TRUE)) {
  message("skipped: the R package spatstat is not installed")
  quit()
}
suppressPackageStartupMessages(library(spatstat.model))
parts <- commandArgs(trailingOnly = TRUE)
if (length(parts) == 0L) parts <- c("estimates", "simulate", "posterior")
wanted <- sub("^estimates=?", "", grep("^estimates", parts, value = TRUE))
program <- normalizePath("build/bin/daavm-points")
setwd(tempdir())
set.seed(1L)

processor_seconds <- function(work) {
  sum(system.time(work)[c("user.self", "sys.self", "user.child", "sys.child")])
}

daavm <- function(verb, pattern, ...) {
  write.csv(as.data.frame(pattern), "points.csv", row.names = FALSE)
  window <- paste0("rect:", paste(c(pattern$window$xrange, pattern$window$yrange), collapse = ","))
  system2(program, shQuote(c(verb, "points.csv", "--window", window, ...)), stdout = TRUE)
}

for (name in names(bei.extra)) {
  write.csv(as.data.frame(bei.extra[[name]]), paste0(name, ".csv"), row.names = FALSE)
}
bei_trend <- c("--trend", "~elev + grad", "--covariate", "elev=elev.csv",
               "--covariate", "grad=grad.csv")
bei_geyer <- c(bei_trend, "--model", "geyer", "--radius", "9", "--saturation", "2")

# The ties of coordinates on a lattice would fall either way, so no radius is such a distance.
# ppm's move from a quadrature half as fine shows the size of its own error.
compare <- function(what, pattern, trend, interaction, edge, ..., nodes = 320L) {
  if (!grepl(wanted, paste(what, edge))) return(invisible())
  peer_at <- function(nd) {
    ppm(quadscheme(pattern, nd = nd), trend, interaction, correction = edge, covariates = bei.extra)
  }
  peer <- peer_at(nodes)
  coarser <- coef(peer_at(nodes %/% 2L))
  json <- paste(daavm("inspect", pattern, "--json", "--edge", edge, ...), collapse = "")
  own <- scan(text = sub('.*"mple": *\\[([^]]*)\\].*', "\\1", json), sep = ",", quiet = TRUE)
  types <- max(1L, nlevels(marks(pattern)))
  logged <- seq_along(own) <= types | names(coef(peer)) %in% peer$internal$Vnames
  own[logged] <- log(own[logged])
  errors <- sqrt(diag(summary(getglmfit(peer), dispersion = 1)$cov.scaled))
  cat(sprintf("%-36s %-9s off by %.3f standard errors at most; ppm moved by %.3f\n", what, edge,
              max(abs(own - coef(peer)) / errors), max(abs(coarser - coef(peer)) / errors)))
}

if (length(wanted) == 1L) {
  compare("bei, Poisson, ~elev + grad", bei, ~ elev + grad, Poisson(), "none",
          "--model", "poisson", bei_trend)
  radii <- matrix(c(0.06, 0.04, 0.04, 0.07), 2L)
  cores <- matrix(c(0.02, 0.008, 0.008, NA), 2L)
  for (edge in c("none", "border", "periodic")) {
    compare("pines, Strauss, ~polynom(x, y, 2)", swedishpines, ~ polynom(x, y, 2), Strauss(6.5),
            edge, "--model", "strauss", "--radius", "6.5", "--trend", "~polynom(x, y, 2)")
    compare("pines, steps", swedishpines, ~1, PairPiece(c(5, 10)), edge,
            "--model", "strauss", "--radius", "5,10")
    compare("pines, hard core, ~x", swedishpines, ~x, Hardcore(2.1), edge,
            "--model", "hard-core", "--hard-core", "2.1", "--trend", "~x")
    compare("redwood, Geyer, ~y", redwood, ~y, Geyer(0.055, 2), edge,
            "--model", "geyer", "--radius", "0.055", "--saturation", "2", "--trend", "~y")
    compare("amacrine, two types", amacrine, ~ marks - 1, MultiStrauss(radii), edge,
            "--model", "strauss", "--marks", "marks", "--radius", "0.06,0.04,0.07",
            nodes = 192L)
  }
  compare("amacrine, a table of hard cores", amacrine, ~ marks - 1 + x,
          MultiStraussHard(radii, cores), "border", "--model", "strauss-hard", "--marks", "marks",
          "--radius", "0.06,0.04,0.07", "--hard-core", "0.02,0.008,0", "--trend", "~x",
          nodes = 192L)
  compare("amacrine, a shared Geyer", amacrine, ~ marks - 1, Geyer(0.06, 2), "none",
          "--model", "geyer", "--marks", "marks", "--radius", "0.06", "--saturation", "2")
  compare("pines, area", swedishpines, ~1, AreaInter(3.5), "border",
          "--model", "area", "--radius", "3.5", nodes = 192L)
}

# By Geyer's initial positive sequence.
effective_size <- function(draws) {
  correlations <- acf(draws, lag.max = length(draws) %/% 2L * 2L - 1L, plot = FALSE)$acf
  pairs <- colSums(matrix(correlations, 2L))
  length(draws) / (2 * sum(pairs[cumprod(pairs > 0) == 1]) - 1)
}

if ("simulate" %in% parts) {
  fitted <- ppm(bei, ~ elev + grad, Geyer(9, 2), covariates = bei.extra, correction = "none")
  theta <- unname(coef(fitted))
  theta[c(1L, 4L)] <- exp(theta[c(1L, 4L)])
  # The first fifth is burn-in.
  report <- function(who, counts, proposals, seconds) {
    size <- effective_size(tail(counts, 0.8 * length(counts)))
    cat(sprintf("%-8s %6.0f ns a proposal; mean count %.0f, ESS %.0f, %.3g a second\n", who,
                1e9 * seconds / proposals, mean(counts), size, size / (0.8 * seconds)))
  }
  control <- rmhcontrol(nrep = 2e6, p = 0, expand = 1, periodic = FALSE, track = TRUE)
  seconds <- processor_seconds(peer <- rmh(fitted, start = list(x.start = bei), control = control,
                                           verbose = FALSE))
  history <- attr(peer, "history")
  steps <- history$accepted * ifelse(history$proposaltype == "Birth", 1L, -1L)
  report("rmh", (npoints(bei) + cumsum(steps))[seq(1, 2e6, by = 1e4)], 2e6, seconds)
  seconds <- processor_seconds(own <- daavm("simulate", bei, bei_geyer, "--inner", "10", "--draws",
                                            "1000", "--theta", paste(theta, collapse = ",")))
  report("simulate", read.csv(text = own)$points, 1e4 * npoints(bei), seconds)
}

if ("posterior" %in% parts) {
  seconds <- processor_seconds(own <- daavm("fit", bei, bei_geyer, "--threads", "1", "--quiet"))
  writeLines(c(tail(own, 12L), sprintf("the default posterior: %.1f s", seconds)))
  # spatstat 3.0 spells method = "ho" so.
  seconds <- processor_seconds(peer <- ppm(bei, ~ elev + grad, Geyer(9, 2), improve.type = "ho",
                                           covariates = bei.extra, correction = "none"))
  print(coef(peer))
  cat(sprintf('ppm(method = "ho"): %.1f s\n', seconds))
}
