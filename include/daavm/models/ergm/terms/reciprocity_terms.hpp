#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/ergm/terms/degree_terms.hpp"

// Terms whose change depends on the reverse edge.

namespace daavm::detail::ergm {

/// Counts the pairs of nodes that are tied both ways, or those tied one way only.
class Reciprocity final : public Term {
 public:
  enum class Pairs {
    all,
    within,        ///< Only those within a level.
    within_each,   ///< The same, with a statistic for each level.
    by_each_node,  ///< A pair counts once for the level of each of its nodes.
  };

  Reciprocity(std::vector<std::string> names, bool mutual, Pairs pairs, std::vector<double> levels)
      : Term({.names = std::move(names),
              .tabulated = pairs == Pairs::all,
              .key = std::move(levels)}),
        alone_(mutual ? 0 : 1),
        returned_(mutual ? 1 : -1),
        pairs_(pairs) {}

  void change(const Graph& graph, Node from, Node to, Changes& changes) const override {
    add(from, to, graph.has_edge(to, from) ? returned_ : alone_, changes);
  }

  void count(const Graph& graph, std::span<double> sums, Changes& space) const override {
    const auto share = [&](Node from, Node to) {
      return alone_ + (returned_ - alone_) / 2 * static_cast<int>(graph.has_edge(to, from));
    };
    if (pairs_ == Pairs::all) {
      sums[0] += sum_over(space.edges, share);
      return;
    }
    space.first = 0;
    space.entries.clear();
    for (const auto& [from, to] : space.edges) add(from, to, share(from, to), space);
    for (const Change& entry : space.entries) sums[entry.statistic] += entry.value;
  }

  void fold(Coefficients theta, Tables& tables) const override {
    if (pairs_ != Pairs::all) {
      tables.slack += alone_ * std::max(0.0, std::ranges::max(theta));
      return;
    }
    for (double& entry : tables.sender.out) entry += theta[0] * alone_;
    tables.reciprocal += theta[0] * (returned_ - alone_);
  }

 private:
  void add(Node from, Node to, double value, Changes& changes) const {
    if (const int common = common_level(from, to); common >= 0) {
      const bool twice = pairs_ == Pairs::by_each_node;
      changes.add(pairs_ == Pairs::within ? 0 : common, twice ? 2 * value : value);
    } else if (pairs_ == Pairs::by_each_node) {
      for (const Node node : {from, to}) {
        if (level(node) >= 0) changes.add(level(node), value);
      }
    }
  }

  double alone_;     ///< The change from an edge that is not returned.
  double returned_;  ///< The change from one that is.
  Pairs pairs_;
};

/// The paths a -> b -> c of a directed graph, with a and c distinct.
class TwoPaths final : public Term {
 public:
  explicit TwoPaths(const std::string& name) : Term({.names = {name}}) {}

  void change(const Graph& graph, Node from, Node to, Changes& changes) const override {
    changes.add(0, graph.degree(from, Direction::in) + graph.degree(to, Direction::out) -
                       (graph.has_edge(to, from) ? 2 : 0));
  }

  void count(const Graph& graph, std::span<double> sums, Changes&) const override {
    graph.for_each_edge([&](Node from, Node to) {
      sums[0] += graph.degree(to, Direction::out) - (graph.has_edge(to, from) ? 1 : 0);
    });
  }

  void fold(Coefficients theta, Tables& tables) const override {
    for (int degree = 0; degree <= tables.max_degree; ++degree) {
      tables.sender.in[degree] += theta[0] * degree;
      tables.receiver.out[degree] += theta[0] * degree;
    }
    tables.reciprocal -= 2 * theta[0];
  }
};

[[gnu::cold]] inline TermPointer make_reciprocity(const TermCall& call) {
  using Pairs = Reciprocity::Pairs;
  const bool mutual = call.name() == "mutual";
  const auto made = [&](std::vector<std::string> names, Pairs pairs, const Factor& factor) {
    return std::make_shared<Reciprocity>(std::move(names), mutual, pairs, factor.codes);
  };
  if (const std::string same = mutual ? "same" : "attr"; call.has(same)) {
    const Factor factor = call.factor(same);
    if (!call.flag("diff")) return made({call.name() + "." + factor.name}, Pairs::within, factor);
    const std::string prefix = mutual ? "mutual.same." : "asymmetric.";
    return made(factor.names(prefix + factor.name + "."), Pairs::within_each, factor);
  }
  if (!call.has("by")) return made({call.name()}, Pairs::all, {});
  const Factor factor = call.factor("by");
  return made(factor.names("mutual.by." + factor.name + "."), Pairs::by_each_node, factor);
}

[[gnu::cold]] inline TermPointer make_twopath(const TermCall& call) {
  if (call.graph().directed()) return std::make_shared<TwoPaths>(call.name());
  return degree_sum(call, {call.name(), Weight::subsets(2)}, Ends::both);
}

[[gnu::cold]] inline std::vector<TermKind> reciprocity_terms() {
  return {
      {"mutual", Graphs::directed, {"same", "by", "diff", "keep", "levels"}, make_reciprocity},
      {"asymmetric", Graphs::directed, {"attr", "diff", "keep", "levels"}, make_reciprocity},
      {"twopath", Graphs::any, {}, make_twopath},
      {"m2star", Graphs::directed, {}, make_twopath},
  };
}

}  // namespace daavm::detail::ergm
