#pragma once

#include <optional>

#include "daavm/models/sir/options.hpp"
#include "daavm/services/option_table.hpp"
#include "daavm/services/problem.hpp"

namespace daavm::detail::services {

struct SirSettings {
  SirOptions model{};
  std::optional<int> particles{};

  void declare(Options& options, Verb verb);
  /// Refuses what is wrong whatever the series, so that a front end can do so before it reads.
  void check() const;
};

}  // namespace daavm::detail::services
