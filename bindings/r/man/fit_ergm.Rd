\name{fit_ergm}
\alias{fit_ergm}
\alias{model_ergm}
\title{Fit an Exponential Random Graph Model}
\description{
The posterior of an exponential random graph model, from a formula as \pkg{ergm} takes it.
}
\usage{
fit_ergm(formula, constraints = NULL, nodes = NULL, directed = NULL, ...,
  prior = NULL, ess = NULL, draws = NULL, chains = NULL,
  method = NULL, inner = NULL, seed = NULL, threads = NULL,
  evidence = FALSE, quiet = FALSE)

model_ergm(formula, constraints = NULL, nodes = NULL, directed = NULL, ...)
}
\arguments{
\item{formula}{The network, a tilde, and the terms. The network is a \code{network}, an
  \code{igraph}, an adjacency matrix, an incidence matrix that is not square, or a data frame of
  two columns with a row for each edge.}
\item{constraints}{A one-sided formula of \code{bd}, \code{edges}, \code{odegrees},
  \code{idegrees}, \code{blocks} and \code{blockdiag}, joined by \code{+}.}
\item{nodes}{A data frame of attributes, with a row for each node. A data frame of edges needs it,
  with the ids in its first column.}
\item{directed}{For a matrix, which is otherwise directed if it is not symmetric, or a data frame,
  which is otherwise undirected.}
\item{\dots}{More options, such as \code{offset_coef} or \code{nonrespondents}.
  \code{fit_options("ergm")} lists them.}
\item{prior, ess, draws, chains, method, inner, seed, threads, evidence, quiet}{See
  \code{\link{fit_options}}.}
}
\details{
Statistics and names are those of \pkg{ergm} 4.12, which need not be installed. A term's arguments
are evaluated in the formula's environment, so \code{edgecov(distance)} and
\code{gwesp(alpha, fixed = TRUE)} work. A decay that is not fixed is estimated. The default prior of
a coefficient is normal, with mean 0 and variance 10.

A tie that is \code{NA} is unknown, and is sampled with the parameters; \code{\link{model_check}}
gives its probability. In an \code{igraph}, that is an edge whose \code{weight} is \code{NA}, and a
logical vertex attribute \code{type} gives two modes. Other edge weights are not used.
}
\value{
A \code{\link{daavm_fit}}. \code{model_ergm} gives the model unfitted, for \code{\link{inspect_model}} and
\code{\link[=simulate.daavm_model]{simulate}}.
}
\examples{
pupils <- data.frame(grade = rep(7:9, 10))
nobody <- matrix(0, 30, 30)
alpha <- 0.25
truth <- model_ergm(
  nobody ~ edges + nodematch("grade") + gwesp(alpha, fixed = TRUE),
  nodes = pupils
)
friends <- simulate(truth, theta = c(-3.5, 1.5, 0.5), inner = 100, seed = 1)

fit <- fit_ergm(
  friends ~ edges + nodematch("grade") + gwesp(alpha, fixed = TRUE),
  nodes = pupils, prior = list(edges = "normal(-2, 2)"), seed = 1, threads = 2
)
summary(fit)
}
