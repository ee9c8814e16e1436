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
};

using AuxiliaryPlanner = std::function<Plan(const AuxiliarySearch&)>;

Mode find_auxiliary_mode(const AuxiliarySearch& search, const RunOptions& options);

/// The Laplace approximation and the inner length at the mode, with no pilot draws.
Plan rough_plan(const AuxiliarySearch& search, const Mode& mode, const RunOptions& options);

/// The whole plan, once the mode is found. Its pilot starts from `learnt`, if that is given and
/// lies near the mode.
Plan plan_around(const AuxiliarySearch& search, const Mode& mode, const RunOptions& options,
                 const std::optional<Gaussian>& learnt = {});

Plan plan_auxiliary(const AuxiliarySearch& search, const RunOptions& options);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/setup/auxiliary.ipp"
#endif
