#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/ergm/term_call.hpp"

// Dyad-independent terms that add up over an edge's two ends.

namespace daavm::detail::ergm {

class Edges final : public Term {
 public:
  Edges(const std::string& name, double weight)
      : Term({.names = {name}, .independent = true}), weight_(weight) {}

  void change(const Graph&, Node, Node, Changes& changes) const override {
    changes.add(0, weight_);
  }

  void count(const Graph& graph, std::span<double> sums, Changes&) const override {
    sums[0] += weight_ * static_cast<double>(graph.edge_count());
  }

  [[nodiscard]] double most(Coefficients theta, KeyRange, KeyRange) const override {
    return theta[0] * weight_;
  }

 private:
  double weight_;
};

class NodeCovariate final : public Term {
 public:
  NodeCovariate(const std::string& name, std::vector<double> values, Ends ends)
      : Term({.names = {name},
              .independent = true,
              .key = std::move(values),
              .set_by_degrees = ends}),
        ends_(ends) {}

  void change(const Graph&, Node from, Node to, Changes& changes) const override {
    changes.add(0, sum(key(from), key(to)));
  }

  void count(const Graph&, std::span<double> sums, Changes& space) const override {
    sums[0] += sum_over(space.edges, [&](Node from, Node to) { return sum(key(from), key(to)); });
  }

  [[nodiscard]] double most(Coefficients theta, KeyRange from, KeyRange to) const override {
    return theta[0] * (theta[0] > 0 ? sum(from.high, to.high) : sum(from.low, to.low));
  }

 private:
  [[nodiscard]] double sum(double from, double to) const {
    return (has_sender(ends_) ? from : 0) + (has_receiver(ends_) ? to : 0);
  }

  Ends ends_;
};

class NodeFactor final : public Term {
 public:
  NodeFactor(const std::string& prefix, const Factor& factor, Ends ends)
      : Term({.names = factor.names(prefix),
              .independent = true,
              .key = factor.codes,
              .set_by_degrees = ends}),
        ends_(ends) {}

  void change(const Graph&, Node from, Node to, Changes& changes) const override {
    const int sender = has_sender(ends_) ? level(from) : -1;
    const int receiver = has_receiver(ends_) ? level(to) : -1;
    if (std::min(sender, receiver) >= 0 && sender != receiver) {
      changes.add(std::min(sender, receiver), 1);
    }
    if (std::max(sender, receiver) >= 0) {
      changes.add(std::max(sender, receiver), sender == receiver ? 2 : 1);
    }
  }

  void count(const Graph&, std::span<double> sums, Changes& space) const override {
    for (const auto& [from, to] : space.edges) {
      if (has_sender(ends_)) tally(level(from), sums);
      if (has_receiver(ends_)) tally(level(to), sums);
    }
  }

  [[nodiscard]] double most(Coefficients theta, KeyRange from, KeyRange to) const override {
    return (has_sender(ends_) ? most_at(theta, from) : 0) +
           (has_receiver(ends_) ? most_at(theta, to) : 0);
  }

 private:
  static double most_at(Coefficients theta, KeyRange range) {
    const auto low = static_cast<int>(range.low);
    double best = low < 0 ? 0 : theta[low];
    for (int code = low + 1; code <= range.high; ++code) best = std::max(best, theta[code]);
    return best;
  }

  Ends ends_;
};

[[gnu::cold]] inline TermPointer make_edges(const TermCall& call) {
  const Graph& graph = call.graph();
  double weight = 1;
  const std::int64_t first = call.network().first_mode();
  const std::int64_t dyads = first > 0 ? first * (graph.nodes() - first) : graph.dyad_count();
  if (call.name() == "density") weight = 1 / static_cast<double>(dyads);
  if (call.name() == "meandeg") weight = (graph.directed() ? 1.0 : 2.0) / graph.nodes();
  return std::make_shared<Edges>(call.name(), weight);
}

template <Ends ends>
TermPointer make_node_covariate(const TermCall& call) {
  auto [name, values] = call.numeric_attribute();
  const std::string term = call.name() == "nodemain" ? "nodecov" : call.name();
  return std::make_shared<NodeCovariate>(term + "." + name, std::move(values), ends);
}

template <Ends ends>
TermPointer make_node_factor(const TermCall& call) {
  const Factor factor = call.factor("attr", true);
  return std::make_shared<NodeFactor>(call.name() + "." + factor.name + ".", factor, ends);
}

/// A statistic for each node but the first, named by its position.
template <Ends ends>
TermPointer make_node_effects(const TermCall& call) {
  if (call.has("attr")) throw InputError("the argument 'attr' is not supported");
  Value positions{Value::Type::number};
  for (Node node = 1; node <= call.graph().nodes(); ++node) positions.numbers.push_back(node);
  Factor factor("", positions);
  const NodeRange own = call.nodes();
  std::vector<int> in_mode(static_cast<std::size_t>(own.end - own.begin));
  std::iota(in_mode.begin(), in_mode.end(), own.begin);
  factor.keep(in_mode);
  factor.keep(call.selection(factor.labels, "nodes", true));
  return std::make_shared<NodeFactor>(call.name(), factor, ends);
}

[[gnu::cold]] inline std::vector<TermKind> node_terms() {
  const std::vector<std::string> factor{"attr", "base", "levels"};
  return {
      {"edges", Graphs::any, {}, make_edges},
      {"density", Graphs::any, {}, make_edges},
      {"meandeg", Graphs::any, {}, make_edges},
      {"nodecov", Graphs::any, {"attr"}, make_node_covariate<Ends::both>},
      {"nodemain", Graphs::any, {"attr"}, make_node_covariate<Ends::both>},
      {"nodeocov", Graphs::directed, {"attr"}, make_node_covariate<Ends::sender>},
      {"nodeicov", Graphs::directed, {"attr"}, make_node_covariate<Ends::receiver>},
      {"nodefactor", Graphs::any, factor, make_node_factor<Ends::both>},
      {"nodeofactor", Graphs::directed, factor, make_node_factor<Ends::sender>},
      {"nodeifactor", Graphs::directed, factor, make_node_factor<Ends::receiver>},
      {"sociality", Graphs::undirected, {"attr", "base", "nodes"}, make_node_effects<Ends::both>},
      {"sender", Graphs::directed, {"base", "nodes"}, make_node_effects<Ends::sender>},
      {"receiver", Graphs::directed, {"base", "nodes"}, make_node_effects<Ends::receiver>},
      {"b1cov", Graphs::first_mode, {"attr"}, make_node_covariate<Ends::sender>},
      {"b2cov", Graphs::second_mode, {"attr"}, make_node_covariate<Ends::receiver>},
      {"b1factor", Graphs::first_mode, factor, make_node_factor<Ends::sender>},
      {"b2factor", Graphs::second_mode, factor, make_node_factor<Ends::receiver>},
      {"b1sociality", Graphs::first_mode, {"nodes"}, make_node_effects<Ends::sender>},
      {"b2sociality", Graphs::second_mode, {"nodes"}, make_node_effects<Ends::receiver>},
  };
}

}  // namespace daavm::detail::ergm
