#pragma once

#include <algorithm>
#include <cmath>

#include "daavm/core/compiled.hpp"
#include "daavm/estimators/mode_search.hpp"
#include "daavm/estimators/monte_carlo_mle.hpp"

namespace daavm::detail {

/// Towards a maximum at infinity the information falls by a factor near e at each Newton step.
/// Test: "an estimate at infinity is reported as missing".
inline bool information_holds(const Matrix& before, const Matrix& after) {
  constexpr double least_kept = 0.65;  // About halfway between 1 / e and 1.
  for (Index i = 0; i < before.rows(); ++i) {
    if (!(after(i, i) > least_kept * before(i, i))) return false;
  }
  return true;
}

DAAVM_INLINE std::optional<Estimate> simulated_maximum(ScoreSampler& scores, const Vector& start) {
  constexpr int most_steps = 10;           // From within a standard error, a few are enough.
  constexpr int steady_steps_needed = 2;   // One could be chance.
  constexpr double step_over_noise = 1.5;  // A shorter step is mostly noise.

  const Index restarts = restarts_for(start.size());
  Mode mode = find_mode(scores, allowed_start(scores, start), Vector::Zero(start.size()),
                        longest_inner, restarts);
  const int inner = std::min(longest_inner, mode.advised_inner());
  const double noise = std::sqrt(static_cast<double>(start.size()) / static_cast<double>(restarts));
  for (int step = 0, steady_steps = 0; step < most_steps; ++step) {
    const Matrix last_precision = mode.derivatives.precision;
    mode = measure_mode(scores, mode.refined(scores), inner, restarts);
    if (!is_positive_definite(mode.decay.settled.covariance)) break;
    const Derivatives& here = mode.derivatives;
    steady_steps = information_holds(last_precision, here.precision) ? steady_steps + 1 : 0;
    if (steady_steps >= steady_steps_needed &&
        here.length(here.newton_step()) < step_over_noise * noise) {
      Estimate estimate = scores.space().estimate(mode.refined(scores), here.precision);
      estimate.simulations = scores.simulations(inner);
      return estimate;
    }
  }
  return std::nullopt;
}

}  // namespace daavm::detail
