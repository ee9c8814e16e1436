#pragma once

#include <cmath>

#include "daavm/core/compiled.hpp"
#include "daavm/models/ergm/network.hpp"

namespace daavm {

DAAVM_INLINE Network::Network(std::int64_t nodes, std::vector<Edge> edges, bool directed)
    : graph_(nodes, directed) {
  if (std::ssize(edges) > 2 * Graph::max_edges) refuse_size();
  for (Edge& edge : edges) {
    check_dyad(edge.from, edge.to);
    if (edge.from == edge.to) {
      throw InputError("node " + label(edge.from) + " has a loop, which the model cannot hold");
    }
    if (!directed && edge.from > edge.to) std::swap(edge.from, edge.to);
  }
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  if (std::ssize(edges) > Graph::max_edges) refuse_size();
  for (const Edge& edge : edges) graph_.add_edge(edge.from, edge.to);
}

DAAVM_INLINE Network& Network::set_dyad_attribute(const std::string& name,
                                                  const std::vector<DyadValue>& values) {
  detail::ergm::DyadValues rows(static_cast<std::size_t>(graph_.nodes()));
  for (const auto& [from, to, value] : values) {
    check_dyad(from, to);
    if (from == to || value == 0) continue;
    if (!std::isfinite(value)) refuse_dyad(name, from, to, "is not a finite number");
    rows[from].emplace_back(to, value);
    if (!graph_.directed()) rows[to].emplace_back(from, value);
  }
  for (Node from = 0; auto& row : rows) {
    std::ranges::sort(row);
    row.erase(std::unique(row.begin(), row.end()), row.end());
    const auto twice = std::ranges::adjacent_find(row, {}, &std::pair<Node, double>::first);
    if (twice != row.end()) refuse_dyad(name, from, twice->first, "has two values");
    ++from;
  }
  dyad_attributes_[name] = std::make_shared<const detail::ergm::DyadValues>(std::move(rows));
  return *this;
}

DAAVM_INLINE Network& Network::set_dyad_matrix(const std::string& name, const Matrix& values) {
  check_length(detail::in_quotes(name), static_cast<std::size_t>(values.rows()));
  check_length(detail::in_quotes(name), static_cast<std::size_t>(values.cols()));
  std::vector<DyadValue> listed;
  for (Node to = 0; to < graph_.nodes(); ++to) {
    for (Node from = 0; from < graph_.nodes(); ++from) {
      if (values(from, to) != 0) listed.push_back({from, to, values(from, to)});
    }
  }
  return set_dyad_attribute(name, listed);
}

DAAVM_INLINE void Network::check_length(const std::string& what, std::size_t length) const {
  if (length != static_cast<std::size_t>(graph_.nodes())) {
    throw InputError("there are " + std::to_string(length) + " values for " + what + ", but " +
                     std::to_string(graph_.nodes()) + " nodes");
  }
}

DAAVM_INLINE void Network::check_dyad(Node from, Node to) const {
  if (std::min(from, to) < 0 || std::max(from, to) >= graph_.nodes()) {
    throw InputError("there is no dyad " + std::to_string(from) + "-" + std::to_string(to) +
                     ": the nodes are 0 to " + std::to_string(graph_.nodes() - 1));
  }
}

DAAVM_INLINE void Network::refuse_dyad(const std::string& name, Node from, Node to,
                                       const std::string& cause) const {
  throw InputError("the dyad " + label(from) + "-" + label(to) + " of " + detail::in_quotes(name) +
                   " " + cause);
}

DAAVM_INLINE void Network::refuse_size() {
  throw InputError("a network may have at most " + std::to_string(Graph::max_edges) + " edges");
}

}  // namespace daavm
