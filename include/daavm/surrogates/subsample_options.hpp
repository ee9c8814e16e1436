#pragma once

#include <optional>

#include "daavm/core/hash.hpp"

namespace daavm {

/// Where stage one simulates its subset.
enum class SubsampleRule {
  midpoint,  ///< Halfway between the current and the proposed theta. The chain is exact.
  paper,     ///< At the proposed theta, as published. The posterior is slightly off.
};

struct SubsampleOptions {
  /// The paper's K. If unset, it is the most from 2 to 16 that leaves 500 points a subset.
  std::optional<int> subsets{};
  SubsampleRule rule = SubsampleRule::midpoint;
  int inner = 10;  ///< Cycles in stage one. Under the midpoint rule it affects only the speed.
};

namespace detail {

inline void add_to(Hash& hash, const SubsampleOptions& options) {
  hash.add(options.subsets.value_or(0)).add(static_cast<int>(options.rule)).add(options.inner);
}

}  // namespace detail
}  // namespace daavm
