\name{merge_fits}
\alias{merge_fits}
\title{Join Chains that Were Run Apart}
\description{
Joins fits that differ only in \code{chain_id}, as the jobs of a cluster give them, and judges their
convergence together. They need the same \code{seed} and \code{draws}.
}
\usage{
merge_fits(...)
}
\arguments{
\item{\dots}{The fits, or one list of them.}
}
\value{The \code{\link{daavm_fit}} that one run of all those chains would give.}
\examples{
labels <- simulate(model_potts(matrix(1, 16, 16), colors = 2), theta = 0.5, seed = 1)
parts <- lapply(1:2, function(k) {
  fit_potts(labels, chain_id = k, draws = 2000, seed = 1, threads = 1)
})
merge_fits(parts)
}
