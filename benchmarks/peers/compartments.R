# pomp's C snippets beside model files: the filter on two models, and a whole fit of the first.
# Usage, from the project's folder: Rscript benchmarks/peers/compartments.R [SHARE]
# A share of 0 leaves out the fit.

source("benchmarks/peers/side_by_side.R")
consett_files <- c("consett_measles_1948.csv", "consett.model")
require_all("pomp", c(consett_files, "../reference/compartments.json"))
consett_files <- file.path(data_folder, consett_files)

# With `in_logs` the parameters are the model's logs. A step then pays for two exponentials.
consett_model <- function(in_logs = FALSE) {
  parameter <- if (in_logs) "exp(\\1)" else "\\1"
  snippet <- function(code) pomp::Csnippet(gsub("@(\\w+)", parameter, code))
  pomp::pomp(
    read.csv(consett_files[1]), times = "week", t0 = 0,
    statenames = c("S", "E", "I", "C"), accumvars = "C", paramnames = c("Beta", "sigma", "eta"),
    params = c(Beta = 100, sigma = 1, eta = 0.035),
    rinit = snippet("S = nearbyint(@eta * 38000); E = 0; I = 1; C = 0;"),
    rprocess = pomp::euler(delta.t = 1 / 7, snippet("
      double exposed = rbinom(S, 1 - exp(-@Beta * (I + 0.1) / 38000 * dt));
      double infectious = rbinom(E, 1 - exp(-@sigma * dt));
      double recovered = rbinom(I, 1 - exp(-2 * dt));
      S -= exposed; E += exposed - infectious; I += infectious - recovered; C += recovered;")),
    dmeasure = snippet("lik = dnbinom_mu(cases, 10, 0.5 * C + 0.01, give_log);"),
    dprior = snippet(gsub("LAW", if (in_logs) "dnorm" else "dlnorm", "
      lik = LAW(Beta, 4, 1, 1) + LAW(sigma, 0, 0.3, 1) + LAW(eta, -3, 0.7, 1);
      if (!give_log) lik = exp(lik);")))
}

# Five years of a seasonal SEIR with births, deaths and noise, in a city of a million.
seasonal_files <- tempfile(fileext = c(".csv", ".model"))
writeLines("
  -> S : 400
  S -> E : beta * (1 + 0.1 * cos(2 * pi * t / 52)) * noise(0.05) * (I + 1) / 1e6
  E -> I : 0.875
  I -> R : 1.4
  S -> : 0.0004
  E -> : 0.0004
  I -> : 0.0004
  start S = 60000
  start E = 400
  start I = 300
  cases ~ negbin(0.5 * flow(I -> R) + 0.1, 20)
  beta ~ lognormal(3, 1)", seasonal_files[2])
invisible(system2(file.path(program_folder, "daavm-sir"), stdout = TRUE,
                  c("simulate --times 260 --substeps 7 --theta 22 --model", seasonal_files[2],
                    "--save", seasonal_files[1])))
seasonal <- pomp::pomp(
  read.csv(seasonal_files[1]), times = "time", t0 = 0,
  statenames = c("S", "E", "I", "C"), accumvars = "C", paramnames = "Beta", params = c(Beta = 22),
  rinit = pomp::Csnippet("S = 60000; E = 400; I = 300; C = 0;"),
  rprocess = pomp::euler(delta.t = 1 / 7, pomp::Csnippet("
    double rate[6] = {0, 0.0004, 0.875, 0.0004, 1.4, 0.0004}, moved[6];
    rate[0] = Beta * (1 + 0.1 * cos(2 * M_PI * t / 52)) * rgammawn(0.05, dt) / dt * (I + 1) / 1e6;
    reulermultinom(2, S, rate, dt, moved);
    reulermultinom(2, E, rate + 2, dt, moved + 2);
    reulermultinom(2, I, rate + 4, dt, moved + 4);
    S += rpois(400 * dt) - moved[0] - moved[1];
    E += moved[0] - moved[2] - moved[3];
    I += moved[2] - moved[4] - moved[5];
    C += moved[4];")),
  dmeasure = pomp::Csnippet("lik = dnbinom_mu(cases, 20, 0.5 * C + 0.1, give_log);"))

# Each side's time is the least of its runs.
compare_filters <- function(name, model, files, theta, runs) {
  estimates <- numeric(runs)
  ms <- 1000 * min(sapply(seq_len(runs), function(run) {
    processor_seconds(estimates[run] <<- pomp::logLik(pomp::pfilter(model, Np = 1000)))
  }))
  bench <- file.path(program_folder, "..", "benchmarks", "bench-compartments")
  ours <- read.table(text = system2(bench, c(files, 7, 1000, theta), stdout = TRUE), header = TRUE)
  data.frame(model = name, pomp_ms = ms, daavm_ms = ours$ms, times_as_fast = ms / ours$ms,
             pomp_mean = mean(estimates), daavm_mean = ours$mean,
             pomp_variance = var(estimates), daavm_variance = ours$variance)
}
set.seed(1)
options(width = 200)
print(rbind(compare_filters("Consett", consett_model(), consett_files, "100,1,0.035", 20),
            compare_filters("seasonal", seasonal, seasonal_files, "22", 5)),
      digits = 5, row.names = FALSE)
if (peer_share == 0) quit(status = 0)

# The walk is tuned on daavm's draws, free of charge, and the chains start at the reference's mean.
# The posterior's ridge is straighter in the parameters' logs, so a second chain walks in those.
reference <- read_reference("compartments.json")[[1]]$posterior
estimated <- c("Beta", "sigma", "eta")
settings <- c("--model", consett_files[2], "--substeps", 7)
folder <- tempfile()
invisible(daavm_result("sir", consett_files[1], c(settings, "--out", folder)))
pilot <- setNames(read.csv(file.path(folder, "draws.csv"))[reference$names], estimated)
pmcmc_result <- function(in_logs, particles = 100, iterations = 4000 * peer_share) {
  to <- if (in_logs) log else identity
  from <- if (in_logs) exp else identity
  walk <- pomp::mvn_rw(2.4^2 / 3 * cov(to(pilot)))
  model <- consett_model(in_logs)
  seconds <- processor_seconds(
    fit <- pomp::pmcmc(model, Nmcmc = iterations, Np = particles, proposal = walk,
                       params = setNames(to(reference$mean), estimated)))
  draws <- from(as.matrix(pomp::traces(fit, estimated))[-1, ])
  peer_result(sprintf("pomp, %d particles%s", particles, if (in_logs) ", in logs" else ""),
              array(draws, c(iterations, 1, 3)), seconds)
}

# A default fit is short, so its ESS and its time are added up over several seeds.
daavm_results <- function(seeds) {
  fits <- lapply(seeds, function(seed) {
    daavm_result("sir", consett_files[1], c(settings, "--seed", seed))
  })
  total <- function(name) Reduce(`+`, lapply(fits, `[[`, name))
  list(tool = sprintf("daavm, %d default fits", length(seeds)), seconds = total("seconds"),
       mean = total("mean") / length(seeds), sd = total("sd") / length(seeds), ess = total("ess"))
}
print_side_by_side(list(pmcmc_result(FALSE), daavm_results(1:6), pmcmc_result(TRUE)), reference)
