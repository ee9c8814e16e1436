#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "daavm/estimators/mode_search.hpp"
#include "daavm/estimators/score_sampler.hpp"
#include "daavm/sampler/options.hpp"
#include "daavm/sampler/plan_result.hpp"
#include "daavm/setup/pilot.hpp"

namespace daavm::detail {

/// What the set-up of an auxiliary model starts from.
struct AuxiliarySearch {
  ScoreSampler& scores;
  const WalkerFactory& walkers;
  /// The search starts from `guess`, and retreats towards `safe` if simulations run away. Both are
  /// in free coordinates.
  Vector guess;
  Vector safe;
  std::vector<Index> reciprocals;  ///< A `ReciprocalModel`'s.
  /// The search is of the coupled parameters alone. This adds any others to a plan of those.
  std::function<Plan(Plan)> with_uncoupled = std::identity{};
};

using AuxiliaryPlanner = std::function<Plan(const AuxiliarySearch&)>;

/// What is known before any chain has run.
struct RoughPlan {
  Mode mode;
  Plan plan;  ///< The Laplace approximation and the inner length at the mode, with no pilot draws.
};

RoughPlan rough_plan(const AuxiliarySearch& search, const RunOptions& options);

/// The whole plan. Its pilot starts from `learnt`, if that is given and lies near the mode.
Plan plan_around(const AuxiliarySearch& search, const RoughPlan& rough, const RunOptions& options,
                 const std::optional<Gaussian>& learnt = {});

Plan plan_auxiliary(const AuxiliarySearch& search, const RunOptions& options);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/setup/auxiliary.ipp"
#endif
