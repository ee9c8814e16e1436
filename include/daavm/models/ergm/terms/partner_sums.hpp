#pragma once

#include <algorithm>
#include <concepts>
#include <utility>
#include <vector>

#include "daavm/models/ergm/partners.hpp"
#include "daavm/models/ergm/terms/weights.hpp"

namespace daavm::detail::ergm {

/// The pairs of nodes that a term on shared partners sums over.
enum class Among { edges, dyads, non_edges };

/// What the sums over pairs of nodes, of weights of their number of shared partners, have in
/// common.
class PairSum : public Term {
 protected:
  /// The sum over non-edges is that over dyads less that over edges.
  struct Part {
    bool edgewise = true;
    double sign = 1;
  };

  PairSum(NamedWeights named, Among among, bool tabulated, double scale = 1)
      : Term({.names = std::move(named.names),
              .tabulated = tabulated,
              .reach = among == Among::edges ? 2 : 3,
              .curve = std::move(named.curve)}),
        weights_(std::move(named.weights)) {
    if (among != Among::edges) parts_.push_back({false, scale});
    if (among != Among::dyads) parts_.push_back({true, among == Among::edges ? scale : -scale});
  }

  [[nodiscard]] const Weights& weights() const { return weights_; }
  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }

  void add_pairs(int shared, double pairs, std::span<double> sums) const {
    weights_.for_each_value(shared, [&](int at, double value) { sums[at] += pairs * value; });
  }

  void add_new_pair(int shared, double sign, Changes& changes) const {
    weights_.for_each_value(shared,
                            [&](int at, double gain) { changes.add_piece(at, sign * gain); });
  }

  void add_partner(int shared, double sign, Changes& changes) const {
    weights_.for_each_step(shared,
                           [&](int at, double gain) { changes.add_piece(at, sign * gain); });
  }

  /// Adds `sign` times each of so many `pairs`. `paths(a, reach)` calls `reach(b)` once for each
  /// partner of each pair (a, b).
  template <std::copy_constructible Paths>
  void add_dyads(Node nodes, double pairs, double sign, std::span<double> sums,
                 const Paths& paths) const {
    std::vector<int> shared(static_cast<std::size_t>(nodes));
    for (Node a = 0; a < nodes; ++a) {
      paths(a, [&](Node b) { ++shared[b]; });
      paths(a, [&](Node b) {
        if (shared[b] == 0) return;
        add_pairs(std::exchange(shared[b], 0), sign, sums);
        --pairs;
      });
    }
    add_pairs(0, sign * pairs, sums);
  }

 private:
  Weights weights_;
  std::vector<Part> parts_;
};

/// For partners of one `PathType`. With a `first_mode`, only pairs within a mode have any.
class PartnerSum final : public PairSum {
 public:
  PartnerSum(NamedWeights named, Among among, PathType type, Node first_mode = 0, double scale = 1)
      : PairSum(std::move(named), among, true, scale), type_(type), first_mode_(first_mode) {}

  void change(const Graph& graph, Node from, Node to, Changes& changes) const override {
    for (const Part& part : parts()) {
      if (part.edgewise) add_new_pair(partners(graph, type_, from, to), part.sign, changes);
      for_each_gaining_pair(graph, type_, part.edgewise, from, to, [&](Node a, Node b) {
        add_partner(partners(graph, type_, a, b), part.sign, changes);
      });
    }
    changes.tidy();
  }

  void count(const Graph& graph, std::span<double> sums, Changes& space) const override {
    const NodeRange own = nodes_at(type_.pairs, first_mode_, graph.nodes());
    const auto paths = [&](Node a, const auto& reach) {
      if (a < own.begin || a >= own.end) return;
      for (const Node partner : graph.neighbours(a, type_.first)) {
        for (const Node b : graph.neighbours(partner, reversed(type_.second))) {
          if (graph.directed() ? a != b : a < b) reach(b);
        }
      }
    };
    for (const Part& part : parts()) {
      if (!part.edgewise) {
        add_dyads(graph.nodes(), pair_count(graph), part.sign, sums, paths);
        continue;
      }
      for (const auto& [a, b] : space.edges)
        add_pairs(partners(graph, type_, a, b), part.sign, sums);
    }
  }

  void fold(Coefficients theta, Tables& tables) const override {
    for (const Part& part : parts()) {
      PartnerTable& table = tables.partner_table(type_, part.edgewise);
      table.linear = table.linear && weights().is_linear();
      for (int shared = 0; shared <= tables.max_degree; ++shared) {
        if (part.edgewise) table.own[shared] += part.sign * weights().value(theta, shared);
        table.gain[shared] += part.sign * weights().step(theta, shared);
      }
    }
  }

 private:
  [[nodiscard]] double pair_count(const Graph& graph) const {
    const auto [begin, end] = nodes_at(type_.pairs, first_mode_, graph.nodes());
    return (end - begin) * (end - begin - 1.0) / (graph.directed() ? 1 : 2);
  }

  PathType type_;
  Node first_mode_;
};

/// For partners that are tied both ways to each of an ordered pair. With `mutual`, an edge counts
/// only if it is returned.
class ReciprocalPartnerSum final : public PairSum {
 public:
  ReciprocalPartnerSum(NamedWeights named, Among among, bool mutual = false)
      : PairSum(std::move(named), among, false), mutual_(mutual) {}

  void change(const Graph& graph, Node from, Node to, Changes& changes) const override {
    const bool returned = graph.has_edge(to, from);
    for (const Part& part : parts()) {
      if (part.edgewise && (returned || !mutual_)) {
        add_new_pair(shared(graph, from, to), mutual_ ? 2 * part.sign : part.sign, changes);
      }
      if (!returned) continue;
      for (const Edge& leg : {Edge{from, to}, Edge{to, from}}) {
        for_each_friend(graph, leg.to, [&](Node other) {
          const int pairs = part.edgewise ? edges_between(graph, leg.from, other) : 2;
          if (pairs > 0) add_partner(shared(graph, leg.from, other), pairs * part.sign, changes);
        });
      }
    }
    changes.tidy();
  }

  void count(const Graph& graph, std::span<double> sums, Changes& space) const override {
    const auto paths = [&](Node a, const auto& reach) {
      for_each_friend(graph, a, [&](Node partner) {
        for_each_friend(graph, partner, [&](Node b) {
          if (a != b) reach(b);
        });
      });
    };
    for (const Part& part : parts()) {
      if (!part.edgewise) {
        add_dyads(graph.nodes(), static_cast<double>(graph.dyad_count()), part.sign, sums, paths);
        continue;
      }
      for (const auto& [a, b] : space.edges) {
        if (!mutual_ || graph.has_edge(b, a)) add_pairs(shared(graph, a, b), part.sign, sums);
      }
    }
  }

  void fold(Coefficients theta, Tables& tables) const override {
    for (const Part& part : parts()) {
      if (part.edgewise && !mutual_) tables.slack += part.sign * weights().value(theta, 0);
    }
  }

 private:
  template <std::invocable<Node> Visit>
  static void for_each_friend(const Graph& graph, Node node, Visit&& visit) {
    graph.for_each_shared(node, Direction::out, node, Direction::in, visit);
  }

  static int shared(const Graph& graph, Node a, Node b) {
    int count = 0;
    graph.for_each_shared(a, Direction::out, b, Direction::out, [&](Node third) {
      count += graph.has_edge(third, a) && graph.has_edge(third, b) ? 1 : 0;
    });
    return count;
  }

  [[nodiscard]] int edges_between(const Graph& graph, Node a, Node b) const {
    const int edges = (graph.has_edge(a, b) ? 1 : 0) + (graph.has_edge(b, a) ? 1 : 0);
    return mutual_ && edges == 1 ? 0 : edges;
  }

  bool mutual_;
};

}  // namespace daavm::detail::ergm
