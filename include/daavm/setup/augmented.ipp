#pragma once

#include <algorithm>
#include <cmath>

#include "daavm/core/symmetric.hpp"
#include "daavm/setup/augmented.hpp"

namespace daavm::detail {

DAAVM_INLINE ScoreView given_the_seen(ScoreView view, const CompletionScores& scores) {
  // As many cycles as a step of the search spends on its own simulations, after a few to settle.
  // A covariance that is to be subtracted needs more.
  constexpr Index settling = 16;
  constexpr Index for_a_mean = 64;
  constexpr Index for_a_covariance = 512;
  const auto moments = [scores](const Vector& free, Index cycles) {
    scores(free, settling);
    return column_moments(scores(free, cycles));
  };
  view.observed_score = [moments](const Vector& free) { return moments(free, for_a_mean).mean; };
  view.missing_information = [moments](const Vector& free) {
    return moments(free, for_a_covariance).covariance;
  };
  return view;
}

DAAVM_INLINE Matrix observed_information(const Matrix& complete, const Matrix& missing) {
  // Both are noisy, so their difference could be negative. The pilot widens what this leaves
  // narrow.
  constexpr double least_share_seen = 0.05;
  const Matrix root = whitener(complete);
  const Spectrum shares = spectrum(in_basis(missing, root));
  Matrix factor = product(complete, product(root, shares.vectors));
  for (Index i = 0; i < factor.cols(); ++i) {
    factor.col(i) *= std::sqrt(std::max(1 - shares.values[i], least_share_seen));
  }
  return outer_square(factor);
}

}  // namespace daavm::detail
