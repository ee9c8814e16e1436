#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "daavm/core/errors.hpp"
#include "daavm/models/ergm/sample_space.hpp"

// Which moves reach every graph of a sample space. One that none would is refused.

namespace daavm::detail::ergm {

/// Single changes cannot move a node whose bounds meet, so those must hold every node's degree.
inline void fix_where_bounds_meet(SampleSpace& space) {
  for (const auto& [bounds, fixes] :
       {std::pair(&space.out, &space.fixes_out), std::pair(&space.in, &space.fixes_in)}) {
    bool some = false;
    bool all = true;
    for (std::size_t node = 0; node < bounds->most.size(); ++node) {
      const bool meet = bounds->least[node] == bounds->most[node];
      some = some || (meet && bounds->most[node] > 0);
      all = all && meet;
    }
    if (some && !all && !*fixes) {
      throw InputError("bd() may fix the degree of every node or of none, but not of some");
    }
    if (some) space.fixes_edges = *fixes = true;
  }
}

/// Where one end of the ties needs as many as the other can take, no single dyad can change.
inline void refuse_totals_that_meet(const SampleSpace& space, const Graph& graph) {
  const bool two_mode = space.first_mode > 0;
  if (space.fixes_edges || !space.is_bounded() || (!graph.directed() && !two_mode)) return;
  struct End {
    std::vector<Node> nodes;
    std::int64_t least = 0;
    std::int64_t most = 0;
  };
  std::map<double, std::array<End, 2>> groups;  // The senders and the receivers of each.
  for (Node node = 0; node < graph.nodes(); ++node) {
    std::array<End, 2>& ends = groups[space.group.empty() ? 0 : space.group[node]];
    if (!two_mode || node < space.first_mode) ends[0].nodes.push_back(node);
    if (node >= space.first_mode) ends[1].nodes.push_back(node);
  }
  for (auto& [group, ends] : groups) {
    std::int64_t dyads = 0;
    for (const std::size_t side : {0U, 1U}) {
      const DegreeBounds& bounds = side == 0 ? space.out : space.in;
      const int partners = static_cast<int>(ends[1 - side].nodes.size()) - (two_mode ? 0 : 1);
      dyads = partners * std::ssize(ends[side].nodes);
      for (const Node node : ends[side].nodes) {
        ends[side].least += bounds.least.empty() ? 0 : bounds.least[node];
        ends[side].most += bounds.most.empty() ? partners : std::min(partners, bounds.most[node]);
      }
    }
    for (const std::size_t side : {0U, 1U}) {
      const std::int64_t ties = ends[side].least;
      // An empty or a complete group has nothing to sample.
      if (ties != ends[1 - side].most || ties == 0 || ties == dyads) continue;
      throw InputError("bd() fixes every degree" +
                       std::string(space.group.empty() ? "" : " in a block") +
                       ", since the minima at one end of the ties and the maxima at the other "
                       "both sum to " +
                       std::to_string(ties) + "; use the constraint 'degrees', or widen a bound");
    }
  }
}

/// The bounds that can bind at one end of the ties.
struct BindingBounds {
  bool lower = false;
  bool upper = false;

  BindingBounds(const DegreeBounds& bounds, Ends end, Node first_mode, Node nodes) {
    const NodeRange own = nodes_at(end, first_mode, nodes);
    const int partners = nodes - (first_mode > 0 ? own.end - own.begin : 1);
    for (Node node = own.begin; node < own.end && !bounds.most.empty(); ++node) {
      lower = lower || bounds.least[node] > 0;
      upper = upper || bounds.most[node] < partners;
    }
  }
};

/// Single changes serve if they lead every graph to the empty one, or to the complete one, or if
/// each dyad counts towards the bounds of one node only. Otherwise it takes `Swapper`'s moves, and
/// those may need the very dyads that `blocks` freezes.
inline void settle_moves(SampleSpace& space, const Graph& graph) {
  fix_where_bounds_meet(space);
  refuse_totals_that_meet(space, graph);
  const BindingBounds out(space.out, Ends::sender, space.first_mode, graph.nodes());
  const BindingBounds in(space.in, Ends::receiver, space.first_mode, graph.nodes());
  const bool holds_both_ends =
      (space.fixes_out || out.lower || out.upper) && (space.fixes_in || in.lower || in.upper);
  const bool holds_both_ways =
      space.fixes_edges || ((out.lower || in.lower) && (out.upper || in.upper));
  space.needs_swaps = holds_both_ends && holds_both_ways;
  if (!space.needs_swaps || !space.frozen) return;
  const char* const others = space.fixes_out && space.fixes_in ? "all degrees fixed"
                             : space.fixes_edges ? "both bd() and fixed edges or degrees"
                                                 : "both a lower and an upper bound of bd()";
  throw InputError(std::string("blocks() cannot go with ") + others +
                   ": some networks could not be reached");
}

/// Whether no new edge can lower the statistic of this name.
inline bool never_falls(std::string_view name) {
  constexpr std::array stems{"triangle", "ttriple", "ctriple", "kstar",  "istar", "ostar",
                             "b1star",   "b2star",  "twopath", "mutual", "cycle", "gwesp"};
  return std::ranges::any_of(stems, [&](const char* stem) { return name.starts_with(stem); });
}

/// Whether the moves are sure to join all the graphs in which one statistic is 0. Forbidding dyads
/// is as `blocks`. Otherwise each such graph must be able to lose its edges one by one.
inline bool stays_joined(const SampleSpace& space, bool is_independent, std::string_view name) {
  if (is_independent) return !space.needs_swaps;
  const auto has_floor = [](const DegreeBounds& side) {
    return std::ranges::any_of(side.least, [](int least) { return least > 0; });
  };
  return never_falls(name) && !space.fixes_edges && !has_floor(space.out) && !has_floor(space.in);
}

}  // namespace daavm::detail::ergm
