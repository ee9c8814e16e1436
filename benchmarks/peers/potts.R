# Nanoseconds a site for bayesImageS's Gibbs sampler and the potts package's Swendsen-Wang, on the
# lattice of bench-potts's first row: 32 by 32, 4 colours, theta 0.8.

side <- 32L
colors <- 4L
theta <- 0.8

report <- function(package, what, sweeps, prepare) {
  if (!requireNamespace(package, quietly = TRUE)) {
    return(message("skipped: the R package ", package, " is not installed"))
  }
  run <- prepare(sweeps)
  seconds <- median(replicate(5L, system.time(run())[["elapsed"]]))
  cat(sprintf("%s %s, %s: %.1f ns a site\n", package, packageVersion(package), what,
              1e9 * seconds / (sweeps * side^2)))
}

set.seed(1L)
report("bayesImageS", "Gibbs", 2000L, function(sweeps) {
  mask <- matrix(1L, side, side)
  neighbors <- bayesImageS::getNeighbors(mask, c(2L, 2L, 0L, 0L))
  blocks <- bayesImageS::getBlocks(mask, 2L)
  function() bayesImageS::mcmcPottsNoData(theta, colors, neighbors, blocks, sweeps)
})
report("potts", "Swendsen-Wang", 5000L, function(sweeps) {
  start <- potts::packPotts(matrix(1L, side, side), colors)
  function() potts::potts(start, c(rep(0, colors), theta), nbatch = 1L, nspac = sweeps)
})
