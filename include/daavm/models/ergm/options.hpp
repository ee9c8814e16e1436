#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "daavm/models/ergm/term.hpp"
#include "daavm/simd/processor.hpp"

namespace daavm {

struct ErgmOptions {
  /// One for each statistic inside `offset()`, in order. Minus infinity forbids what it counts.
  std::vector<double> offset_coefficients{};
  /// A simulated graph with more pairs of adjacent edges ends in a `RunawayError`. If unset, it is
  /// the most of 500,000, 500 a node, and 100 times those observed.
  std::optional<std::int64_t> max_two_paths{};
  /// Leaves out what only a fit needs: the pseudo-likelihood, and the check that no statistic
  /// follows from the others.
  bool simulation_only = false;
  Simd simd = best_simd();
  /// In statnet's syntax, such as `bd(maxout=5) + blockdiag("class")`.
  std::string constraints{};
};

namespace detail::ergm {

inline std::int64_t default_max_two_paths(const Graph& graph) {
  return std::max<std::int64_t>(
      {500'000, std::int64_t{500} * graph.nodes(), 100 * two_path_count(graph)});
}

}  // namespace detail::ergm
}  // namespace daavm
