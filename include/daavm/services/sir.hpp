#pragma once

#include <memory>
#include <optional>

#include "daavm/models/sir/case_series.hpp"
#include "daavm/models/sir/options.hpp"
#include "daavm/services/option_table.hpp"
#include "daavm/services/problem.hpp"
#include "daavm/simd/processor.hpp"

namespace daavm::detail::services {

struct SirSettings {
  SirOptions model{};
  std::optional<int> particles{};

  void declare(Options& options, Verb verb);
  /// Refuses what is wrong whatever the series, so that a front end can do so before it reads.
  void check() const;
};

/// To simulate, only the length of `cases` counts.
std::unique_ptr<Problem> sir_problem(CaseSeries cases, const SirSettings& settings,
                                     Verb verb = Verb::fit, Simd simd = best_simd());

/// The counterpart of that problem's `store`.
std::unique_ptr<Problem> restore_sir(Archive& archive);

}  // namespace daavm::detail::services

#ifndef DAAVM_COMPILED
#include "daavm/services/sir.ipp"
#endif
