#pragma once

#include <algorithm>
#include <cmath>

#include "daavm/core/gaussian.hpp"
#include "daavm/core/matrix_loops.hpp"
#include "daavm/diagnostics/convergence.hpp"
#include "daavm/estimators/shrinkage.hpp"

// The Laplace approximation misleads where the posterior is skewed, but elsewhere it beats any
// short run. So a pilot's moments are shrunk towards it, and move it only as far as they disagree
// with it beyond their own noise.

namespace daavm::detail {

/// A skewed parameter is wider than the curvature at the mode says, and then mixes worst of all.
/// That is lost in the noise of a whole matrix, so each marginal is compared on its own. Widening
/// one leaves the others' law given it as it was, and costs them little.
/// Test: "one wide marginal among many is widened".
inline void widen_marginals(Moments& law, const Moments& seen, double ess) {
  const double standard_error = std::sqrt(2 / ess);  // Of a log variance.
  for (Index i = 0; i < law.mean.size(); ++i) {
    const double variance = law.covariance(i, i);
    const double excess = std::log(seen.covariance(i, i) / variance);
    if (!(excess > standard_error)) continue;
    // Too narrow costs more than too wide, so only half the noise is discounted.
    const double weight = shrinkage_weight(excess * excess, standard_error * standard_error / 2);
    Vector regression = column_of(law.covariance, i);
    regression /= variance;
    law.mean = plus_scaled(law.mean, weight * (seen.mean[i] - law.mean[i]), regression);
    law.covariance = plus_outer(law.covariance, std::expm1(weight * excess) * variance, regression);
  }
}

/// The mean ESS of the rows, each of which holds `chains` equal blocks. A constant row counts 1.
inline double mean_row_ess(const Matrix& draws, Index chains) {
  Matrix by_chain(draws.cols() / chains, chains);
  double mean = 0;
  for (Index row = 0; row < draws.rows(); ++row) {
    for (Index i = 0; i < draws.cols(); ++i) by_chain(i) = draws(row, i);
    const double ess = ess_mean(by_chain);
    mean += (std::isnan(ess) ? 1 : ess) / static_cast<double>(draws.rows());
  }
  return mean;
}

/// The weight of the draws, when `disagreement` times `ess` would be chi-squared by chance alone.
/// Test: "draws that agree with the approximation within their noise leave it alone".
inline double weight_of_draws(double disagreement, Index freedom, double ess) {
  constexpr double sds_of_chance = 2;
  constexpr double most = 0.98;  // The rest keeps the covariance positive definite.
  const double chance = static_cast<double>(freedom) + sds_of_chance * std::sqrt(2 * freedom);
  return std::min(shrinkage_weight(disagreement, chance / ess), most);
}

struct Refit {
  Gaussian gaussian;
  bool moved_far = false;
};

/// `draws` holds a column a draw, in `chains` equal blocks.
inline Refit refit(const Gaussian& gaussian, const Matrix& draws, Index chains) {
  constexpr double least_variance = 1e-4;  // Chains that never moved must not count infinitely.
  // For each parameter: a shift of 0.4 sds, or a variance that was wrong by half.
  constexpr double far_move = 0.15;

  const Index p = gaussian.dimension();
  Matrix white(p, draws.cols());
  Vector column(p);
  for (Index i = 0; i < draws.cols(); ++i) {
    gaussian.whiten(column_of(draws, i), column);
    set_column(white, i, column);
  }
  const double ess = mean_row_ess(white, chains);
  const Moments seen = column_moments(white);
  const double shift = seen.mean.dot(seen.mean);
  const Vector variances = spectrum(seen.covariance).values;
  double stretch = 0;
  for (Index i = 0; i < p; ++i)
    stretch += std::pow(std::log(std::max(variances[i], least_variance)), 2);
  const double mean_weight = weight_of_draws(shift, p, ess);
  const double spread_weight = weight_of_draws(stretch / 2, p * (p + 1) / 2, ess);

  const Matrix root = Cholesky{gaussian.covariance()}.root();
  const Vector offset = product(root, seen.mean);
  const Moments own{plus_scaled(gaussian.mean(), 1, offset),
                    in_basis(seen.covariance, transposed(root))};
  Moments blend{plus_scaled(gaussian.mean(), mean_weight, offset), gaussian.covariance()};
  blend.covariance *= 1 - spread_weight;
  blend.covariance = plus_scaled(blend.covariance, spread_weight, own.covariance);
  widen_marginals(blend, own, ess);
  return {Gaussian{blend.mean, symmetric_part(blend.covariance), gaussian.coordinates()},
          mean_weight * shift + spread_weight * stretch > far_move * static_cast<double>(p)};
}

}  // namespace daavm::detail
