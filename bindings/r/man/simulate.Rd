\name{simulate.daavm_fit}
\alias{simulate.daavm_fit}
\alias{simulate.daavm_model}
\title{Simulate Data from a Fit or a Model}
\description{
From a fit, each data set has its own draw of theta from the posterior. From a model, they are
successive states of one chain at \code{theta}. Either starts from the observed data.
}
\usage{
\method{simulate}{daavm_fit}(object, nsim = 1, seed = NULL, theta = NULL,
  inner = NULL, output = c("data", "statistics"), ...)

\method{simulate}{daavm_model}(object, nsim = 1, seed = NULL, theta,
  inner = NULL, output = c("data", "statistics"), ...)
}
\arguments{
\item{object}{A \code{\link{daavm_fit}}, or a model such as \code{\link{model_potts}} gives.}
\item{nsim}{The number of data sets.}
\item{seed}{Fixes them. Without it, \code{\link{set.seed}} does.}
\item{theta}{The parameters, by name or in order.}
\item{inner}{Cycles of the inner sampler before each data set. For a fit the default is four times
  its own inner length, and at least 50.}
\item{output}{Whether to give the data sets or their statistics.}
\item{\dots}{More of the model's options.}
}
\value{
One data set of the class that you gave, or a list of them if \code{nsim} is over 1. An epidemic is
a data frame of times and series, unless you gave a vector. The statistics are a matrix with a row
for each data set.
}
\examples{
blank <- model_potts(matrix("a", 4, 8), colors = 2)
simulate(blank, theta = 0.8, seed = 1)
simulate(blank, nsim = 3, theta = 0.8, seed = 1, output = "statistics")
}
