#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "daavm/core/linalg.hpp"
#include "daavm/models/compartments/system.hpp"

namespace daavm::detail::compartments {

/// A field gains one flow's moves and loses another's. The number of flows stands for none.
struct Change {
  Index field;
  std::size_t gain;
  std::size_t loss;
};

/// Pairs each field's gains with its losses, so that a substep passes over it as seldom as it can.
inline std::vector<Change> changes_of(const System& system) {
  const std::size_t none = system.flows.size();
  std::vector<Change> changes;
  const auto add = [&](std::optional<std::size_t> field, std::size_t Change::*side,
                       std::size_t flow) {
    if (!field) return;
    const auto index = static_cast<Index>(*field);
    for (Change& change : changes) {
      if (change.field != index || change.*side != none) continue;
      change.*side = flow;
      return;
    }
    changes.push_back({index, none, none});
    changes.back().*side = flow;
  };
  for (std::size_t i = 0; i < none; ++i) {
    add(system.flows[i].from, &Change::loss, i);
    add(system.flows[i].to, &Change::gain, i);
    add(system.flows[i].counter, &Change::gain, i);
  }
  return changes;
}

}  // namespace daavm::detail::compartments
