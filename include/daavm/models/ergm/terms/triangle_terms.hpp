#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/ergm/terms/partner_terms.hpp"

namespace daavm::detail::ergm {

/// Triangles of an undirected graph, or transitive triples, cyclic triples or both.
class Triangles final : public Term {
 public:
  /// A kind of triple, as edges and their partners of one type.
  struct Triple {
    PathType type;
    double edges = 1;  ///< How many of its edges have such a partner.
  };

  /// With `levels`, only triples within a level count, each level apart if it has its own name.
  Triangles(std::vector<std::string> names, std::vector<Triple> triples, std::vector<double> levels)
      : Term({.names = std::move(names), .tabulated = levels.empty(), .key = levels, .reach = 2}),
        triples_(std::move(triples)) {}

  void change(const Graph& graph, Node from, Node to, Changes& changes) const override {
    const int which = statistic(from, to);
    if (which < 0) return;
    double sum = 0;
    for (const Triple& triple : triples_) {
      int closed = partners_within(graph, triple.type, from, to);
      for_each_gaining_pair(graph, triple.type, true, from, to,
                            [&](Node a, Node b) { closed += level(a) == level(b) ? 1 : 0; });
      sum += closed / triple.edges;
    }
    changes.add(which, sum);
  }

  void count(const Graph& graph, std::span<double> sums, Changes&) const override {
    // Thirds are summed as whole numbers, so that the count is exact.
    for (const Triple& triple : triples_) {
      graph.for_each_edge([&](Node from, Node to) {
        const int which = statistic(from, to);
        if (which >= 0)
          sums[which] += 3 / triple.edges * partners_within(graph, triple.type, from, to);
      });
    }
    for (double& sum : sums) sum /= 3;
  }

  void fold(Coefficients theta, Tables& tables) const override {
    if (!shape().tabulated) return;
    for (const Triple& triple : triples_) {
      PartnerTable& table = tables.partner_table(triple.type, true);
      for (int shared = 0; shared <= tables.max_degree; ++shared) {
        table.own[shared] += theta[0] * shared / triple.edges;
        table.gain[shared] += theta[0] / triple.edges;
      }
    }
  }

 private:
  [[nodiscard]] int statistic(Node from, Node to) const {
    if (shape().names.size() > 1 || shape().key.empty()) return common_level(from, to);
    return common_level(from, to) < 0 ? -1 : 0;
  }

  [[nodiscard]] int partners_within(const Graph& graph, PathType type, Node from, Node to) const {
    int count = 0;
    graph.for_each_shared(from, type.first, to, type.second,
                          [&](Node third) { count += level(third) == level(from) ? 1 : 0; });
    return count;
  }

  std::vector<Triple> triples_;
};

[[gnu::cold]] inline TermPointer make_triangles(const TermCall& call) {
  const bool transitive = call.name().starts_with("tt") || call.name() == "transitive";
  const bool cyclic = call.name().starts_with("ct");
  const std::string name = call.name() == "transitive" ? call.name()
                           : transitive                ? "ttriple"
                           : cyclic                    ? "ctriple"
                                                       : "triangle";
  std::vector<Triangles::Triple> triples;
  if (!cyclic) triples.push_back({{}, call.graph().directed() ? 1.0 : 3.0});
  if (!transitive && call.graph().directed()) triples.push_back({incoming_two_path, 3});
  if (!call.has("attr")) {
    return std::make_shared<Triangles>(std::vector{name}, triples, std::vector<double>{});
  }
  Factor factor = call.factor("attr");
  const std::string prefix = name + "." + factor.name;
  if (call.flag("diff")) {
    return std::make_shared<Triangles>(factor.names(prefix + "."), triples, factor.codes);
  }
  // As in statnet, the levels that were left out count here as one more level.
  for (double& code : factor.codes) ++code;
  return std::make_shared<Triangles>(std::vector{prefix}, triples, factor.codes);
}

[[gnu::cold]] inline std::vector<TermKind> triangle_terms() {
  const std::vector<std::string> parameters{"attr", "diff", "levels"};
  return {
      {"triangle", Graphs::one_mode, parameters, make_triangles},
      {"triangles", Graphs::one_mode, parameters, make_triangles},
      {"ttriple", Graphs::directed, parameters, make_triangles},
      {"ttriad", Graphs::directed, parameters, make_triangles},
      {"transitive", Graphs::directed, {}, make_triangles},
      {"ctriple", Graphs::directed, parameters, make_triangles},
      {"ctriad", Graphs::directed, parameters, make_triangles},
  };
}

}  // namespace daavm::detail::ergm
