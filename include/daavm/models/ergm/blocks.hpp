#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "daavm/models/ergm/term.hpp"

namespace daavm::detail::ergm {

/// Nodes sorted into numbered groups.
struct Partition {
  std::vector<int> group;
  int size = 1;

  explicit Partition(Node nodes) : group(static_cast<std::size_t>(nodes)) {}

  /// Splits each group by `key`.
  void refine(const std::vector<double>& key) {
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

/// The order in which a sweep visits nodes. Nodes with like attributes are side by side, so one
/// bound on the dyad-independent terms is tight for all dyads between two blocks.
struct Blocks {
  int size = 1;
  std::vector<int> block;                     ///< At each rank.
  std::vector<Node> order;                    ///< The node at each rank.
  std::vector<Node> rank;                     ///< Of each node.
  std::vector<Node> start;                    ///< The first rank of each block, and then the end.
  std::vector<std::vector<KeyRange>> ranges;  ///< For each term, in each block.

  Blocks(const TermList& terms, Node nodes) : rank(static_cast<std::size_t>(nodes)) {
    const Partition partition = partition_for(terms, nodes);
    size = partition.size;

    order = partition.in_order();
    start = partition.starts();
    for (Node at = 0; at < nodes; ++at) {
      rank[order[at]] = at;
      block.push_back(partition.group[order[at]]);
    }
    for (const TermList::Entry& entry : terms.entries()) {
      ranges.push_back(ranges_of(entry.term->shape().key));
    }
  }

 private:
  [[nodiscard]] std::vector<KeyRange> ranges_of(const std::vector<double>& key) const {
    std::vector<KeyRange> result(static_cast<std::size_t>(size));
    for (int which = 0; which < size && !key.empty(); ++which) {
      const auto [low, high] =
          std::minmax_element(order.begin() + start[which], order.begin() + start[which + 1],
                              [&](Node a, Node b) { return key[a] < key[b]; });
      result[which] = {key[*low], key[*high]};
    }
    return result;
  }

  /// Splits by each key in turn, those with few values first. Once that would make too many
  /// blocks, the other keys are cut at their quantiles. Each new theta costs the square of the
  /// number of blocks, which is kept near the cost of a sweep.
  static Partition partition_for(const TermList& terms, Node nodes) {
    std::vector<std::pair<int, std::vector<double>>> keys;
    for (const TermList::Entry& entry : terms.entries()) {
      const TermShape& shape = entry.term->shape();
      if (!shape.independent || shape.key.empty()) continue;
      Partition values(nodes);
      values.refine(shape.key);
      keys.emplace_back(values.size, shape.key);
    }
    std::ranges::sort(keys);
    keys.erase(std::unique(keys.begin(), keys.end()), keys.end());

    const double budget = std::min(4 * std::sqrt(nodes), 512.0);
    Partition partition(nodes);
    for (auto left = static_cast<double>(keys.size()); const auto& [values, key] : keys) {
      Partition exact = partition;
      exact.refine(key);
      if (exact.size <= budget) {
        partition = std::move(exact);
      } else {
        partition.refine(binned(key, std::floor(std::pow(budget / partition.size, 1 / left))));
      }
      --left;
    }
    return partition;
  }

  static std::vector<double> binned(std::vector<double> key, double bins) {
    std::vector<double> sorted = key;
    std::ranges::sort(sorted);
    for (double& value : key) {
      const auto below = std::ranges::lower_bound(sorted, value) - sorted.begin();
      value = std::floor(bins * static_cast<double>(below) / static_cast<double>(key.size()));
    }
    return key;
  }
};

}  // namespace daavm::detail::ergm
