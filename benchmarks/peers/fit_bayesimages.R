# bayesImageS's exchange sampler and daavm-potts on the paper's lattice.
# Usage, from the project's folder: Rscript benchmarks/peers/fit_bayesimages.R [SHARE]

source("benchmarks/peers/side_by_side.R")
require_all("bayesImageS", c("potts_32.csv", "../reference/potts.json"))
file <- file.path(data_folder, "potts_32.csv")
labels <- as.matrix(read.csv(file, header = FALSE))
colors <- 4L
mask <- matrix(1L, nrow(labels), ncol(labels))

# bayesImageS fits a hidden lattice with a free boundary. Pixels that equal their labels, under
# priors that allow almost no noise, make that lattice observed.
exchange <- function(sampler, cycles) {
  priors <- list(k = colors, mu = sort(unique(c(labels))), mu.sd = rep(1e-3, colors),
                 sigma = rep(0.05, colors), sigma.nu = rep(1e6, colors), beta = c(0, 2))
  settings <- list(algorithm = "exchange", aux_alg = sampler, auxiliary = cycles, aux_swap = TRUE,
                   bandwidth = 0.06, adaptive = NA, init = 0.77)
  iterations <- 20000 * peer_share
  sink(nullfile())
  seconds <- processor_seconds(fit <- bayesImageS::mcmcPotts(
    as.numeric(labels), bayesImageS::getNeighbors(mask, c(2, 2, 0, 0)),
    bayesImageS::getBlocks(mask, 2), priors, settings, iterations, 0
  ))
  sink()
  stopifnot(var(c(fit$sum)) == 0)
  peer_result(sprintf("bayesImageS, %d cycles of %s", cycles, sampler),
              array(fit$beta, c(iterations, 1, 1)), seconds)
}

set.seed(1)
data <- c(file, "--colors", colors)
reference <- Find(function(case) case$data == "potts_32.csv" && case$boundary == "free",
                  read_reference("potts.json"))
print_side_by_side(list(exchange("Gibbs", 5), exchange("Gibbs", 10), exchange("Swendsen-Wang", 10),
                        daavm_result("potts", data, c("--ess", 50000))), reference)
