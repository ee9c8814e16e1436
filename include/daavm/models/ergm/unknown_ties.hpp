#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "daavm/models/ergm/blocks.hpp"
#include "daavm/models/ergm/constraints.hpp"

namespace daavm::detail::ergm {

/// The unknown dyads that the sample space leaves open, given the ties that were seen.
struct OpenDyads {
  std::vector<Edge> dyads;
  std::vector<Edge> ranks;  ///< The same, as a sweep names and orders them.
  DyadValues rows;          ///< The same, by node; empty if there are none.
  Graph completion;         ///< The ties seen, and such others as the lower bounds ask for.

  OpenDyads(const Network& network, const SampleSpace& space, const Blocks& blocks)
      : completion(network.graph()) {
    for (const auto& [from, to] : network.unknown_ties()) {
      const auto is_full = [&](const DegreeBounds& bounds, Node node, Direction way) {
        return !bounds.most.empty() && completion.degree(node, way) >= bounds.most[node];
      };
      if (space.is_free(from, to) && !is_full(space.out, from, Direction::out) &&
          !is_full(space.in, to, Direction::in)) {
        dyads.push_back({from, to});
      }
    }
    if (!dyads.empty() && space.fixes_edges) {
      throw InputError(
          "unknown ties cannot go with a constraint that fixes the edges or the " +
          std::string("degrees, since those are then unknown too; bd() can bound them"));
    }
    if (!dyads.empty()) rows.resize(static_cast<std::size_t>(completion.nodes()));
    for (const auto& [from, to] : dyads) {
      Edge& ranked = ranks.emplace_back(Edge{blocks.rank[from], blocks.rank[to]});
      rows[from].emplace_back(to, 1);
      if (completion.directed()) continue;
      rows[to].emplace_back(from, 1);
      if (ranked.from > ranked.to) std::swap(ranked.from, ranked.to);
    }
    std::ranges::sort(ranks);
    for (auto& row : rows) std::ranges::sort(row);
    require_joined_completions(space);
    reach_lower_bounds(space);
  }

 private:
  /// Single changes join all completions if every unknown tie can be taken away, or every one can
  /// be added, or each counts towards the bounds of one node only.
  void require_joined_completions(const SampleSpace& space) const {
    if (completion.directed() && (space.out.most.empty() || space.in.most.empty())) return;
    if (dyads.empty() || !space.is_bounded()) return;
    Graph fullest = completion;
    for (const auto& [from, to] : dyads) {
      if (!fullest.has_edge(from, to)) fullest.add_edge(from, to);
    }
    const auto is_within = [&](const Graph& graph) {
      return std::ranges::all_of(dyads, [&](const Edge& dyad) {
        return space.out.admits(dyad.from, graph.degree(dyad.from, Direction::out)) &&
               space.in.admits(dyad.to, graph.degree(dyad.to, Direction::in));
      });
    };
    if (is_within(completion) || is_within(fullest)) return;
    throw InputError(
        "unknown ties cannot go with a lower bound of bd() that the ties seen do not meet, beside "
        "an upper bound that the unknown ones could pass: some networks could not be reached");
  }

  /// Greedily, first with the dyads that serve two nodes at once.
  void reach_lower_bounds(const SampleSpace& space) {
    const auto room = [&](const DegreeBounds& bounds, Node node, Direction way) {
      if (bounds.most.empty()) return std::pair(0, true);
      const int degree = completion.degree(node, way);
      return std::pair(degree < bounds.least[node] ? 1 : 0, degree < bounds.most[node]);
    };
    for (const int served : {2, 1}) {
      for (const auto& [from, to] : dyads) {
        const auto [sender_lacks, may_send] = room(space.out, from, Direction::out);
        const auto [receiver_lacks, may_receive] = room(space.in, to, Direction::in);
        if (sender_lacks + receiver_lacks >= served && may_send && may_receive &&
            !completion.has_edge(from, to)) {
          completion.add_edge(from, to);
        }
      }
    }
  }
};

}  // namespace daavm::detail::ergm
