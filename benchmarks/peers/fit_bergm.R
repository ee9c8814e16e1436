# Bergm and daavm-ergm on Faux Mesa, with the paper's formula and prior.
# Usage, from the project's folder: Rscript benchmarks/peers/fit_bergm.R [SHARE]

source("benchmarks/peers/side_by_side.R")
files <- c("faux_mesa_edges.csv", "faux_mesa_nodes.csv")
require_all("Bergm", c(files, "../reference/paper.json"))
suppressMessages(library(Bergm))
data(faux.mesa.high)
paper <- read_reference("paper.json")$ergm
reference <- paper$posterior
parameters <- length(reference$mean)

# Bergm's default of 1,000 auxiliary steps misses this posterior by 3 sd, and 100,000 reach it. Its
# chains start at the reference's mean, and their burn-in is not charged.
bergm_result <- function(chains = 12, burn_in = 80, iterations = 600 * peer_share) {
  seconds <- processor_seconds(fit <- suppressMessages(bergm(
    as.formula(paste("faux.mesa.high ~", paper$formula)), prior.sigma = diag(10, parameters),
    aux.iters = 100000, nchains = chains, burn.in = burn_in, main.iters = iterations,
    gamma = 0.4, V.proposal = 1e-4, startVals = reference$mean
  )))
  peer_result("Bergm, 100,000 auxiliary steps", array(fit$Theta, c(iterations, chains, parameters)),
              seconds * iterations / (burn_in + iterations))
}

set.seed(1)
paths <- file.path(data_folder, files)
data <- c(paths[1], "--nodes", paths[2], "--formula", paper$formula)
print_side_by_side(list(bergm_result(), daavm_result("ergm", data, c("--ess", 1500)),
                        daavm_result("ergm", data, c("--ess", 1500, "--inner", 10))), reference)
