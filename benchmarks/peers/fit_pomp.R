# pomp's particle MCMC and daavm-sir on the simulated epidemic.
# Usage, from the project's folder: Rscript benchmarks/peers/fit_pomp.R [SHARE]

source("benchmarks/peers/side_by_side.R")
source("benchmarks/peers/pomp_model.R")
require_all("pomp", c("sir_simulated.csv", "../reference/paper.json"))
file <- file.path(data_folder, "sir_simulated.csv")
reference <- read_reference("paper.json")$sir$posterior
model <- pomp_sir(file)
estimated <- c("Beta", "Gamma", "rho")

walk <- function(covariance, particles, iterations) {
  dimnames(covariance) <- list(estimated, estimated)
  fit <- pomp::pmcmc(model, Nmcmc = iterations, Np = particles,
                     params = c(setNames(reference$mean, estimated), N = 100000),
                     proposal = pomp::mvn_rw(covariance))
  as.matrix(pomp::traces(fit, estimated))[-1, ]
}

# The chains start at the reference's mean, and the pilot that tunes their walk is not charged.
set.seed(1)
tuned <- 2.4^2 / 3 * cov(walk(diag(reference$sd^2 / 2), 200, 1500))
pmcmc_result <- function(particles, iterations = 5000 * peer_share) {
  seconds <- processor_seconds(draws <- walk(tuned, particles, iterations))
  peer_result(sprintf("pomp, %d particles", particles), array(draws, c(iterations, 1, 3)), seconds)
}

print_side_by_side(list(pmcmc_result(100), pmcmc_result(50), pmcmc_result(200),
                        daavm_result("sir", c(file, "--population", "100000"), c("--ess", 10000))),
                   reference)
