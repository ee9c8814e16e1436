#pragma once

#include <functional>

#include "daavm/core/compiled.hpp"
#include "daavm/sampler/plan_result.hpp"
#include "daavm/sampler/sampler_view.hpp"

namespace daavm::detail {

using Planner = std::function<Plan()>;
/// Builds the sampler of a plan. It may add to the plan what building it taught or cost.
using SamplerBuilder = std::function<SamplerView(Plan&)>;

/// A whole run: opens its folder, takes its plan from there or else from `planner`, and runs the
/// chains of the sampler that `builder` gives.
Fit run_sampler(const RunOptions& options, const RunIdentity& identity, const Planner& planner,
                const SamplerBuilder& builder);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/sampler/run.ipp"
#endif
