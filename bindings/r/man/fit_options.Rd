\name{fit_options}
\alias{fit_options}
\title{The Options of a Fit}
\description{
Lists all the options that a family's fit takes. They are those of daavm's programs, with
underscores for dashes.
}
\usage{
fit_options(family = c("ergm", "points", "potts", "compartments", "own"))
}
\arguments{
\item{family}{Which fit function's. \code{"own"} is \code{\link{fit_model}}.}
}
\section{The common arguments}{
\describe{
\item{\code{prior}}{A named list such as \code{list(edges = "normal(0, 2)")}, where a name may be
  \code{all}. The laws are \code{normal(mean, sd)}, \code{lognormal(meanlog, sdlog)},
  \code{uniform(low, high)}, \code{beta(a, b)} and \code{gamma(shape, rate)}.}
\item{\code{ess}}{The run stops when every parameter has this effective sample size. The default is
  400.}
\item{\code{draws}}{Keep this many draws in each chain instead.}
\item{\code{chains}}{The default is 4.}
\item{\code{method}}{\code{"auto"}, \code{"avm"}, \code{"gaussian"}, \code{"gp"}, \code{"subsample"}
  or \code{"pooled"}.}
\item{\code{inner}}{Cycles of the inner sampler in each auxiliary draw. By default they are chosen.}
\item{\code{seed}}{Fixes the draws, on any number of threads. Without it, \code{\link{set.seed}} does.}
\item{\code{threads}}{The default is \code{getOption("mc.cores")}, or else one for each core.}
\item{\code{evidence}}{Also estimate the marginal likelihood, for \code{\link{bayes_factors}}.}
\item{\code{quiet}}{Show no progress.}
}
}
\section{Long runs}{
With \code{out = "folder"}, a fit keeps its checkpoint there, and nothing else. After an interrupt
or a crash, the same call with \code{resume = TRUE} goes on from it, so give it a \code{seed}.
}
\value{A data frame with each option's \code{name}, \code{group}, \code{value}, \code{default} and
\code{help}.}
\examples{
fit_options("potts")[1:6, c("name", "value", "default")]
}
