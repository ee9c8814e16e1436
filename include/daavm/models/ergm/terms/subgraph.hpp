#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/ergm/terms/product.hpp"

// statnet's F() and S(): a term on some of the edges.

namespace daavm::detail::ergm {

/// The dyads that an operator keeps, and the nodes that its terms know.
struct Cut {
  std::string prefix{};  ///< Of the statistics' names.
  TermList filter{};     ///< Empty, or one dyad-independent statistic.
  std::function<bool(double)> passes{};
  std::vector<Node> number{};  ///< Each node's in the subgraph, or -1.
  Node nodes = 0;              ///< In the subgraph.

  [[nodiscard]] bool keeps(const Graph& graph, Node from, Node to, Changes& space) const {
    if (number[from] < 0 || number[to] < 0) return false;
    if (!passes) return true;
    const std::size_t before = space.entries.size();
    filter.entries()[0].term->change(graph, from, to, space);
    const double value = space.entries.size() > before ? space.entries.back().value : 0;
    space.entries.resize(before);
    return passes(value);
  }

  [[nodiscard]] std::vector<std::string> named(std::vector<std::string> names) const {
    for (std::string& name : names) name.insert(0, prefix);
    return names;
  }
};

/// A dependent term on the kept edges. For each change it copies those that the term can see.
class Subgraph final : public Term {
 public:
  Subgraph(const TermPointer& inner, std::shared_ptr<const Cut> cut)
      : Term({.names = cut->named(inner->shape().names),
              .tabulated = false,
              .reach = inner->shape().reach,
              .opaque = true,
              .curve = inner->shape().curve.empty() ? "" : cut->prefix + inner->shape().curve}),
        inner_(inner),
        cut_(std::move(cut)) {}

  void change(const Graph& graph, Node from, Node to, Changes& changes) const override {
    if (!cut_->keeps(graph, from, to, changes)) return;
    Graph& part = changes.subgraphs.try_emplace(this, cut_->nodes, graph.directed()).first->second;
    std::vector<Edge> copied;
    const auto copy = [&](Node tail, Node head) {
      if (!graph.directed() && tail > head) std::swap(tail, head);
      const Edge edge{cut_->number[tail], cut_->number[head]};
      if (!cut_->keeps(graph, tail, head, changes) || part.has_edge(edge.from, edge.to)) return;
      part.add_edge(edge.from, edge.to);
      copied.push_back(edge);
    };
    for (const Node node : nodes_seen(graph, from, to)) {
      for (const Node head : graph.neighbours(node)) copy(node, head);
      if (!graph.directed()) continue;
      for (const Node tail : graph.neighbours(node, Direction::in)) copy(tail, node);
    }
    inner_->change(part, cut_->number[from], cut_->number[to], changes);
    for (const Edge& edge : copied) part.remove_edge(edge.from, edge.to);
  }

  void count(const Graph& graph, std::span<double> sums, Changes& space) const override {
    Graph part(cut_->nodes, graph.directed());
    Changes own;
    for (const auto& [from, to] : space.edges) {
      if (!cut_->keeps(graph, from, to, own)) continue;
      own.edges.push_back({cut_->number[from], cut_->number[to]});
      part.add_edge(own.edges.back().from, own.edges.back().to);
    }
    inner_->count(part, sums, own);
  }

  /// A dyad that is far in the graph is far in the part, where no degree is higher.
  void fold(Coefficients theta, Tables& tables) const override {
    Tables own;
    own.clear(tables.max_degree);
    inner_->fold(theta, own);
    double most = own.slack + own.sender.top() + own.receiver.top();
    for (const PartnerTable& table : own.partners) {
      const double gain = std::max(0.0, std::ranges::max(table.gain));
      most += table.edgewise ? table.own[0] : 2 * gain * own.max_degree;
    }
    tables.slack += std::max(0.0, most);
  }

  void digest(Hash& hash) const override {
    Term::digest(hash);
    inner_->digest(hash);
    hash.add_each(cut_->number);
    for (const TermList::Entry& entry : cut_->filter.entries()) entry.term->digest(hash);
  }

 private:
  /// The inner term reads only edges at these nodes.
  [[nodiscard]] std::vector<Node> nodes_seen(const Graph& graph, Node from, Node to) const {
    const TermShape& inner = inner_->shape();
    std::vector<Node> nodes{from, to};
    if (!inner.opaque && inner.reach <= 2) {
      if (inner.reach < 2) return nodes;
      for_each_adjacent(graph, from, [&](Node third) {
        if (graph.has_edge(to, third) || graph.has_edge(third, to)) nodes.push_back(third);
      });
      return nodes;
    }
    for (int step = 0; step < std::max(1, inner.reach / 2); ++step) {
      for (std::size_t left = nodes.size(); left > 0; --left) {
        for_each_adjacent(graph, nodes[left - 1], [&](Node next) { nodes.push_back(next); });
      }
      std::ranges::sort(nodes);
      nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    }
    return nodes;
  }

  TermPointer inner_;
  std::shared_ptr<const Cut> cut_;
};

inline TermPointer on_subgraph(const TermPointer& inner, const std::shared_ptr<const Cut>& cut) {
  const TermShape& shape = inner->shape();
  if (!shape.independent) return std::make_shared<Subgraph>(inner, cut);
  // The inner key is by the subgraph's nodes, so it is carried over apart from the filter's.
  Partition kinds(cut->nodes);
  kinds.refine(shape.key);
  std::vector<double> key;
  for (const Node number : cut->number) key.push_back(number < 0 ? -1 : kinds.group[number]);
  const auto kept = [=](const Graph& graph, Node from, Node to, Changes& changes) {
    if (cut->keeps(graph, from, to, changes)) {
      inner->change(graph, cut->number[from], cut->number[to], changes);
    }
  };
  return std::make_shared<Composite>(cut->named(shape.names), cut->filter,
                                     static_cast<Node>(key.size()), kept, key, shape.tabulated);
}

}  // namespace daavm::detail::ergm
