# Times pomp's compiled particle filter on the paper's SIR model, and bench-sir beside it.
# Usage: Rscript benchmarks/peers/pomp.R [BENCH_SIR]

data_file <- file.path(Sys.getenv("DAAVM_DATA_DIR", "../shared/data"), "sir_simulated.csv")
if (!requireNamespace("pomp", quietly = TRUE) || !file.exists(data_file)) {
  message("Skipped: this needs the pomp package, and sir_simulated.csv in DAAVM_DATA_DIR.")
  quit(status = 0)
}
bench_sir <- c(commandArgs(trailingOnly = TRUE), "build/benchmarks/bench-sir")[1]

model <- pomp::pomp(
  read.csv(data_file),
  times = "week", t0 = 0,
  statenames = c("S", "I"), paramnames = c("Beta", "Gamma", "rho", "N"),
  params = c(Beta = 2, Gamma = 0.5, rho = 0.1, N = 100000),
  rinit = pomp::Csnippet("S = N - 1; I = 1;"),
  rprocess = pomp::discrete_time(pomp::Csnippet("
    double infections = fmin(rpois(Beta * S * I / N), S);
    double recoveries = fmin(rpois(Gamma * I), I);
    S -= infections;
    I += infections - recoveries;")),
  dmeasure = pomp::Csnippet("lik = dbinom(cases, I, rho, give_log);")
)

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
