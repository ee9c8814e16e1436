#pragma once

#include <memory>
#include <string>

#include "daavm/models/ergm/network.hpp"
#include "daavm/models/ergm/options.hpp"
#include "daavm/services/option_table.hpp"
#include "daavm/services/problem.hpp"
#include "daavm/simd/processor.hpp"

namespace daavm::detail::services {

struct ErgmSettings {
  std::string formula{};
  ErgmOptions model{};
  int gof_networks = 0;  ///< Above 0, the check has tables of the goodness of fit, from so many.

  void declare(Options& options, Verb verb);
  /// Refuses what is wrong whatever the network, so that a front end can do so before it reads.
  void check() const;
};

std::unique_ptr<Problem> ergm_problem(Network network, const ErgmSettings& settings,
                                      Verb verb = Verb::fit, Simd simd = best_simd());

/// The counterpart of that problem's `store`.
std::unique_ptr<Problem> restore_ergm(Archive& archive);

}  // namespace daavm::detail::services

#ifndef DAAVM_COMPILED
#include "daavm/services/ergm.ipp"
#endif
