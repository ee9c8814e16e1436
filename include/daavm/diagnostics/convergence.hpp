#pragma once

#include "daavm/core/compiled.hpp"
#include "daavm/core/coordinates.hpp"
#include "daavm/diagnostics/quantiles.hpp"

// The diagnostics of R's posterior package. Each takes one parameter's draws, a column a chain,
// and is NaN if a chain never moved, has fewer than 6 draws or holds a value that is not finite.

namespace daavm {

namespace detail {

/// The sample variance of all entries.
double variance(const Matrix& values);
double normal_quantile(double probability);

}  // namespace detail

/// The effective sample size for the mean.
double ess_mean(const Matrix& draws);

/// The Monte Carlo standard error of the mean.
double mcse_mean(const Matrix& draws);

double ess_bulk(const Matrix& draws);

/// The smaller effective sample size of the 5% and 95% quantiles.
double ess_tail(const Matrix& draws);

/// The larger rank-normalised split R-hat of the draws and of their distance from the median.
double rhat(const Matrix& draws);

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/diagnostics/convergence.ipp"
#endif
