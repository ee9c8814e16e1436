# Times statnet's ergm and daavm-ergm side by side, on one core each.
# Usage: Rscript benchmarks/peers/ergm.R [simulate|magnolia|all] [DAAVM_ERGM]

arguments <- commandArgs(trailingOnly = TRUE)
part <- c(arguments, "all")[1]
program <- c(arguments[-1], "build/bin/daavm-ergm")[1]
folder <- Sys.getenv("DAAVM_DATA_DIR", "../shared/data")
if (!requireNamespace("ergm", quietly = TRUE) || !file.exists(program) ||
    !file.exists(file.path(folder, "faux_mesa_edges.csv"))) {
  message("Skipped: this needs the ergm package, daavm-ergm, and the data in DAAVM_DATA_DIR.")
  quit(status = 0)
}
suppressMessages(library(ergm))
set.seed(1)

# The output of daavm-ergm, with its wall time as an attribute.
daavm <- function(verb, data, terms, ...) {
  files <- file.path(folder, paste0(data, c("_edges.csv", "_nodes.csv")))
  words <- c(verb, files[1], "--nodes", files[2], "--formula", terms, ...)
  seconds <- system.time(lines <- system2(program, shQuote(words), stdout = TRUE))[["elapsed"]]
  structure(lines, seconds = seconds)
}

if (part != "magnolia") {
  data(faux.mesa.high)
  terms <- paste("edges + nodematch('Grade', diff=TRUE) + gwdegree(0.25, fixed=TRUE) +",
                 "gwesp(0.25, fixed=TRUE)")
  theta <- c(-6.348, 1.88, 2.061, 1.884, 2.038, 2.363, 2.71, 0.0536, 1.533)
  draw <- function(count) {
    simulate(as.formula(paste("faux.mesa.high ~", terms)), coef = theta, nsim = count,
             output = "stats", control = control.simulate.formula(MCMC.interval = 4096))
  }
  invisible(draw(2))  # Loads what ergm needs, so that this is not timed.
  seconds <- system.time(theirs <- draw(8000))[["elapsed"]]
  lines <- daavm("simulate", "faux_mesa", terms, paste0("--theta=", paste(theta, collapse = ",")),
                 "--draws", 20000)
  rates <- c(min(coda::effectiveSize(theirs)) / seconds,
             min(coda::effectiveSize(read.csv(text = lines))) / attr(lines, "seconds"))
  cat(sprintf("Faux Mesa, the worst statistic's ESS a second: ergm %.1f, daavm %.0f, ratio %.0f\n",
              rates[1], rates[2], rates[2] / rates[1]))
}

if (part != "simulate") {
  data(faux.magnolia.high)
  terms <- paste("edges + nodematch('Grade') + nodematch('Race') + nodematch('Sex') +",
                 "gwesp(0.25, fixed=TRUE)")
  seconds <- system.time(suppressMessages(
    theirs <- ergm(as.formula(paste("faux.magnolia.high ~", terms)), eval.loglik = FALSE)
  ))[["elapsed"]]
  lines <- daavm("fit", "faux_magnolia", terms, "--threads", 1, "--quiet", "--json")
  ours <- jsonlite::fromJSON(lines)$parameters
  se <- sqrt(diag(vcov(theirs)))
  print(round(cbind(mle = coef(theirs), se, mean = ours$mean, sd = ours$sd,
                    gap_in_se = (ours$mean - coef(theirs)) / se), 3))
  cat(sprintf("Faux Magnolia: ergm's MLE %.1f s, daavm's posterior %.1f s\n",
              seconds, attr(lines, "seconds")))
}
