#pragma once

#include <memory>

#include "daavm/models/sir/case_series.hpp"
#include "daavm/services/sir_settings.hpp"
#include "daavm/simd/processor.hpp"

namespace daavm::detail::services {

/// To simulate, only the length of `cases` counts.
std::unique_ptr<Problem> sir_problem(CaseSeries cases, const SirSettings& settings,
                                     Verb verb = Verb::fit, Simd simd = best_simd());

/// The counterpart of that problem's `store`.
std::unique_ptr<Problem> restore_sir(Archive& archive);

}  // namespace daavm::detail::services

#ifndef DAAVM_COMPILED
#include "daavm/services/sir.ipp"
#endif
