#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <string>
#include <vector>

#include "daavm/models/ergm/terms/reciprocity_terms.hpp"
#include "daavm/models/ergm/terms/triangle_terms.hpp"

// Cycles, trails and the edges that stand alone.

namespace daavm::detail::ergm {

/// The cycles of one length, by a walk through the paths that an edge would close.
class Cycles final : public Term {
 public:
  static constexpr int longest = 8;

  Cycles(const std::string& name, int length)
      : Term({.names = {name}, .tabulated = false, .reach = length - 1}), length_(length) {}

  void change(const Graph& graph, Node from, Node to, Changes& changes) const override {
    std::array<Node, longest> path{from, to};
    changes.add(0, completions(graph, path, 2));
  }

  void count(const Graph& graph, std::span<double> sums, Changes& space) const override {
    count_by_growing(graph, sums, space);
  }

  void fold(Coefficients theta, Tables& tables) const override {
    tables.slack += std::max(theta[0], 0.0) * std::pow(tables.max_degree, length_ - 2);
  }

 private:
  double completions(const Graph& graph, std::array<Node, longest>& path, int nodes) const {
    const auto is_new = [&](Node node) { return std::count(&path[0], &path[nodes], node) == 0; };
    double ways = 0;
    if (nodes + 1 == length_) {
      graph.for_each_shared(path[nodes - 1], Direction::out, path[0], Direction::in,
                            [&](Node last) { ways += is_new(last) ? 1 : 0; });
      return ways;
    }
    for (const Node next : graph.neighbours(path[nodes - 1])) {
      if (!is_new(next)) continue;
      path[nodes] = next;
      ways += completions(graph, path, nodes + 1);
    }
    return ways;
  }

  int length_;
};

/// Trails of three distinct edges. The outer two run these ways from the ends of the middle one.
class ThreeTrails final : public Term {
 public:
  ThreeTrails(const std::string& name, Direction at_tail, Direction at_head)
      : Term({.names = {name}, .tabulated = false, .opaque = true}),
        at_tail_(at_tail),
        at_head_(at_head) {}

  void change(const Graph& graph, Node from, Node to, Changes& changes) const override {
    double trails = 1.0 * graph.degree(from, at_tail_) * graph.degree(to, at_head_);
    for (const Node head : graph.neighbours(at_tail_ == Direction::in ? to : from)) {
      trails += after(graph, head);
    }
    for (const Node tail :
         graph.neighbours(at_head_ == Direction::out ? from : to, Direction::in)) {
      trails += before(graph, tail);
    }
    changes.add(0, trails - repeats(graph, from, to));
  }

  void count(const Graph& graph, std::span<double> sums, Changes& space) const override {
    for (const auto& [from, to] : space.edges) {
      sums[0] += before(graph, from) * after(graph, to) - repeats(graph, from, to);
    }
  }

  void fold(Coefficients theta, Tables& tables) const override {
    tables.slack += 3 * std::max(theta[0], 0.0) * tables.max_degree * tables.max_degree;
  }

 private:
  [[nodiscard]] double before(const Graph& graph, Node tail) const {
    return graph.degree(tail, at_tail_) - (at_tail_ == Direction::out ? 1 : 0);
  }

  [[nodiscard]] double after(const Graph& graph, Node head) const {
    return graph.degree(head, at_head_) - (at_head_ == Direction::in ? 1 : 0);
  }

  /// 1 if the reverse edge could stand at both ends of the trail.
  [[nodiscard]] double repeats(const Graph& graph, Node from, Node to) const {
    const bool onward = at_tail_ == Direction::in && at_head_ == Direction::out;
    return onward && graph.has_edge(to, from) ? 1 : 0;
  }

  Direction at_tail_;
  Direction at_head_;
};

class IsolatedEdges final : public Term {
 public:
  IsolatedEdges() : Term({.names = {"isolatededges"}, .tabulated = false, .opaque = true}) {}

  void change(const Graph& graph, Node from, Node to, Changes& changes) const override {
    const auto paired = [&](Node node) {
      return graph.degree(node) == 1 && graph.degree(graph.neighbours(node)[0]) == 1 ? 1 : 0;
    };
    changes.add(0, graph.degree(from) + graph.degree(to) == 0 ? 1 : -paired(from) - paired(to));
  }

  void count(const Graph& graph, std::span<double> sums, Changes& space) const override {
    for (const auto& [from, to] : space.edges) {
      sums[0] += graph.degree(from) + graph.degree(to) == 2 ? 1 : 0;
    }
  }

  void fold(Coefficients theta, Tables& tables) const override {
    tables.slack += std::max(theta[0], -2 * theta[0]);
  }
};

/// The short cycles are other terms by another name, which the sweep has tables for.
inline TermPointer cycles_of(int length, const Network& network) {
  const std::vector names{"cycle" + std::to_string(length)};
  const std::vector<double> no_levels;
  const bool directed = network.graph().directed();
  if (length > Cycles::longest) {
    throw InputError("a cycle may have at most " + std::to_string(Cycles::longest) + " edges");
  }
  if (network.first_mode() > 0 && length % 2 == 1) {
    throw InputError("a two-mode network has no cycle of odd length");
  }
  if (length == 2) {
    return std::make_shared<Reciprocity>(names, true, Reciprocity::Pairs::all, no_levels);
  }
  if (length == 3) {
    const Triangles::Triple triple{directed ? incoming_two_path : PathType{}, 3};
    return std::make_shared<Triangles>(names, std::vector{triple}, no_levels);
  }
  if (length > 4 || directed) return std::make_shared<Cycles>(names[0], length);
  // A four-cycle is two partners of each of its two diagonals, and each mode has one of those.
  const bool two_mode = network.first_mode() > 0;
  return std::make_shared<PartnerSum>(NamedWeights(names[0], Weight::subsets(2)), Among::dyads,
                                      PathType{.pairs = two_mode ? Ends::sender : Ends::both},
                                      network.first_mode(), two_mode ? 1 : 0.5);
}

[[gnu::cold]] inline std::vector<TermPointer> make_cycles(const TermCall& call) {
  if (call.flag("semi")) throw InputError("semi=TRUE is not supported");
  std::vector<TermPointer> terms;
  for (const int length : call.counts("k", call.graph().directed() ? 2 : 3)) {
    terms.push_back(cycles_of(length, call.network()));
  }
  return terms;
}

[[gnu::cold]] inline std::vector<TermPointer> make_three_trails(const TermCall& call) {
  if (!call.graph().directed()) {
    return {std::make_shared<ThreeTrails>("threetrail", Direction::out, Direction::in)};
  }
  const std::vector<std::string> types{"RRR", "RRL", "LRR", "LRL"};
  std::vector<TermPointer> terms;
  for (const int chosen : call.selection(types, "levels", false)) {
    const std::string& type = types[chosen];
    terms.push_back(std::make_shared<ThreeTrails>("threetrail." + type,
                                                  type[0] == 'R' ? Direction::in : Direction::out,
                                                  type[2] == 'R' ? Direction::out : Direction::in));
  }
  return terms;
}

[[gnu::cold]] inline TermPointer make_isolated_edges(const TermCall&) {
  return std::make_shared<IsolatedEdges>();
}

[[gnu::cold]] inline std::vector<TermKind> path_terms() {
  return {
      {"cycle", Graphs::any, {"k", "semi"}, nullptr, make_cycles},
      {"threetrail", Graphs::any, {"keep", "levels"}, nullptr, make_three_trails},
      {"threepath", Graphs::any, {"keep", "levels"}, nullptr, make_three_trails},
      {"isolatededges", Graphs::undirected, {}, make_isolated_edges},
  };
}

}  // namespace daavm::detail::ergm
