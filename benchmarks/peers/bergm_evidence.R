# The log evidence of Faux Mesa by Bergm's evidence() and by daavm-ergm, with the paper's formula
# and prior. Bergm's is that of a pseudo-likelihood, adjusted at the MLE.
# Usage, from the project's folder: Rscript benchmarks/peers/bergm_evidence.R

source("benchmarks/peers/side_by_side.R")
files <- c("faux_mesa_edges.csv", "faux_mesa_nodes.csv")
require_all("Bergm", c(files, "../reference/paper.json"))
suppressMessages(library(Bergm))
data(faux.mesa.high)
formula <- read_reference("paper.json")$ergm$formula

paths <- file.path(data_folder, files)
words <- c("fit", paths[1], "--nodes", paths[2], "--formula", formula, "--evidence", "--threads", 1,
           "--quiet", "--json")
seconds <- processor_seconds(
  lines <- system2(file.path(program_folder, "daavm-ergm"), shQuote(words), stdout = TRUE))
ours <- jsonlite::fromJSON(lines)
cat(sprintf("daavm: %.2f with error %.2f, in %.1f s\n", ours$log_evidence, ours$log_evidence_se,
            seconds))

# The curvature comes from simulated networks. Bergm's default, 50 of them 50 steps apart, is too
# few for nine statistics.
seconds <- processor_seconds(theirs <- suppressMessages(evidence(
  "CJ", formula = as.formula(paste("faux.mesa.high ~", formula)),
  prior.sigma = diag(10, length(ours$parameters$mean)), aux.iters = 100000, n.aux.draws = 1000,
  aux.thin = 20000, V.proposal = 0.8, verbose = FALSE
)))
cat(sprintf("Bergm: %.2f, in %.1f s. Its log likelihood at the MLE is %.2f.\n", theirs$log.evidence,
            seconds, theirs$apl$ll_true))
