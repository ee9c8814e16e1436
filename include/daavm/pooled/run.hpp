#pragma once

#include <functional>

#include "daavm/core/compiled.hpp"
#include "daavm/pooled/inner_chain.hpp"
#include "daavm/sampler/run.hpp"
#include "daavm/setup/make_plan.hpp"

namespace daavm::detail {

/// A model whose simulations can be pooled.
struct PooledProblem {
  ChainSource source;
  const Prior* prior;
  /// The model's set-up, by the given planner.
  std::function<Plan(const AuxiliaryPlanner&)> plan_by;
  /// Builds the delayed-acceptance sampler, which takes over where pooling does not serve.
  SamplerBuilder screened;
};

/// The arguments must outlive the result.
template <AuxiliaryModel M>
PooledProblem pooled_problem(const M& model, const Prior& prior, const RunOptions& options,
                             const SamplerBuilder& screened) {
  return {chain_source(model), &prior,
          [&](const AuxiliaryPlanner& planner) { return plan_by(planner, model, prior, options); },
          screened};
}

/// A whole run, as `run_sampler` is. Unless `is_asked_for`, it pools only where that pays. A saved
/// run goes on by the method that began it.
Fit run_pooled(const PooledProblem& problem, const RunOptions& options, const RunIdentity& identity,
               bool is_asked_for);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/pooled/run.ipp"
#endif
