# The paper's SIR model and prior as pomp's C snippets, for a file of weekly cases.
pomp_sir <- function(file) {
  pomp::pomp(
    read.csv(file),
    times = "week", t0 = 0,
    statenames = c("S", "I"), paramnames = c("Beta", "Gamma", "rho", "N"),
    params = c(Beta = 2, Gamma = 0.5, rho = 0.1, N = 100000),
    rinit = pomp::Csnippet("S = N - 1; I = 1;"),
    rprocess = pomp::discrete_time(pomp::Csnippet("
      double infections = fmin(rpois(Beta * S * I / N), S);
      double recoveries = fmin(rpois(Gamma * I), I);
      S -= infections;
      I += infections - recoveries;")),
    dmeasure = pomp::Csnippet("lik = dbinom(cases, I, rho, give_log);"),
    dprior = pomp::Csnippet("
      lik = dlnorm(Beta, log(2), 1, 1) + dlnorm(Gamma, 0, 1, 1) + dbeta(rho, 2, 2, 1);
      if (!give_log) lik = exp(lik);")
  )
}
