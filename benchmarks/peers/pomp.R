# Times pomp's compiled particle filter on the paper's SIR model, and bench-sir beside it.
# Usage, from the project's folder: Rscript benchmarks/peers/pomp.R [BENCH_SIR]

data_file <- file.path(Sys.getenv("DAAVM_DATA_DIR", "../shared/data"), "sir_simulated.csv")
if (!requireNamespace("pomp", quietly = TRUE) || !file.exists(data_file)) {
  message("Skipped: this needs the pomp package, and sir_simulated.csv in DAAVM_DATA_DIR.")
  quit(status = 0)
}
bench_sir <- c(commandArgs(trailingOnly = TRUE), "build/benchmarks/bench-sir")[1]

source("benchmarks/peers/pomp_model.R")
model <- pomp_sir(data_file)

set.seed(1)
runs <- 50
estimates <- replicate(runs, pomp::logLik(pomp::pfilter(model, Np = 1000)))
batches <- replicate(5, system.time(for (run in seq_len(runs)) pomp::pfilter(model, Np = 1000)))
pomp_ms <- 1000 * median(batches["elapsed", ]) / runs
cat(sprintf("pomp %s: %.2f ms a run, log likelihood %.2f, variance %.3f\n",
            packageVersion("pomp"), pomp_ms, pomp::logmeanexp(estimates), var(estimates)))

if (file.exists(bench_sir)) {
  ours <- read.table(text = system2(bench_sir, "filter", stdout = TRUE), header = TRUE)
  ours$times_as_fast <- round(pomp_ms / ours$ms, 1)
  print(ours, row.names = FALSE)
}
