#pragma once

#include <memory>

#include "daavm/models/ergm/network.hpp"
#include "daavm/services/ergm_settings.hpp"
#include "daavm/services/problem.hpp"
#include "daavm/simd/processor.hpp"

namespace daavm::detail::services {

std::unique_ptr<Problem> ergm_problem(Network network, const ErgmSettings& settings,
                                      Verb verb = Verb::fit, Simd simd = best_simd());

/// The counterpart of that problem's `store`.
std::unique_ptr<Problem> restore_ergm(Archive& archive);

}  // namespace daavm::detail::services

#ifndef DAAVM_COMPILED
#include "daavm/services/ergm.ipp"
#endif
