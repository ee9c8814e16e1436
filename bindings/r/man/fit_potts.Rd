\name{fit_potts}
\alias{fit_potts}
\alias{model_potts}
\title{Fit a Potts Model}
\description{
The posterior of a Potts model on a grid or a graph, with or without an external field, from labels
or from noisy measurements of them.
}
\usage{
fit_potts(labels, colors = NULL, field = NULL, data = NULL, graph = NULL, ...,
  prior = NULL, ess = NULL, draws = NULL, chains = NULL,
  method = NULL, inner = NULL, seed = NULL, threads = NULL,
  evidence = FALSE, quiet = FALSE)

model_potts(labels, colors = NULL, field = NULL, data = NULL, graph = NULL, ...)
}
\arguments{
\item{labels}{A matrix, an \code{im}, an array that is a volume, a list of these with one for each
  slide, or a data frame with a row for each site. With \code{graph}, a vector or a data frame.}
\item{colors}{The number of colours, unused ones included. The default is the number of levels or
  of different labels. With \code{hidden} it is the number of classes, and is required.}
\item{field}{A one-sided formula for the external field, such as \code{~ soil + slope}. With
  \code{~ 1} the colours may differ in frequency.}
\item{data}{A named list of the field's covariates, each of the shape of \code{labels}. Others are
  looked for in a data frame's columns, and in the formula's environment. In a matrix, \code{x} is a
  site's column and \code{y} its row.}
\item{graph}{The neighbours: two columns of ids, an adjacency matrix, a \code{network}, an
  \code{igraph} or an \code{nb}.}
\item{\dots}{More options, such as \code{hidden = TRUE}, \code{neighbours = 8},
  \code{boundary = "torus"} or \code{missing = "unknown"}. \code{fit_options("potts")} lists them.
  For a data frame there are also \code{x_column}, \code{y_column}, \code{z_column},
  \code{slide_column}, \code{id_column}, \code{label_column}, and \code{band}, which names the
  columns of measurements.}
\item{prior, ess, draws, chains, method, inner, seed, threads, evidence, quiet}{See
  \code{\link{fit_options}}.}
}
\details{
The parameters are \code{theta}, which rewards each pair of like neighbours, and then the field's
coefficients for each label but the first. A factor's levels keep their order, and other labels are
sorted. \code{NA} is a hole, or with \code{missing = "unknown"} a label to be sampled.

With \code{hidden = TRUE} the values are normal measurements, and each class has a mean and a
standard deviation. An array's third dimension then holds the bands, unless \code{neighbours} is 6
or 26. \code{\link{model_check}} gives each site's class probabilities.
}
\value{
A \code{\link{daavm_fit}}. \code{model_potts} gives the model unfitted, for \code{\link{inspect_model}} and
\code{\link[=simulate.daavm_model]{simulate}}.
}
\examples{
blank <- model_potts(matrix(1, 24, 24), colors = 3)
labels <- simulate(blank, theta = 0.7, inner = 500, seed = 1)
fit_potts(labels, seed = 1, threads = 2)

set.seed(1)
noisy <- 10 * labels + rnorm(length(labels), sd = 3)
fit <- fit_potts(noisy, colors = 3, hidden = TRUE, threads = 2)
head(model_check(fit, threads = 2)$site_probabilities)
}
