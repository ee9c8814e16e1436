#pragma once

#include <algorithm>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/sampler/blocks.hpp"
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

inline InnerLength length_report(const Mode& mode, int inner, int advised) {
  return {inner, mode.decay.memory.at(inner), mode.decay.drift.at(inner), advised,
          mode.decay.curve};
}

inline Mode find_auxiliary_mode(const AuxiliarySearch& search, const RunOptions& options) {
  Mode mode = find_mode_and_length(search.scores, search.guess, search.safe, options.inner);
  if (const auto& missing = search.scores.model().missing_information) {
    Derivatives& at = mode.derivatives;
    at.precision = observed_information(at.precision, missing(at.free));
  }
  return mode;
}

DAAVM_INLINE RoughPlan rough_plan(const AuxiliarySearch& search, const RunOptions& options) {
  // A chain that drifts this many sds has a posterior of its own, and that is the one to find.
  // Test: "the plan for a very short inner chain is centred on that chain's own posterior".
  constexpr double displacing_drift = 0.5;

  ScoreSampler& scores = search.scores;
  Mode mode = find_auxiliary_mode(search, options);
  const int inner = options.inner.value_or(std::min(mode.advised_inner(), longest_inner));
  Vector centre = mode.refined(scores);
  if (options.inner && mode.decay.drift.at(inner) > displacing_drift) {
    centre = approach_mode(scores, centre, search.safe, inner).free;
  }
  Plan plan{{centre, positive_inverse(mode.derivatives.precision), scores.space().coordinates()},
            {},
            length_report(mode, inner, mode.advised_inner())};
  plan.simulations = scores.simulations(inner);
  if (never_moved(mode.decay)) {
    plan.warnings.push_back({"still_inner",
                             "the inner sampler never changed log h, so its length could not be "
                             "checked. See that it moves the data, or use another sampler."});
  }
  return {std::move(mode), std::move(plan)};
}

DAAVM_INLINE Plan plan_around(const AuxiliarySearch& search, const RoughPlan& rough,
                              const RunOptions& options, const std::optional<Gaussian>& learnt) {
  constexpr double nearest_sds = 3;  // Further out, what was learnt is of another phase, or wrong.
  const Mode& mode = rough.mode;
  Plan plan = rough.plan;
  const bool is_near =
      learnt && mode.derivatives.length(learnt->mean() - plan.approximation.mean()) < nearest_sds;
  const Gaussian first = is_near ? *learnt : plan.approximation;
  int inner = plan.inner.cycles;
  Pilot pilot = run_pilot(search.walkers, in_reciprocals(first, search.reciprocals), first.centre(),
                          inner, acceptance_ceiling(0), setup_options(options));
  if (!options.inner) {
    inner =
        length_at_edges(search.scores, mode, first_columns(pilot.draws, first.dimension()), inner);
    plan.inner = length_report(mode, inner, std::max(plan.inner.advised, inner));
  }
  plan.approximation = std::move(pilot.approximation);
  plan.pilot_draws = std::move(pilot.draws);
  plan.simulations = search.scores.simulations(inner) + pilot.simulations;
  return search.with_uncoupled(std::move(plan));
}

DAAVM_INLINE Plan plan_auxiliary(const AuxiliarySearch& search, const RunOptions& options) {
  return plan_around(search, rough_plan(search, options), options);
}

}  // namespace daavm::detail
