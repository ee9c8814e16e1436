#pragma once

#include <functional>

#include "daavm/core/compiled.hpp"
#include "daavm/estimators/score_sampler.hpp"
#include "daavm/sampler/options.hpp"
#include "daavm/sampler/plan_result.hpp"
#include "daavm/sampler/walker.hpp"
#include "daavm/setup/auxiliary.hpp"

// To the coupled parameters of a blocked model, the others are more unseen data. So the auxiliary
// planner works on the coupled ones alone, and the plan is then widened to all.

namespace daavm::detail {

struct BlockedView {
  ScoreView scores;  ///< Of all the parameters, at the running completion.
  /// Moves that completion and the uncoupled parameters by one round.
  std::function<void(Vector&)> refresh;
  Index coupled = 0;
  Vector first_parameters;
};

Plan plan_blocked(const AuxiliaryPlanner& planner, const BlockedView& model,
                  const WalkerFactory& walkers, const Prior& prior, const RunOptions& options);

template <BlockedModel M>
Plan plan_blocked(const AuxiliaryPlanner& planner, const M& model, const WalkerFactory& walkers,
                  const Prior& prior, const RunOptions& options) {
  const SearchSpace space{prior};
  BlockedLikelihood<M> running{model};
  Rng rng = Rng{options.seed}.stream("completion");
  const auto refresh = [&](Vector& theta) {
    Position here{theta};
    running.refresh(here, prior, 1, rng);
    theta = here.theta;
  };
  return plan_blocked(planner,
                      BlockedView{score_view(model, space, &running.completion()), refresh,
                                  model.blocking().coupled, model.blocking().first},
                      walkers, prior, options);
}

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/setup/blocked.ipp"
#endif
