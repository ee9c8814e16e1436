#pragma once

#include <memory>
#include <string>
#include <vector>

#include "daavm/models/potts/lattice.hpp"
#include "daavm/models/potts/options.hpp"
#include "daavm/services/option_table.hpp"
#include "daavm/services/problem.hpp"
#include "daavm/simd/processor.hpp"

namespace daavm::detail::services {

struct PottsData {
  Lattice lattice;
  std::vector<std::string> labels{};  ///< Of the colours that occur; 1, 2, ... if empty.
  bool is_blank = false;  ///< Only its shape counts, and a simulation starts from nothing.
};

struct PottsSettings {
  PottsOptions model{};

  void declare(Options& options, Verb verb);
};

std::unique_ptr<Problem> potts_problem(PottsData data, const PottsSettings& settings,
                                       Verb verb = Verb::fit, Simd simd = best_simd());

/// The counterpart of that problem's `store`.
std::unique_ptr<Problem> restore_potts(Archive& archive);

}  // namespace daavm::detail::services

#ifndef DAAVM_COMPILED
#include "daavm/services/potts.ipp"
#endif
