#pragma once

#include <algorithm>
#include <concepts>
#include <memory>
#include <vector>

#include "daavm/models/ergm/terms/mixing.hpp"

namespace daavm::detail::ergm {

/// Bounds on one kind of degree, for each node. Empty if there are none.
struct DegreeBounds {
  std::vector<int> least{};
  std::vector<int> most{};

  [[nodiscard]] bool admits(Node node, int degree) const {
    return most.empty() || (degree >= least[node] && degree <= most[node]);
  }
};

/// The graphs that a model ranges over: which dyads may change, and what their changes must keep.
/// In an undirected graph, `from` is the earlier node and both kinds of bound are one.
struct SampleSpace {
  Node first_mode = 0;
  std::vector<double> group{};             ///< Each node's, if ties stay within groups.
  std::shared_ptr<const Mixing> frozen{};  ///< The dyads that it counts stay as observed.
  DegreeBounds out{};
  DegreeBounds in{};
  bool fixes_edges = false;  ///< Also set with either of the next.
  bool fixes_out = false;    ///< Or the first mode's degrees.
  bool fixes_in = false;
  bool needs_swaps = false;  ///< Changes of single dyads may not join all its graphs.

  [[nodiscard]] bool is_bounded() const { return !out.most.empty() || !in.most.empty(); }
  [[nodiscard]] bool couples_dyads() const { return fixes_edges || is_bounded(); }
  [[nodiscard]] bool is_restricted() const {
    return first_mode > 0 || !group.empty() || frozen || couples_dyads();
  }

  [[nodiscard]] bool is_possible(Node from, Node to) const {
    if (first_mode > 0 && (from < first_mode) == (to < first_mode)) return false;
    return from != to && (group.empty() || group[from] == group[to]);
  }

  [[nodiscard]] bool is_free(Node from, Node to) const {
    return is_possible(from, to) && (!frozen || frozen->statistic(from, to) < 0);
  }

  /// Whether this dyad alone may change.
  [[nodiscard]] bool may_toggle(const Graph& graph, Node from, Node to) const {
    const int step = graph.has_edge(from, to) ? -1 : 1;
    return is_free(from, to) && out.admits(from, graph.degree(from, Direction::out) + step) &&
           in.admits(to, graph.degree(to, Direction::in) + step);
  }

  /// Each node's mode, or nothing.
  [[nodiscard]] std::vector<double> modes(Node nodes) const {
    std::vector<double> mode(first_mode > 0 ? nodes : 0, 1);
    std::fill_n(mode.begin(), first_mode, 0);
    return mode;
  }

  /// Adds nothing if there are no constraints.
  void digest(Hash& hash) const {
    if (group.empty() && !frozen && !couples_dyads()) return;
    hash.add_each(group).add(fixes_edges).add(fixes_out).add(fixes_in);
    for (const DegreeBounds* side : {&out, &in}) {
      hash.add(side->most.size()).add_each(side->least).add_each(side->most);
    }
    if (frozen) frozen->digest(hash);
  }
};

}  // namespace daavm::detail::ergm
