# The hidden Potts model of the Lake of Menteith, by bayesImageS's exchange algorithm and by
# daavm-potts. The priors are the same but for the sds: bayesImageS's is conjugate, and daavm's is
# the lognormal whose logarithm has the same mean and variance.
# Usage, from the project's folder:
#   Rscript benchmarks/peers/fit_hidden_potts.R [SHARE [SAMPLER CYCLES]]

source("benchmarks/peers/side_by_side.R")
require_all("bayesImageS", "menteith.csv")
file <- file.path(data_folder, "menteith.csv")
image <- as.matrix(read.csv(file, header = FALSE))
mask <- matrix(1L, nrow(image), ncol(image))
classes <- 6L
priors <- list(k = classes, mu = c(32, 58, 71, 82, 93, 105), mu.sd = rep(3, classes),
               sigma = rep(4, classes), sigma.nu = rep(4, classes), beta = c(0, 2))
inner <- c(commandArgs(trailingOnly = TRUE)[-1], "Swendsen-Wang", 100)[1:2]

# It starts at theta's mean with a tuned step, and its burn-in is not charged.
exchange <- function(sampler, cycles) {
  settings <- list(algorithm = "exchange", aux_alg = sampler, auxiliary = cycles, aux_swap = TRUE,
                   bandwidth = 0.008, adaptive = NA, init = 1.275)
  burn_in <- 150
  iterations <- 3000 * peer_share
  sink(nullfile())
  seconds <- processor_seconds(fit <- bayesImageS::mcmcPotts(
    as.numeric(image), bayesImageS::getNeighbors(mask, c(2, 2, 0, 0)),
    bayesImageS::getBlocks(mask, 2), priors, settings, burn_in + iterations, burn_in
  ))
  sink()
  draws <- tail(cbind(fit$beta, fit$mu, fit$sigma), iterations)
  peer_result(sprintf("bayesImageS, %d cycles of %s", cycles, sampler),
              array(draws, c(iterations, 1, ncol(draws))),
              seconds * iterations / (burn_in + iterations))
}

half <- priors$sigma.nu / 2
log_sd <- log(priors$sigma) + (log(half) - digamma(half)) / 2
own_priors <- c(sprintf("--prior=mean.%d=normal(%g,%g)", 1:classes, priors$mu, priors$mu.sd),
                sprintf("--prior=sd.%d=lognormal(%g,%g)", 1:classes, log_sd,
                        sqrt(trigamma(half)) / 2))

set.seed(1)
model <- c(file, "--colors", classes, "--hidden", "normal", own_priors)
results <- list(exchange(inner[1], as.integer(inner[2])), daavm_result("potts", model, NULL))
for (result in results) {
  cat(sprintf("%s: %.1f s, and for theta an ESS of %.0f, or %.3g a second\n", result$tool,
              result$seconds, result$ess[1], result$ess[1] / result$seconds))
  print(rbind(mean = result$mean, sd = result$sd), digits = 4)
}
