#pragma once

#include <array>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "examples.hpp"

// Small studies with unknown ties, two modes, constraints and decays, and all their graphs.

namespace daavm::test {

using Rule = std::function<bool(const Graph&)>;

struct Study {
  std::string formula;
  std::string constraints;
  Network network;
  /// What the constraints ask of a graph, stated apart from the library's reading of them.
  Rule allows = [](const Graph&) { return true; };
  bool has_constant = true;
  /// False if no graph with these edges among its own is allowed, which cuts the enumeration short.
  Rule may_lead_on = [](const Graph&) { return true; };

  [[nodiscard]] std::string name() const {
    return formula + " | " + constraints + " | " + std::to_string(network.unknown_ties().size()) +
           " unknown";
  }

  [[nodiscard]] std::vector<Graph> graphs() const {
    const Graph& seen = network.graph();
    Graph full = ergm::complete_graph(seen.nodes(), seen.directed());
    if (network.first_mode() > 0) full = between_modes(full, network.first_mode());
    const std::vector<Edge> dyads = full.edges();
    std::vector<Graph> all;
    const std::function<void(std::size_t)> extend = [&](std::size_t first) {
      if (allows(full)) all.push_back(full);
      for (std::size_t at = first; at < dyads.size(); ++at) {
        full.add_edge(dyads[at].from, dyads[at].to);
        if (may_lead_on(full)) extend(at + 1);
        full.remove_edge(dyads[at].from, dyads[at].to);
      }
    };
    full.clear();
    extend(0);
    return all;
  }

  [[nodiscard]] bool agrees(Graph graph) const {
    for (const auto& [from, to] : network.unknown_ties()) {
      if (graph.has_edge(from, to)) graph.remove_edge(from, to);
    }
    return graph.edges() == network.graph().edges();
  }
};

inline std::vector<Study> studies() {
  Rng rng;
  const auto made = [&](Node nodes, std::vector<Edge> edges, bool directed = false) {
    Network network = with_attributes(Network(nodes, std::move(edges), directed).graph(), rng);
    std::vector<double> room(nodes);
    for (Node node = 0; node < nodes; ++node) room[node] = node % 3 == 2 ? 1 : 2;
    return network.set_attribute("room", room);
  };
  const Network six = made(6, {{0, 1}, {1, 3}, {0, 3}, {3, 4}, {2, 5}});
  const Network gaps = Network(six).add_unknown_ties({{0, 4}, {1, 4}, {2, 3}, {4, 5}});
  const Network arcs = made(6, {{0, 1}, {1, 2}, {2, 0}, {3, 0}, {4, 3}, {4, 5}}, true);
  const Network silent = made(4, {{0, 1}, {1, 0}, {1, 2}, {2, 3}}, true).add_nonrespondents({3});
  const Network quiet = made(6, {{0, 1}, {1, 0}, {2, 1}, {3, 4}}, true).add_nonrespondents({5});
  // Under the bounds below, no one of its dyads can change.
  const Network hubs = made(6, {{0, 1}, {0, 2}, {1, 2}, {0, 3}, {1, 4}, {2, 5}});
  const Network modes = made(7, {{0, 3}, {0, 4}, {1, 3}, {1, 4}, {1, 6}, {2, 5}}).set_first_mode(3);
  const Network mode_gaps = Network(modes).add_unknown_ties({{0, 6}, {2, 3}});

  const auto each_node = [](const std::function<bool(const Graph&, Node)>& holds) -> Rule {
    return [=](const Graph& graph) {
      for (Node node = 0; node < graph.nodes(); ++node) {
        if (!holds(graph, node)) return false;
      }
      return true;
    };
  };
  const auto degrees = [&](int least, int most, Direction way = Direction::out) {
    return each_node([=](const Graph& graph, Node node) {
      return graph.degree(node, way) >= least && graph.degree(node, way) <= most;
    });
  };
  const auto like = [&](const Network& seen, Direction way, Node nodes = 7) {
    return each_node([=](const Graph& graph, Node node) {
      return node >= nodes || graph.degree(node, way) == seen.graph().degree(node, way);
    });
  };
  const auto up_to_arcs = [&](Direction way) {
    return each_node([=](const Graph& graph, Node node) {
      return graph.degree(node, way) <= arcs.graph().degree(node, way);
    });
  };
  const Rule hubs_kept = each_node([](const Graph& graph, Node node) {
    return node < 3 ? graph.degree(node) >= 3 : graph.degree(node) <= 1;
  });
  const auto edges = [](int count) -> Rule {
    return [=](const Graph& graph) { return graph.edge_count() == count; };
  };
  const auto both = [](const Rule& a, const Rule& b) -> Rule {
    return [=](const Graph& graph) { return a(graph) && b(graph); };
  };
  const Rule in_rooms = each_node([](const Graph& graph, Node node) {
    return std::ranges::all_of(graph.neighbours(node),
                               [=](Node other) { return (other % 3 == 2) == (node % 3 == 2); });
  });
  const Rule small_room_kept = [](const Graph& graph) { return graph.has_edge(2, 5); };
  const std::string closure = "edges + gwesp(0.5, T)";
  const std::string frozen = "blocks('room', levels2=1)";
  return {
      {closure, "", gaps},
      {"edges + nodematch('g')", "", gaps},
      {"edges + mutual", "bd(maxout=2)", silent, degrees(0, 2)},
      {"edges + mutual", "bd(maxout=1)", quiet, degrees(0, 1), true, degrees(0, 1)},
      {"edges + gwesp", "", six},
      {"edges + gwdegree", "bd(maxout=3)", gaps, degrees(0, 3)},
      {"edges + gwb1dsp(0.5, T) + b2star(2)", "", modes},
      {"edges + gwb2degree", "bd(maxout=3)", mode_gaps, degrees(0, 3)},
      {closure, "blockdiag('room')", gaps, in_rooms},
      {closure, frozen, six, small_room_kept},
      {closure, "bd(minout=1, maxout=3)", six, degrees(1, 3), false},
      {"edgecov(all)", "bd(minout=c(3,3,3,0,0,0), maxout=c(5,5,5,1,1,1))", hubs, hubs_kept, false},
      {"edges + mutual", "bd(minout=1)", silent, degrees(1, 3), false},
      {"gwesp", "edges", six, edges(5)},
      {"triangle", "edges + " + frozen, six, both(edges(5), small_room_kept)},
      {"kstar(2)", "edges + blockdiag('room')", six, both(edges(5), in_rooms)},
      {"triangle", "edges + bd(maxout=3)", six, both(edges(5), degrees(0, 3)), false},
      {"triangle + nodematch('g')", "degrees", six, like(six, Direction::out), false},
      {"mutual + istar(2)", "odegrees", arcs, like(arcs, Direction::out), true,
       up_to_arcs(Direction::out)},
      {"mutual + ctriple", "idegrees", arcs, like(arcs, Direction::in), true,
       up_to_arcs(Direction::in)},
      {"mutual", "odegrees + bd(maxin=2)", arcs,
       both(like(arcs, Direction::out), degrees(0, 2, Direction::in)), false,
       up_to_arcs(Direction::out)},
      {"mutual + edgecov(all)", "odegrees + idegrees", arcs,
       both(like(arcs, Direction::out), like(arcs, Direction::in)), false,
       up_to_arcs(Direction::out)},
      {"cycle(4)", "b1degrees", modes, like(modes, Direction::out, 3)},
      {"b1star(2)", "edges + blockdiag('room')", modes, both(edges(6), in_rooms)},
  };
}

/// A random network whose degrees may each move by one, and only one way: mostly down if low, and
/// up if high. That leaves few single dyads free to change.
struct TightStudy {
  Study study;

  TightStudy(int trial, Rng& rng) : study{"edges", "", random_network(trial % 3, rng)} {
    const Graph seen = study.network.graph();
    std::array<std::vector<int>, 2> least;
    for (std::size_t side = 0; side < (seen.directed() ? 2U : 1U); ++side) {
      std::string lower;
      std::string upper;
      for (Node node = 0; node < seen.nodes(); ++node) {
        const int degree = seen.degree(node, ways[side]);
        least[side].push_back(degree > 0 && rng.uniform() * degree < 1.2 ? degree - 1 : degree);
        lower += (node == 0 ? "" : ",") + std::to_string(least[side].back());
        upper += (node == 0 ? "" : ",") + std::to_string(least[side].back() + 1);
      }
      const std::string kind = side == 0 ? "out=c(" : "in=c(";
      study.constraints +=
          (side == 0 ? "bd(min" : ", min") + kind + lower + "), max" + kind + upper + ")";
    }
    const bool fixes_edges = trial % 5 == 1;
    const bool fixes_senders = trial % 5 == 2 && seen.directed();
    study.constraints += fixes_edges ? ") + edges" : fixes_senders ? ") + odegrees" : ")";
    if (trial % 25 == 0) study.constraints += " + blocks('g', levels2=1)";
    const auto is_within = [=](const Graph& graph, int fewest) {
      for (std::size_t side = 0; side < 2; ++side) {
        for (Node node = 0; node < std::ssize(least[side]); ++node) {
          const int spare = graph.degree(node, ways[side]) - least[side][node];
          if (spare < fewest || spare > 1) return false;
        }
      }
      return true;
    };
    study.may_lead_on = [=](const Graph& graph) { return is_within(graph, -graph.nodes()); };
    study.allows = [=](const Graph& graph) {
      for (Node node = 0; fixes_senders && node < graph.nodes(); ++node) {
        if (graph.degree(node, Direction::out) != seen.degree(node, Direction::out)) return false;
      }
      return is_within(graph, 0) && (!fixes_edges || graph.edge_count() == seen.edge_count());
    };
  }

 private:
  static constexpr std::array ways{Direction::out, Direction::in};

  static Network random_network(int kind, Rng& rng) {
    if (kind < 2) return with_attributes(random_graph(kind == 0 ? 6 : 4, kind == 1, 0.4, rng), rng);
    return with_attributes(between_modes(random_graph(7, false, 0.5, rng), 3), rng)
        .set_first_mode(3);
  }
};

}  // namespace daavm::test
