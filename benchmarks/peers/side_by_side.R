# What the fit_*.R scripts share. Each fits one data set with a peer and with daavm, in one run.

data_folder <- Sys.getenv("DAAVM_DATA_DIR", "../shared/data")
program_folder <- Sys.getenv("DAAVM_BIN_DIR", "build/bin")

# The script's one argument scales the peer's iterations.
peer_share <- as.numeric(c(commandArgs(trailingOnly = TRUE), 1)[1])

# Ends the script, without an error, if a package or a data file is missing.
require_all <- function(packages, files) {
  packages <- c(packages, "jsonlite", "posterior")
  missing <- c(Filter(function(name) !requireNamespace(name, quietly = TRUE), packages),
               Filter(Negate(file.exists), file.path(data_folder, files)))
  if (length(missing) > 0) {
    message("Skipped: this needs ", paste(missing, collapse = ", "), ".")
    quit(status = 0)
  }
}

read_reference <- function(file) {
  jsonlite::fromJSON(file.path(data_folder, "..", "reference", file), simplifyDataFrame = FALSE)
}

# Those of child processes included.
processor_seconds <- function(expression) {
  sum(system.time(expression)[c("user.self", "sys.self", "user.child", "sys.child")])
}

# `draws` is an array of iterations by chains by parameters.
peer_result <- function(tool, draws, seconds) {
  each <- function(statistic) apply(draws, 3, statistic)
  list(tool = tool, seconds = seconds, mean = each(mean), sd = each(sd),
       ess = each(posterior::ess_bulk))
}

# One thread, and the whole process is timed: reading, set-up, warm-up and the model's check.
daavm_result <- function(model, data, settings) {
  words <- c("fit", data, settings, "--threads", 1, "--quiet", "--json")
  program <- file.path(program_folder, paste0("daavm-", model))
  seconds <- processor_seconds(lines <- system2(program, shQuote(words), stdout = TRUE))
  fit <- jsonlite::fromJSON(lines)
  list(tool = sprintf("daavm %s (inner %d)", paste(settings, collapse = " "), fit$inner),
       seconds = seconds, mean = fit$parameters$mean, sd = fit$parameters$sd,
       ess = fit$parameters$ess_bulk)
}

# The gap is the largest between a mean and the reference's: in posterior sds, and in Monte Carlo
# standard errors. Each ratio is against the first result.
print_side_by_side <- function(results, reference) {
  rows <- do.call(rbind, lapply(results, function(result) {
    gaps <- abs(result$mean - reference$mean) / reference$sd
    errors <- sqrt(1 / result$ess + 1 / c(reference$ess, Inf)[1])
    data.frame(tool = result$tool, seconds = result$seconds, worst_ess = min(result$ess),
               ess_a_second = min(result$ess) / result$seconds, gap_in_sd = max(gaps),
               gap_in_se = max(gaps / errors), least_sd_ratio = min(result$sd / reference$sd),
               most_sd_ratio = max(result$sd / reference$sd))
  }))
  rows$times_the_first <- rows$ess_a_second / rows$ess_a_second[1]
  options(width = 200)
  print(rows, digits = 3, row.names = FALSE)
}
