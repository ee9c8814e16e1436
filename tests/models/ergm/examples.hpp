#pragma once

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/random.hpp"
#include "daavm/models/ergm.hpp"
#include "daavm/models/ergm/catalogue.hpp"
#include "daavm/models/ergm/degeneracy.hpp"
#include "support/catch.hpp"

// Networks and formulas that the tests of this folder share.

namespace daavm::test {

namespace ergm = detail::ergm;

inline Graph random_graph(Node nodes, bool directed, double density, Rng& rng) {
  Graph graph(nodes, directed);
  for (Node from = 0; from < nodes; ++from) {
    for (Node to = directed ? 0 : from + 1; to < nodes; ++to) {
      if (from != to && rng.uniform() < density) graph.add_edge(from, to);
    }
  }
  return graph;
}

/// Attributes `g` (three words), `k` (four numbers) and `x` (all different), and dyad covariates
/// `few` and `all`.
inline Network with_attributes(const Graph& graph, Rng& rng) {
  std::vector<std::string> g;
  std::vector<double> k;
  std::vector<double> x;
  std::vector<DyadValue> all;
  for (Node node = 0; node < graph.nodes(); ++node) {
    g.emplace_back(1, "abaca"[node % 5]);
    k.push_back(7 + node * 3 % 4);
    x.push_back(rng.uniform() - 0.3);
    for (Node other = 0; other < node && graph.nodes() <= 200; ++other) {
      all.push_back({node, other, rng.uniform() - 0.5});
      if (graph.directed()) all.push_back({other, node, rng.uniform() - 0.5});
    }
  }
  Network network(graph);
  network.set_attribute("g", g).set_attribute("k", k).set_attribute("x", x);
  network.set_dyad_attribute("few", {{1, 3, 1.5}}).set_dyad_attribute("all", all);
  return network;
}

/// Each term of the catalogue, in each of its forms.
inline std::vector<std::string> every_term(bool directed) {
  std::vector<std::string> terms;
  const auto add = [&](const std::string& formula) {
    const detail::Expression sum = detail::parse_expression(formula);
    for (const detail::Expression& part : sum.parts) {
      terms.push_back(part.source);
    }
  };
  add(R"(edges + density + meandeg + nodecov("x") + nodemain("k") + nodefactor("g") + isolates +
         nodematch("g") + nodematch("k", TRUE, levels=-2) + match("g", levels=1:2) + nodemix("g") +
         nodemix("k", levels=c(4,1), levels2=TRUE) + absdiff("x") + absdiff("k", 2) +
         absdiffcat("k") + edgecov("few") + edgecov(all) + twopath + triangle + triangles("g") +
         triangle("g", TRUE) + transitiveties + cyclicalties + esp(0:2) + dsp(0:2) + nsp(0:2) +
         gwesp(0.7, TRUE) + gwesp(0, TRUE) + gwdsp(0.4, TRUE) + gwnsp(1, TRUE) +
         mm("g") + smalldiff("k", 1) + diff("x", 1.5, sign.action="abs") + dyadcov(all) + balance +
         triadcensus + cycle(3:5) + threetrail + threepath + gwesp() + gwdsp() + gwnsp() +
         nodecov("x"):nodematch("g", TRUE) + edgecov(few):absdiff("k") + S(~nodecov("x"), ~k > 7) +
         F(~edges + nodefactor("k"), ~!nodematch("g")) + F(~edges, ~edgecov(all) > 0) +
         F(~gwesp(0.5, TRUE) + gwdsp() + isolates, ~absdiff("k") < 3) +
         S(~triangle + threetrail + cycle(5) + F(~esp(0:1), ~absdiff("k")), ~g != "c"))");
  if (!directed) {
    add(R"(sociality + degree(0:3) + degree(1:2, "g") + degree(1:2, "g", TRUE) + kstar(1:3) +
           kstar(2, "g") + gwdegree(0.5, TRUE) + gwdegree(0.5, TRUE, "g", levels=-1) + degree1.5 +
           concurrent + concurrent("k") + concurrentties + degrange(c(0, 2), c(3, Inf), "g") +
           altkstar(2, TRUE) + opentriad + isolatededges + gwdegree())");
    return terms;
  }
  add(R"(sender + receiver + mutual + mutual("g") + mutual("g", diff=TRUE) + mutual(by="g") +
         asymmetric + asymmetric("g") + asymmetric("g", TRUE) + m2star + ttriple + ctriple +
         ttriad("g") + ctriad("g", TRUE) + transitive + intransitive + simmelian + simmelianties +
         nearsimmelian + cycle(2) + diff("x") + diff("k", 2, "h-t", "negonly") + diff("k", 0))");
  for (const char side : {'i', 'o'}) {
    std::string twins = R"(node?cov("x") + node?factor("k") + ?degree(0:2) + ?degree(1, "g") +
        ?degree(1, "g", TRUE) + ?star(1:3) + ?star(2, "g") + gw?degree(0.5, TRUE) +
        gw?degree(0.5, TRUE, "g") + ?degree1.5 + ?degrange(1, 3) + gw?degree())";
    std::ranges::replace(twins, '?', side);
    add(twins);
  }
  for (const std::string type : {"'ITP')", "'OSP')", "'ISP')", "'RTP')"}) {
    for (const std::string term : {"desp(0:2, ", "ddsp(0:2, ", "dnsp(1, ", "dgwesp(1, T, type=",
                                   "dgwdsp(1, T, type=", "dgwnsp(1, T, type="}) {
      terms.push_back(term + type);
    }
  }
  return terms;
}

/// The same for a two-mode network.
inline std::vector<std::string> every_two_mode_term() {
  std::vector<std::string> terms{
      "cycle(c(4, 6))", "threetrail", "nodemix('g')",          "diff('x')",
      "gwdsp(1, T)",    "isolates",   "S(~b2star(2), ~k > 7)", "b1cov('x'):b2factor('g')"};
  for (const char mode : {'1', '2'}) {
    for (std::string term :
         {"b?cov('x')", "b?factor('g')", "b?sociality", "b?degree(0:2)", "b?degree(1, 'g')",
          "b?degrange(1, 3)", "b?star(2:3)", "b?star(2, 'g')", "b?concurrent", "b?dsp(0:2)",
          "gwb?degree(0.5, T)", "gwb?degree()", "gwb?dsp(0.5, T)", "gwb?dsp()", "b?nodematch('g')",
          "b?nodematch('g', TRUE, beta=0.5)", "b?nodematch('k', alpha=0.3)"}) {
      std::ranges::replace(term, '?', mode);
      terms.push_back(term);
    }
  }
  return terms;
}

/// A term of a user's own: the cycles of length 4.
struct FourCycles {
  [[nodiscard]] static std::string name() { return "cycle4"; }
  [[nodiscard]] static double change(const Graph& graph, Node from, Node to) {
    int paths = 0;
    for (const Node next : graph.neighbours(to)) {
      graph.for_each_shared(next, Direction::out, from, Direction::in,
                            [&](Node third) { paths += third != to && next != from ? 1 : 0; });
    }
    return paths;
  }
};

/// One with a range: the nodes that send at least one edge to a node of a higher number.
struct Climbers {
  [[nodiscard]] static std::string name() { return "climbers"; }
  [[nodiscard]] static std::pair<double, double> change_range() { return {0, 1}; }
  [[nodiscard]] static double change(const Graph& graph, Node from, Node to) {
    if (!graph.directed() && from > to) std::swap(from, to);
    const auto sent = graph.neighbours(from);
    return to > from && (sent.empty() || sent.back() < from) ? 1 : 0;
  }
};

inline Vector counted(const ergm::TermList& terms, const Graph& graph) {
  std::vector<double> sums;
  ergm::Changes space;
  terms.count(graph, sums, space);
  return Eigen::Map<Vector>(sums.data(), std::ssize(sums));
}

/// The change statistics of a dyad, whether or not it is an edge.
inline Vector changed(const ergm::TermList& terms, Graph& graph, Node from, Node to) {
  const bool edge = graph.has_edge(from, to);
  if (edge) graph.remove_edge(from, to);
  ergm::Changes changes;
  terms.change(graph, from, to, changes);
  if (edge) graph.add_edge(from, to);
  Vector result = Vector::Zero(terms.size());
  for (const ergm::Change& change : changes.entries) result[change.statistic] += change.value;
  return result;
}

inline std::vector<Edge> every_dyad(const Graph& graph) {
  return ergm::complete_graph(graph.nodes(), graph.directed()).edges();
}

/// `graph` without its ties within the first `first_mode` nodes or within the rest.
inline Graph between_modes(Graph graph, Node first_mode) {
  for (const auto& [from, to] : graph.edges()) {
    if ((from < first_mode) == (to < first_mode)) graph.remove_edge(from, to);
  }
  return graph;
}

inline Vector random_theta(Index size, double spread, Rng& rng) {
  return Vector::NullaryExpr(size, [&] { return spread * detail::standard_normal(rng); });
}

}  // namespace daavm::test
