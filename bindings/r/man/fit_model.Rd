\name{fit_model}
\alias{fit_model}
\title{Fit a Model Written in R}
\description{
The posterior of a model whose likelihood is \eqn{h(y \mid \theta) / Z(\theta)}{h(y | theta) / Z(theta)},
where \eqn{Z} is unknown.
}
\usage{
fit_model(y, log_h, advance, prior, known_constant = NULL, ...,
  ess = NULL, draws = NULL, chains = NULL, method = NULL, inner = NULL,
  seed = NULL, threads = NULL, evidence = FALSE, quiet = FALSE)
}
\arguments{
\item{y}{The data: any R object that the two functions copy and never change in place.}
\item{log_h}{\code{function(y, theta)}, which gives \eqn{\log h}{log h}. \code{theta} is a named
  vector.}
\item{advance}{\code{function(y, theta, cycles)}, which gives \code{y} after that many cycles of a
  Markov chain that leaves \eqn{h} invariant. An exact sampler may ignore \code{cycles}.}
\item{prior}{A named list with a law for each parameter. It gives their names and their order.}
\item{known_constant}{For the evidence: \code{list(theta, log_z)}, at a theta where \eqn{Z} is known.}
\item{\dots}{More options. \code{fit_options("own")} lists them.}
\item{ess, draws, chains, method, inner, seed, threads, evidence, quiet}{See
  \code{\link{fit_options}}.}
}
\details{
The fit runs on one thread, since only that one may call R. \code{advance} may use R's random
numbers: they follow from \code{seed}, and your own stream is put back afterwards.

An error in either function stops the fit with a \code{daavm_model_error}. Its field \code{theta}
has the parameters, and \code{parent} the first error.
}
\value{A \code{\link{daavm_fit}}.}
\examples{
# Poisson counts, as if their normalising constant were unknown.
fit_model(
  y = c(2, 4, 3, 5, 1, 3, 4, 2),
  log_h = function(y, theta) sum(y * log(theta[["rate"]]) - lfactorial(y)),
  advance = function(y, theta, cycles) rpois(length(y), theta[["rate"]]),
  prior = list(rate = "gamma(2, 1)"), seed = 1
)
}
