\name{inspect_model}
\alias{inspect_model}
\title{A Model's Statistics and Pseudo-Likelihood Estimate}
\description{Says what a model makes of its data, without fitting it.}
\usage{
inspect_model(x, theta = NULL, seed = NULL)
}
\arguments{
\item{x}{A model, such as \code{\link{model_ergm}} gives, or a fit.}
\item{theta}{Also give log h here, which for an epidemic is an estimate of the log-likelihood.}
\item{seed}{Fixes that estimate.}
}
\value{A list of the \code{parameters}' names, \code{facts} about the data, the \code{statistics},
the maximum pseudo-likelihood estimate \code{mple} if there is one, and \code{log_h}.}
\examples{
ring <- abs(outer(1:10, 1:10, "-")) \%in\% c(1, 9)
dim(ring) <- c(10, 10)
inspect_model(model_ergm(ring ~ edges + kstar(2)))
}
