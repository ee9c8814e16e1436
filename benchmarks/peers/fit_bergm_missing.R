# Bergm's bergmM and daavm-ergm on Faux Mesa with a tenth of its dyads unknown, with the paper's
# formula and prior. The gaps are from daavm's posterior.
# A share of 1 takes ten minutes.
# Usage, from the project's folder: Rscript benchmarks/peers/fit_bergm_missing.R [SHARE]

source("benchmarks/peers/side_by_side.R")
files <- c("faux_mesa_edges.csv", "faux_mesa_nodes.csv")
require_all("Bergm", c(files, "../reference/paper.json"))
suppressMessages(library(Bergm))
formula <- read_reference("paper.json")$ergm$formula
paths <- file.path(data_folder, files)
net <- as.network(read.csv(paths[1])[1:2], vertices = read.csv(paths[2]), directed = FALSE)

set.seed(1)
ties <- as.matrix(net)
dyads <- which(upper.tri(ties), arr.ind = TRUE)
hidden <- dyads[sample(nrow(dyads), nrow(dyads) / 10), ]
ties[rbind(hidden, hidden[, 2:1])] <- NA
net[hidden] <- NA
matrix_file <- tempfile(fileext = ".csv")
write.csv(ties, matrix_file)
ours <- daavm_result("ergm", c(matrix_file, "--nodes", paths[2], "--formula", formula),
                     c("--missing", "unknown", "--ess", 2000))

# As in fit_bergm.R, the inner chain has 100,000 steps, the chains start at the posterior's mean,
# and their burn-in is not charged.
bergm_result <- function(chains = 12, burn_in = 60, iterations = 600 * peer_share) {
  parameters <- length(ours$mean)
  seconds <- processor_seconds(fit <- suppressMessages(bergmM(
    as.formula(paste("net ~", formula)), prior.sigma = diag(10, parameters), aux.iters = 100000,
    nchains = chains, burn.in = burn_in, main.iters = iterations, gamma = 0.4, V.proposal = 1e-4,
    startVals = ours$mean, verbose = FALSE
  )))
  cat(sprintf("bergmM: %.1f ms an iteration\n", 1000 * seconds / chains / (burn_in + iterations)))
  peer_result("bergmM, 100,000 auxiliary steps",
              array(fit$Theta, c(iterations, chains, parameters)),
              seconds * iterations / (burn_in + iterations))
}

print_side_by_side(list(bergm_result(), ours), ours)
