#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include "daavm/models/ergm/graph.hpp"

namespace daavm::detail::ergm {

/// Nodes sorted into numbered groups.
struct Partition {
  std::vector<int> group;
  int size = 1;

  explicit Partition(Node nodes) : group(static_cast<std::size_t>(nodes)) {}

  /// Splits each group by `key`, unless that is empty.
  void refine(const std::vector<double>& key) {
    if (key.empty()) return;
    const auto pair = [&](Node node) { return std::pair(group[node], key[node]); };
    std::vector<Node> nodes = in_order();
    std::ranges::sort(nodes, {}, pair);
    std::vector<int> refined(group.size());
    size = 0;
    for (std::size_t at = 0; at < nodes.size(); ++at) {
      if (at == 0 || pair(nodes[at]) != pair(nodes[at - 1])) ++size;
      refined[nodes[at]] = size - 1;
    }
    group = std::move(refined);
  }

  /// Where each group begins in `in_order()`, and then where the last ends.
  [[nodiscard]] std::vector<Node> starts() const {
    std::vector<Node> start(static_cast<std::size_t>(size) + 1);
    for (const int which : group) ++start[which + 1];
    std::partial_sum(start.begin(), start.end(), start.begin());
    return start;
  }

  /// The nodes, group by group.
  [[nodiscard]] std::vector<Node> in_order() const {
    std::vector<Node> next = starts();
    std::vector<Node> nodes(group.size());
    for (Node node = 0; node < std::ssize(group); ++node) nodes[next[group[node]]++] = node;
    return nodes;
  }
};

}  // namespace daavm::detail::ergm
