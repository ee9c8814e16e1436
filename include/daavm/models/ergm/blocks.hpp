#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "daavm/models/ergm/partition.hpp"
#include "daavm/models/ergm/sample_space.hpp"

namespace daavm::detail::ergm {

/// The ranges that one term's key takes in the blocks. Most terms tell few of them apart.
struct KeyRanges {
  std::vector<KeyRange> distinct;
  std::vector<int> of_block;
};

/// The order in which a sweep visits nodes. Nodes with like attributes are side by side, so one
/// bound on the dyad-independent terms is tight for all dyads between two blocks.
struct Blocks {
  int size = 1;
  std::vector<int> block;         ///< At each rank.
  std::vector<Node> order;        ///< The node at each rank.
  std::vector<Node> rank;         ///< Of each node.
  std::vector<Node> start;        ///< The first rank of each block, and then the end.
  std::vector<KeyRanges> ranges;  ///< For each term.

  /// The ranks that each rank can be tied to, itself aside: its group, or the other mode of it.
  std::vector<NodeRange> partners;
  /// False if there are so many groups that the order is by group alone, and `start` does not hold.
  /// They are then small, and a sweep visits them in full.
  bool skips = true;
  std::vector<std::pair<int, int>> closed;  ///< The pairs of blocks with no free dyad.

  Blocks(const TermList& terms, Node nodes, const SampleSpace& space = {})
      : rank(static_cast<std::size_t>(nodes)) {
    constexpr double blocks_a_group = 8;
    skips =
        space.group.empty() || blocks_a_group * std::ranges::max(space.group) < budget_for(nodes);
    Partition by_space(nodes);
    if (skips) by_space.refine(space.group);
    by_space.refine(space.modes(nodes));
    if (space.frozen) by_space.refine(space.frozen->shape().key);
    const Partition partition = partition_for(terms, nodes, std::move(by_space));
    size = partition.size;

    order = partition.in_order();
    start = partition.starts();
    for (const TermList::Entry& entry : terms.entries()) {
      ranges.push_back(ranges_of(entry.term->shape().key));
    }
    if (!skips) std::ranges::stable_sort(order, {}, [&](Node node) { return space.group[node]; });
    for (Node at = 0; at < nodes; ++at) {
      rank[order[at]] = at;
      block.push_back(partition.group[order[at]]);
    }
    find_partners(space);
    for (int from = 0; skips && space.is_restricted() && from < size; ++from) {
      for (int to = 0; to < size; ++to) {
        const Node sender = order[start[from]];
        const Node receiver = order[start[to + 1] - 1];
        if (!space.is_free(sender, receiver)) closed.emplace_back(from, to);
      }
    }
  }

  [[nodiscard]] double possible_dyads(bool directed) const {
    double ends = 0;
    for (Node at = 0; const auto& [begin, end] : partners) {
      ends += end - begin - (at >= begin && at < end ? 1 : 0);
      ++at;
    }
    return directed ? ends : ends / 2;
  }

 private:
  static double budget_for(Node nodes) { return std::min(4 * std::sqrt(nodes), 512.0); }

  void find_partners(const SampleSpace& space) {
    const auto nodes = static_cast<Node>(order.size());
    const auto group_at = [&](Node at) { return space.group.empty() ? 0 : space.group[order[at]]; };
    for (Node begin = 0, end = 0; begin < nodes; begin = end) {
      Node second = begin;
      for (; end < nodes && group_at(end) == group_at(begin); ++end) {
        second += order[end] < space.first_mode ? 1 : 0;
      }
      partners.resize(second, {second, end});
      partners.resize(end, {begin, space.first_mode > 0 ? second : end});
    }
  }

  [[nodiscard]] KeyRanges ranges_of(const std::vector<double>& key) const {
    KeyRanges result;
    for (int which = 0; which < size; ++which) {
      KeyRange range;
      if (!key.empty()) {
        const auto [low, high] =
            std::minmax_element(order.begin() + start[which], order.begin() + start[which + 1],
                                [&](Node a, Node b) { return key[a] < key[b]; });
        range = {key[*low], key[*high]};
      }
      const auto found = std::ranges::find(result.distinct, range);
      result.of_block.push_back(static_cast<int>(found - result.distinct.begin()));
      if (found == result.distinct.end()) result.distinct.push_back(range);
    }
    return result;
  }

  /// Splits by each key in turn, those with few values first. Once that would make too many
  /// blocks, the other keys are cut at their quantiles. Each new theta costs the square of the
  /// number of blocks, which is kept near the cost of a sweep.
  static Partition partition_for(const TermList& terms, Node nodes, Partition partition) {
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

    const double budget = budget_for(nodes);
    for (auto left = static_cast<double>(keys.size()); const auto& [values, key] : keys) {
      Partition exact = partition;
      exact.refine(key);
      if (exact.size <= std::max<double>(budget, partition.size)) {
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
