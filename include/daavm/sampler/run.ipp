#pragma once

#include "daavm/sampler/chain_runner.hpp"
#include "daavm/sampler/run.hpp"

namespace daavm::detail {

DAAVM_INLINE Fit run_sampler(const RunOptions& options, const RunIdentity& identity,
                             const Planner& planner, const SamplerBuilder& builder) {
  RunStore store{options, identity};
  Plan plan = store.plan(planner);
  const SamplerView sampler = builder(plan);
  return ChainRunner{sampler, plan, options, store}.finish();
}

}  // namespace daavm::detail
