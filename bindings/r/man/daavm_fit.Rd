\name{daavm_fit}
\alias{daavm_fit}
\alias{print.daavm_fit}
\alias{summary.daavm_fit}
\alias{coef.daavm_fit}
\alias{vcov.daavm_fit}
\alias{plot.daavm_fit}
\alias{as.array.daavm_fit}
\alias{as.matrix.daavm_fit}
\alias{as.data.frame.daavm_fit}
\title{A Posterior from daavm}
\description{
What each fit function returns. It is plain R data with a copy of the model, so it survives
\code{\link{saveRDS}}, and later versions of daavm will read it.
}
\usage{
\method{summary}{daavm_fit}(object, ...)

\method{coef}{daavm_fit}(object, ...)

\method{vcov}{daavm_fit}(object, ...)

\method{plot}{daavm_fit}(x, parameters = NULL, ...)

\method{as.array}{daavm_fit}(x, derived = TRUE, ...)

\method{as.matrix}{daavm_fit}(x, derived = TRUE, ...)
}
\arguments{
\item{object, x}{A fit.}
\item{parameters}{The names of those to draw. The default is all.}
\item{derived}{Whether to include the model's derived quantities, such as R0.}
\item{\dots}{Not used.}
}
\details{
The \code{as_draws} functions of \pkg{posterior} take a fit, as do \code{as.mcmc} and
\code{as.mcmc.list} of \pkg{coda}, and the \code{mcmc_} plots of \pkg{bayesplot}. Those packages see
only the draws. A pooled fit's own error is in the effective sample sizes of \code{summary} alone.
}
\value{
\code{summary} gives a data frame with each parameter's \code{mean}, \code{sd}, 95\% highest density
interval (\code{hpd_low}, \code{hpd_high}), \code{mcse}, \code{ess_bulk}, \code{ess_tail} and
\code{rhat}. It prints with the priors, the method and any warnings.

\code{coef} and \code{vcov} give the posterior's mean and covariance. \code{plot} draws each
parameter's chains and histogram. \code{as.array} gives the draws by iteration, chain and variable,
and \code{as.matrix} stacks the chains.
}
\seealso{
\code{\link{model_check}}, \code{\link{report}}, \code{\link[=simulate.daavm_fit]{simulate}},
\code{\link{bayes_factors}}, \code{\link{merge_fits}}
}
\examples{
labels <- simulate(model_potts(matrix(1, 16, 16), colors = 2), theta = 0.5, seed = 1)
fit <- fit_potts(labels, field = ~1, seed = 1, threads = 2)
summary(fit)
coef(fit)
plot(fit)
}
