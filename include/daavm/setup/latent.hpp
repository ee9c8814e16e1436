#pragma once

#include "daavm/estimators/latent_view.hpp"
#include "daavm/sampler/options.hpp"
#include "daavm/sampler/plan_result.hpp"
#include "daavm/setup/pilot.hpp"

namespace daavm::detail {

/// The plan of a model whose likelihood is estimated: its modes, its particles, and a pilot.
Plan plan_latent(const LatentView& model, const WalkerFactory& walkers, const Prior& prior,
                 const RunOptions& options);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/setup/latent.ipp"
#endif
