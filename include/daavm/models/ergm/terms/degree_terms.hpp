#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/ergm/terms/node_terms.hpp"
#include "daavm/models/ergm/terms/weight.hpp"

namespace daavm::detail::ergm {

/// What an attribute does to a term on degrees.
enum class Grouping {
  none,
  by_level,  ///< Each level has its own statistics.
  within,    ///< Only edges within a level count.
};

/// Sums over the nodes of weights of their out-degree, in-degree or whole degree.
class DegreeSum final : public Term {
 public:
  DegreeSum(std::vector<std::string> names, std::vector<Weight> weights, Ends ends,
            Grouping grouping = Grouping::none, std::vector<double> levels = {})
      : Term({.names = std::move(names),
              .tabulated = grouping == Grouping::none,
              .key = std::move(levels),
              .opaque = grouping == Grouping::within}),
        weights_(std::move(weights)),
        ends_(ends),
        grouping_(grouping) {}

  void change(const Graph& graph, Node from, Node to, Changes& changes) const override {
    if (grouping_ == Grouping::within && level(from) != level(to)) return;
    const int sender = has_sender(ends_) ? first_statistic(from) : -1;
    const int receiver = has_receiver(ends_) ? first_statistic(to) : -1;
    const int from_degree = degree(graph, from);
    const int to_degree = degree(graph, to);
    for (int at = 0; const Weight& weight : weights_) {
      const double sent = sender < 0 ? 0 : weight.step(from_degree);
      const double received = receiver < 0 ? 0 : weight.step(to_degree);
      changes.add(sender + at, sender == receiver ? sent + received : sent);
      if (sender != receiver) changes.add(receiver + at, received);
      ++at;
    }
  }

  void count(const Graph& graph, std::span<double> sums, Changes&) const override {
    for (Node node = 0; node < graph.nodes(); ++node) {
      int statistic = first_statistic(node);
      if (statistic < 0) continue;
      const int own = degree(graph, node);
      for (const Weight& weight : weights_) sums[statistic++] += weight.at(own);
    }
  }

  void fold(Coefficients theta, Tables& tables) const override {
    double most = 0;
    for (int degree = 0; degree <= tables.max_degree; ++degree) {
      for (std::size_t first = 0; first < theta.size(); first += weights_.size()) {
        double step = 0;
        for (std::size_t at = 0; at < weights_.size(); ++at) {
          step += theta[first + at] * weights_[at].step(degree);
        }
        most = std::max(most, step);
        if (grouping_ == Grouping::none) add_step(tables, degree, step);
      }
    }
    if (grouping_ != Grouping::none) tables.slack += ends_ == Ends::both ? 2 * most : most;
  }

 private:
  void add_step(Tables& tables, int degree, double step) const {
    const bool whole = ends_ == Ends::both;
    if (has_sender(ends_)) (whole ? tables.sender.total : tables.sender.out)[degree] += step;
    if (has_receiver(ends_)) (whole ? tables.receiver.total : tables.receiver.in)[degree] += step;
  }

  /// Negative if the node's level is left out.
  [[nodiscard]] int first_statistic(Node node) const {
    return grouping_ == Grouping::by_level ? level(node) * static_cast<int>(weights_.size()) : 0;
  }

  [[nodiscard]] int degree(const Graph& graph, Node node) const {
    const Direction way = ends_ == Ends::receiver ? Direction::in : Direction::out;
    if (grouping_ == Grouping::within) {
      return static_cast<int>(std::ranges::count_if(
          graph.neighbours(node, way), [&](Node other) { return level(other) == level(node); }));
    }
    return ends_ == Ends::both ? graph.degree(node) : graph.degree(node, way);
  }

  std::vector<Weight> weights_;
  Ends ends_;
  Grouping grouping_;
};

/// The weights of a term and a name for each, before any attribute splits them.
struct NamedWeights {
  std::vector<std::string> names;
  std::vector<Weight> weights;

  NamedWeights(const std::string& name, Weight weight) : names{name}, weights{weight} {}

  NamedWeights(const std::string& prefix, const std::vector<int>& counts, Weight (*weight)(int),
               const std::string& suffix = "") {
    for (const int count : counts) {
      names.push_back(prefix + std::to_string(count));
      names.back() += suffix;
      weights.push_back(weight(count));
    }
  }
};

inline TermPointer degree_sum(const NamedWeights& named, Ends ends) {
  return std::make_shared<DegreeSum>(named.names, named.weights, ends);
}

inline TermPointer degree_sum_by(const NamedWeights& named, Ends ends, const Factor& factor) {
  check_statistic_count(named.names.size() * factor.labels.size());
  std::vector<std::string> names;
  for (const std::string& suffix : factor.names("." + factor.name)) {
    for (const std::string& name : named.names) names.push_back(name + suffix);
  }
  return std::make_shared<DegreeSum>(std::move(names), named.weights, ends, Grouping::by_level,
                                     factor.codes);
}

inline TermPointer degree_sum_within(const NamedWeights& named, Ends ends, const Factor& factor) {
  return std::make_shared<DegreeSum>(named.names, named.weights, ends, Grouping::within,
                                     factor.codes);
}

inline std::string degree_prefix(Ends ends) {
  return ends == Ends::both ? "" : ends == Ends::sender ? "o" : "i";
}

template <Ends ends>
TermPointer make_degree(const TermCall& call) {
  const std::vector<int> degrees = call.counts("d", 0);
  if (!call.has("by")) return degree_sum({call.name(), degrees, Weight::exactly}, ends);
  const Factor factor = call.factor("by");
  const std::string prefix = degree_prefix(ends) + "deg";
  if (!call.flag("homophily")) {
    return degree_sum_by({prefix, degrees, Weight::exactly}, ends, factor);
  }
  return degree_sum_within({prefix, degrees, Weight::exactly, ".homophily." + factor.name}, ends,
                           factor);
}

template <Ends ends>
TermPointer make_stars(const TermCall& call) {
  const std::vector<int> sizes = call.counts("k", 1);
  if (!call.has("attr")) return degree_sum({call.name(), sizes, Weight::subsets}, ends);
  const Factor factor = call.factor("attr");
  return degree_sum_within({call.name(), sizes, Weight::subsets, "." + factor.name}, ends, factor);
}

template <Ends ends>
TermPointer make_gwdegree(const TermCall& call) {
  const double decay = fixed_decay(call);
  const std::string prefix = "gw" + degree_prefix(ends) + "deg";
  const Weight weight = Weight::geometric(decay);
  if (!call.has("attr")) return degree_sum({prefix + ".fixed." + to_text(decay, 15), weight}, ends);
  return degree_sum_by({prefix + to_text(decay, 15), weight}, ends, call.factor("attr"));
}

template <Ends ends>
TermPointer make_popularity(const TermCall& call) {
  return degree_sum({call.name(), Weight::power(1.5)}, ends);
}

inline TermPointer make_concurrent(const TermCall& call) {
  const NamedWeights named("concurrent", Weight::at_least(2));
  return call.has("by") ? degree_sum_by(named, Ends::both, call.factor("by"))
                        : degree_sum(named, Ends::both);
}

inline TermPointer make_isolates(const TermCall&) {
  return degree_sum({"isolates", Weight::exactly(0)}, Ends::both);
}

inline std::vector<TermKind> degree_terms() {
  const std::vector<std::string> degree{"d", "by", "homophily", "levels"};
  const std::vector<std::string> stars{"k", "attr", "levels"};
  const std::vector<std::string> weighted{"decay", "fixed", "attr", "cutoff", "levels"};
  return {
      {"degree", Graphs::undirected, degree, make_degree<Ends::both>},
      {"odegree", Graphs::directed, degree, make_degree<Ends::sender>},
      {"idegree", Graphs::directed, degree, make_degree<Ends::receiver>},
      {"kstar", Graphs::undirected, stars, make_stars<Ends::both>},
      {"ostar", Graphs::directed, stars, make_stars<Ends::sender>},
      {"istar", Graphs::directed, stars, make_stars<Ends::receiver>},
      {"gwdegree", Graphs::undirected, weighted, make_gwdegree<Ends::both>},
      {"gwodegree", Graphs::directed, weighted, make_gwdegree<Ends::sender>},
      {"gwidegree", Graphs::directed, weighted, make_gwdegree<Ends::receiver>},
      {"degree1.5", Graphs::undirected, {}, make_popularity<Ends::both>},
      {"odegree1.5", Graphs::directed, {}, make_popularity<Ends::sender>},
      {"idegree1.5", Graphs::directed, {}, make_popularity<Ends::receiver>},
      {"concurrent", Graphs::undirected, {"by", "levels"}, make_concurrent},
      {"isolates", Graphs::any, {}, make_isolates},
  };
}

}  // namespace daavm::detail::ergm
