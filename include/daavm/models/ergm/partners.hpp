#pragma once

#include <concepts>

#include "daavm/models/ergm/bit_graph.hpp"
#include "daavm/models/ergm/term.hpp"

namespace daavm::detail::ergm {

template <class G>
concept AnyGraph =
    std::same_as<G, Graph> || std::same_as<G, BitGraph<false>> || std::same_as<G, BitGraph<true>>;

inline Direction reversed(Direction way) {
  return way == Direction::out ? Direction::in : Direction::out;
}

template <AnyGraph G>
int partners(const G& graph, PathType type, Node a, Node b) {
  return graph.shared_partners(a, b, type.first, type.second);
}

/// Calls `visit(a, b)` for each pair that would gain a partner from the absent edge `from -> to`,
/// or, if `edgewise`, for each such pair that is an edge.
template <AnyGraph G, std::invocable<Node, Node> Visit>
void for_each_gaining_pair(const G& graph, PathType type, bool edgewise, Node from, Node to,
                           Visit&& visit) {
  if (edgewise && !graph.directed()) {
    graph.for_each_shared(from, Direction::out, to, Direction::out, [&](Node third) {
      visit(from, third);
      visit(to, third);
    });
    return;
  }
  // The new edge is one leg of a path. It joins `end` to the partner, and `other` is the far end.
  const auto leg = [&](Direction way, Direction other_way, Direction edge_way, const auto& pair) {
    const Node end = way == Direction::out ? from : to;
    const Node partner = way == Direction::out ? to : from;
    const auto with = [&](Node other) {
      if (other != end) pair(end, other);
    };
    if (edgewise) {
      graph.for_each_shared(partner, reversed(other_way), end, edge_way, with);
    } else {
      graph.for_each_neighbour(partner, reversed(other_way), with);
    }
  };
  if (has_sender(type.pairs)) {
    leg(type.first, type.second, Direction::out, [&](Node end, Node other) { visit(end, other); });
  }
  if (has_receiver(type.pairs)) {
    leg(type.second, type.first, Direction::in, [&](Node end, Node other) { visit(other, end); });
  }
}

/// The log odds that `table` gives to the absent edge `from -> to`.
template <AnyGraph G>
double partner_log_odds(const G& graph, const PartnerTable& table, Node from, Node to) {
  double sum = 0;
  if (table.edgewise && !graph.directed()) {
    int own = 0;
    if (table.linear) {
      own = graph.shared_partners(from, to);
      return table.own[own] + 2 * own * table.gain[0];
    }
    graph.for_each_shared(from, Direction::out, to, Direction::out, [&](Node third) {
      ++own;
      sum += table.gain[graph.shared_partners(from, third)] +
             table.gain[graph.shared_partners(to, third)];
    });
    return table.own[own] + sum;
  }
  if (table.edgewise) sum = table.own[partners(graph, table.type, from, to)];
  for_each_gaining_pair(graph, table.type, table.edgewise, from, to, [&](Node a, Node b) {
    sum += table.gain[table.linear ? 0 : partners(graph, table.type, a, b)];
  });
  return sum;
}

}  // namespace daavm::detail::ergm
