# The processor time of ergm's point estimate and of daavm-ergm's default posterior, on Lazega's
# partners with an estimated decay and on Faux Dixon.
# Usage, from the project's folder:
#   Rscript benchmarks/peers/ergm_studies.R [SECONDS] [lazega|faux_dixon]

arguments <- commandArgs(trailingOnly = TRUE)
patience <- as.numeric(c(arguments, 600)[1])
folder <- Sys.getenv("DAAVM_DATA_DIR", "../shared/data")
program <- file.path(Sys.getenv("DAAVM_BIN_DIR", "build/bin"), "daavm-ergm")
if (!requireNamespace("ergm", quietly = TRUE) || !file.exists(program) ||
    !file.exists(file.path(folder, "lazega_edges.csv"))) {
  message("Skipped: this needs the ergm package, daavm-ergm, and the data in DAAVM_DATA_DIR.")
  quit(status = 0)
}
suppressMessages(library(ergm))
set.seed(1)

studies <- list(
  lazega = list(directed = FALSE, terms = "edges + nodecov('Years') + nodefactor('Practice') +
    nodematch('Practice') + nodematch('Gender') + nodematch('Office') + gwesp(fixed=FALSE)"),
  faux_dixon = list(directed = TRUE,
                    terms = "edges + mutual + absdiff('grade') + nodematch('race') +
    nodematch('sex') + nodematch('grade') + gwesp(0.1, fixed=TRUE)"))

seconds <- function(expression) {
  sum(system.time(expression)[c("user.self", "sys.self", "user.child", "sys.child")])
}

for (name in if (length(arguments) > 1) arguments[-1] else names(studies)) {
  study <- studies[[name]]
  files <- file.path(folder, paste0(name, c("_edges.csv", "_nodes.csv")))
  net <- as.network(read.csv(files[1])[1:2], vertices = read.csv(files[2]),
                    directed = study$directed)
  ours <- seconds(system2(program, shQuote(c("fit", files[1], "--nodes", files[2], "--formula",
    study$terms, if (study$directed) "--directed", "--threads", 1, "--quiet"))))
  setTimeLimit(cpu = patience)
  theirs <- seconds(fit <- try(suppressMessages(
    ergm(as.formula(paste("net ~", study$terms)), eval.loglik = FALSE)), silent = TRUE))
  setTimeLimit()
  finished <- !inherits(fit, "try-error")
  if (finished) print(round(cbind(mle = coef(fit), se = sqrt(diag(vcov(fit)))), 3)) else cat(fit)
  cat(sprintf("%s: ergm %s %.1f s, daavm's posterior %.1f s\n", name,
              if (finished) "took" else "had no estimate after", theirs, ours))
}
