#pragma once

#include <algorithm>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/setup/augmented.hpp"
#include "daavm/setup/auxiliary.hpp"
#include "daavm/setup/inner_length.hpp"
#include "daavm/setup/reparameterise.hpp"

namespace daavm::detail {

/// Test: "an inner sampler that never moves is warned of".
inline bool never_moved(const InnerDecay& decay) {
  const Matrix& covariance = decay.settled.covariance;
  for (Index i = 0; i < covariance.rows(); ++i) {
    if (covariance(i, i) != 0) return false;
  }
  return true;
}

DAAVM_INLINE Plan plan_auxiliary(ScoreSampler& scores, const WalkerFactory& walkers,
                                 const Vector& guess, const Vector& safe,
                                 const std::vector<Index>& reciprocals, const RunOptions& options) {
  // A chain that drifts this many sds has a posterior of its own, and that is the one to find.
  // Test: "the plan for a very short inner chain is centred on that chain's own posterior".
  constexpr double displacing_drift = 0.5;

  Mode mode = find_mode_and_length(scores, guess, safe, options.inner);
  if (const auto& missing = scores.model().missing_information) {
    Derivatives& at = mode.derivatives;
    at.precision = observed_information(at.precision, missing(at.free));
  }
  int inner = options.inner.value_or(std::min(mode.advised_inner(), longest_inner));
  Vector centre = mode.refined(scores);
  if (options.inner && mode.decay.drift.at(inner) > displacing_drift) {
    centre = approach_mode(scores, centre, safe, inner).free;
  }
  const Gaussian laplace{centre, positive_inverse(mode.derivatives.precision),
                         scores.space().coordinates()};
  Pilot pilot = run_pilot(walkers, in_reciprocals(laplace, reciprocals), laplace.centre(), inner,
                          acceptance_ceiling(0), setup_options(options));
  int advised = mode.advised_inner();
  if (!options.inner) {
    inner = length_at_edges(scores, mode, pilot.draws, inner);
    advised = std::max(advised, inner);
  }

  Plan plan{std::move(pilot.approximation), std::move(pilot.draws)};
  plan.inner = {inner, mode.decay.memory.at(inner), mode.decay.drift.at(inner), advised,
                mode.decay.curve};
  plan.simulations = scores.simulations(inner) + pilot.simulations;
  if (never_moved(mode.decay)) {
    plan.warnings.push_back({"still_inner",
                             "the inner sampler never changed log h, so its length could not be "
                             "checked. See that it moves the data, or use another sampler."});
  }
  return plan;
}

}  // namespace daavm::detail
