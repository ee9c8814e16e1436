\name{fit_compartments}
\alias{fit_compartments}
\alias{model_compartments}
\title{Fit a Compartment Model}
\description{
The posterior of an epidemic model that is written as a few lines of text, by particle MCMC.
}
\usage{
fit_compartments(cases, model = NULL, ...,
  prior = NULL, ess = NULL, draws = NULL, chains = NULL,
  method = NULL, inner = NULL, seed = NULL, threads = NULL,
  evidence = FALSE, quiet = FALSE)

model_compartments(cases, model = NULL, ...)
}
\arguments{
\item{cases}{A data frame with a column of times or dates, one for each observed series, and any
  covariates; a vector or \code{ts} of counts; or a vector with the date of each case.}
\item{model}{A model's file, its text, or the name of a \code{\link{shipped_model}}. Without it the
  model is the built-in SIR, which needs \code{population}.}
\item{\dots}{More options, such as \code{population}, \code{forecast}, \code{particles} or
  \code{cumulative}. \code{fit_options("compartments")} lists them.}
\item{prior, ess, draws, chains, method, inner, seed, threads, evidence, quiet}{See
  \code{\link{fit_options}}.}
}
\details{
A model has one statement a line.
\tabular{ll}{
\code{N = 38000} \tab A definition \cr
\code{S -> I : beta * I / N} \tab Each member of S moves to I at this rate \cr
\code{-> S : 250} \tab Births, at this total rate \cr
\code{start I = 5} \tab The state one time unit before the first row \cr
\code{cases ~ negbin(rho * flow(S -> I), k)} \tab How the column \code{cases} is observed \cr
\code{beta ~ lognormal(0, 1)} \tab A parameter and its prior
}
The shipped models show the rest of the language. The time unit of dates is their least spacing.
}
\value{
A \code{\link{daavm_fit}}. \code{model_compartments} gives the model unfitted, for \code{\link{inspect_model}} and
\code{\link[=simulate.daavm_model]{simulate}}.
}
\examples{
sir <- "
  N = 5000
  S -> I : beta * I / N
  I -> R : 0.5
  start S = N - 10
  start I = 10
  cases ~ poisson(0.4 * flow(S -> I))
  beta ~ lognormal(0, 0.5)
"
weeks <- data.frame(date = as.Date("2024-01-01") + 7 * 0:19, cases = 0)
outbreak <- simulate(model_compartments(weeks, sir), theta = c(beta = 1.2), seed = 1)
fit_compartments(outbreak, sir, seed = 1, threads = 2)
}
