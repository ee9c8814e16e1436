# Times DiceKriging's km on the file that `bench-gaussian-process FILE` wrote, in the paper's form:
# Matern 3/2, one range, a nugget, and a linear trend with no intercept.

file <- commandArgs(trailingOnly = TRUE)[1L]
if (!requireNamespace("DiceKriging", quietly = TRUE)) {
  message("skipped: the R package DiceKriging is not installed")
} else if (is.na(file)) {
  message("skipped: give the file that bench-gaussian-process wrote")
} else {
  table <- read.csv(file, header = FALSE)
  values <- table[[ncol(table)]]
  set.seed(1L)
  seconds <- system.time(DiceKriging::km(
    ~ . - 1, design = table[-ncol(table)], response = values - values[1L], covtype = "matern3_2",
    iso = TRUE, nugget.estim = TRUE, control = list(trace = FALSE)
  ))[["elapsed"]]
  cat(sprintf("DiceKriging %s, km: %.2f s\n", packageVersion("DiceKriging"), seconds))
}
