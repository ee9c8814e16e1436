#pragma once

#include <string>

#include "daavm/models/ergm/options.hpp"
#include "daavm/services/option_table.hpp"
#include "daavm/services/problem.hpp"

namespace daavm::detail::services {

enum class MissingTies { error, unknown };

/// ergm.hpp brings the definitions of its members.
struct ErgmSettings {
  std::string formula{};
  ErgmOptions model{};
  int gof_networks = 0;  ///< Above 0, the check has tables of the goodness of fit, from so many.
  MissingTies missing = MissingTies::error;
  std::string bipartite{};       ///< The attribute that gives the modes.
  std::string nonrespondents{};  ///< The attribute that marks them.

  void declare(Options& options, Verb verb);
  /// Refuses what is wrong whatever the network, so that a front end can do so before it reads.
  void check() const;
};

}  // namespace daavm::detail::services
