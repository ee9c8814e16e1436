\name{model_check}
\alias{model_check}
\alias{plot.daavm_check}
\alias{report}
\title{Check a Fitted Model Against Its Data}
\description{
\code{model_check} simulates from the posterior, and sets the results beside the data.
\code{report} writes that, the summary and the chains as one HTML page, which needs no network.
}
\usage{
model_check(fit, threads = NULL, quiet = FALSE)

\method{plot}{daavm_check}(x, which = seq_along(x$figures), ...)

report(fit, file = tempfile("daavm-", fileext = ".html"),
  open = interactive(), threads = NULL, quiet = FALSE)
}
\arguments{
\item{fit}{A \code{\link{daavm_fit}}.}
\item{threads, quiet}{See \code{\link{fit_options}}.}
\item{x}{A check.}
\item{which}{The numbers of the figures to draw.}
\item{file}{Where to write the page.}
\item{open}{Whether to show it in a browser.}
\item{\dots}{Not used.}
}
\value{
\code{report} gives the file's name, invisibly. \code{model_check} gives a list of:
\item{tables}{Data frames: a network's goodness of fit, a pattern's pair correlation, or an
  epidemic's forecast.}
\item{facts, remarks}{What the data hold, and what the check found.}
\item{figures}{What \code{plot} draws.}
\item{tie_probabilities, site_probabilities}{Where ties or labels are unknown or hidden, a data frame
  of their posterior probabilities.}
}
\examples{
labels <- simulate(model_potts(matrix(1, 16, 16), colors = 3), theta = 0.6, seed = 1)
fit <- fit_potts(labels, seed = 1, threads = 2)
plot(model_check(fit, threads = 2))
page <- report(fit, open = FALSE, threads = 2)
unlink(page)
}
