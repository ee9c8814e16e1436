\name{fit_points}
\alias{fit_points}
\alias{model_points}
\title{Fit a Gibbs Point Process}
\description{
The posterior of a point process with a trend, types and an interaction, as \pkg{spatstat}'s
\code{ppm} defines them.
}
\usage{
fit_points(formula, interaction = NULL, data = NULL, window = NULL, ...,
  prior = NULL, ess = NULL, draws = NULL, chains = NULL,
  method = NULL, inner = NULL, seed = NULL, threads = NULL,
  evidence = FALSE, quiet = FALSE)

model_points(formula, interaction = NULL, data = NULL, window = NULL, ...)
}
\arguments{
\item{formula}{The pattern, a tilde, and the log-linear trend; or the pattern alone. It is a
  \code{ppp}, or a data frame with \code{x}, \code{y} and perhaps \code{marks}.}
\item{interaction}{From \pkg{spatstat.model}: \code{Poisson}, \code{Strauss}, \code{StraussHard},
  \code{Hardcore}, \code{Geyer}, \code{AreaInter}, \code{PairPiece}, \code{MultiStrauss},
  \code{MultiHard} or \code{MultiStraussHard}. Or the name of a model, such as \code{"strauss"} or
  \code{"attraction-repulsion"}, with its distances in \code{\dots}. The default is Poisson.}
\item{data}{A named list of covariates. Others are looked for in the formula's environment.}
\item{window}{For a data frame: an \code{owin}, \code{c(x0, x1, y0, y1)}, or a text such as
  \code{"disc:0,0,1"}.}
\item{\dots}{More options, such as \code{edge = "border"} or \code{radius}.
  \code{fit_options("points")} lists them.}
\item{prior, ess, draws, chains, method, inner, seed, threads, evidence, quiet}{See
  \code{\link{fit_options}}.}
}
\details{
These differ from \code{ppm}:
\itemize{
\item There is no edge correction unless you ask for one. \code{edge = "border"} is \code{ppm}'s
  default.
\item The parameters are beta and gamma, not their logarithms.
\item Each type has its own beta, and under the Strauss models each pair of types has its own
  gamma. All types share the trend.
}

A covariate is an \code{im}, of numbers or a factor. A function of x and y, an \code{owin} or a
\code{tess} is first made into an image of 512 by 512 pixels. In a window that is not a rectangle,
a missing pixel beside a known one takes its value. The trend may use \code{I}, \code{offset},
\code{factor}, \code{polynom} and the usual mathematical functions.
}
\value{
A \code{\link{daavm_fit}}. \code{model_points} gives the model unfitted, for \code{\link{inspect_model}} and
\code{\link[=simulate.daavm_model]{simulate}}.
}
\examples{
if (requireNamespace("spatstat.model", quietly = TRUE)) {
  pines <- spatstat.data::swedishpines
  fit <- fit_points(pines ~ x, spatstat.model::Strauss(6.5), seed = 1, threads = 2)
  print(fit)
  plot(simulate(fit))
}
}
