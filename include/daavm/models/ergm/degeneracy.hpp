#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>

#include "daavm/core/errors.hpp"
#include "daavm/models/ergm/graph.hpp"

namespace daavm::detail::ergm {

inline Graph complete_graph(Node nodes, bool directed) {
  Graph graph(nodes, directed);
  for (Node from = 0; from < nodes; ++from) {
    for (Node to = directed ? 0 : from + 1; to < nodes; ++to) {
      if (from != to) graph.add_edge(from, to);
    }
  }
  return graph;
}

struct SpaceSize {
  double dyads = 0;
  double seen_share = 1;
  bool has_every_graph = true;
};

/// Whether the graphs at one theta run away from the data, or split into nearly empty and nearly
/// full ones. `sweep(graph)` moves a graph by one sweep. A small graph also starts from both ends,
/// since a chain can take very long to find the other mode.
template <std::invocable<Graph&> Sweep>
bool is_degenerate(const Graph& observed, const SpaceSize& size, int inner, Sweep&& sweep) {
  const double dyads = size.dyads;
  const bool is_small = dyads <= 2500 && size.has_every_graph;
  const int sweeps = std::max(4 * inner, dyads <= 100 ? 400 : 40);
  double sparse = 0;
  double between = 0;
  double full = 0;
  const auto follow = [&](Graph graph) {
    for (int done = 0; done < sweeps; ++done) {
      sweep(graph);
      const double density = static_cast<double>(graph.edge_count()) / dyads;
      if (2 * done >= sweeps) ++(density <= 0.4 ? sparse : density < 0.75 ? between : full);
    }
    return static_cast<double>(graph.edge_count());
  };
  try {
    if (follow(observed) * size.seen_share > 4 * static_cast<double>(observed.edge_count()) + 50)
      return true;
    if (is_small) {
      follow(Graph(observed.nodes(), observed.directed()));
      follow(complete_graph(observed.nodes(), observed.directed()));
    }
  } catch (const RunawayError&) {
    return true;
  }
  return std::min(sparse, full) > std::max(between, 0.05 * (sparse + between + full));
}

}  // namespace daavm::detail::ergm
