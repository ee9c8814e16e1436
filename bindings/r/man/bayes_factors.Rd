\name{bayes_factors}
\alias{bayes_factors}
\alias{log_evidence}
\title{The Evidence and Bayes Factors}
\description{The marginal likelihood of a fit that had \code{evidence = TRUE}, and its ratios between
models of the same data.}
\usage{
log_evidence(fit)

bayes_factors(...)
}
\arguments{
\item{fit}{A \code{\link{daavm_fit}}.}
\item{\dots}{Two fits or more, which may be named. Fits of different data are refused.}
}
\value{
\code{log_evidence} gives that and its standard error. \code{bayes_factors} gives a data frame with a
row for each fit, whose factor is against the first: above 1, it favours its own row.
}
\examples{
labels <- simulate(model_potts(matrix(1, 16, 16), colors = 2), theta = 0.5, seed = 1)
plain <- fit_potts(labels, evidence = TRUE, seed = 1, threads = 2)
sloping <- fit_potts(labels, field = ~x, evidence = TRUE, seed = 1, threads = 2)
bayes_factors(plain, sloping)
}
