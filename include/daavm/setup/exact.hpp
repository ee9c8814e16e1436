#pragma once

#include "daavm/estimators/newton.hpp"
#include "daavm/sampler/options.hpp"
#include "daavm/sampler/plan_result.hpp"
#include "daavm/setup/pilot.hpp"

namespace daavm::detail {

/// The plan of a model whose likelihood can be computed: a Laplace approximation, and a pilot.
Plan plan_exact(const ScalarFunction& log_likelihood, const WalkerFactory& walkers,
                SearchSpace space, const Maximum& guess, const RunOptions& options);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/setup/exact.ipp"
#endif
