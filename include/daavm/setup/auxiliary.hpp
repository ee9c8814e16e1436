#pragma once

#include <vector>

#include "daavm/estimators/score_sampler.hpp"
#include "daavm/sampler/options.hpp"
#include "daavm/sampler/plan_result.hpp"
#include "daavm/setup/pilot.hpp"

namespace daavm::detail {

/// The plan of a model whose auxiliary draws come from an inner chain. The search starts from
/// `guess`, and retreats towards `safe` if simulations run away; both are in free coordinates.
/// `reciprocals` are a `ReciprocalModel`'s.
Plan plan_auxiliary(ScoreSampler& scores, const WalkerFactory& walkers, const Vector& guess,
                    const Vector& safe, const std::vector<Index>& reciprocals,
                    const RunOptions& options);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/setup/auxiliary.ipp"
#endif
