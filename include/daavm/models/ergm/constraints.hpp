#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/ergm/partition.hpp"
#include "daavm/models/ergm/reachability.hpp"
#include "daavm/models/ergm/sample_space.hpp"

// From statnet's `constraints` to a sample space.

namespace daavm::detail::ergm {

/// Narrows one end of each node's bounds: by a number, one for each node, or `~attribute`.
[[gnu::cold]] inline void read_bound(const TermCall& call, const std::string& parameter,
                                     DegreeBounds& bounds) {
  if (!call.has(parameter)) return;
  const bool computed = call.expression(parameter).word == "~";
  const Value given = computed ? call.attribute(parameter).second : call.value(parameter);
  const auto nodes = static_cast<std::size_t>(call.graph().nodes());
  const auto is_count = [](double number) { return number >= 0 && number == std::floor(number); };
  if (given.type != Value::Type::number || (given.size() != 1 && given.size() != nodes) ||
      !std::ranges::all_of(given.numbers, is_count)) {
    throw InputError(in_quotes(parameter) + " must be a whole number, or one for each node");
  }
  bounds.least.resize(nodes, 0);
  bounds.most.resize(nodes, static_cast<int>(nodes));
  for (std::size_t node = 0; node < nodes; ++node) {
    const auto bound =
        static_cast<int>(std::min<double>(given.numbers[node % given.size()], Graph::max_nodes));
    if (parameter.starts_with("max")) bounds.most[node] = std::min(bounds.most[node], bound);
    if (parameter.starts_with("min")) bounds.least[node] = std::max(bounds.least[node], bound);
  }
}

[[gnu::cold]] inline void read_degree_bounds(const TermCall& call, SampleSpace& space) {
  if (call.has("attribs"))
    throw InputError("bounds by the other end's attributes are not supported");
  for (const std::string end : {"max", "min"}) {
    read_bound(call, end + "out", space.out);
    read_bound(call, end + "in", call.graph().directed() ? space.in : space.out);
  }
  if (!call.graph().directed()) space.in = space.out;
  if (!space.is_bounded()) throw InputError("it needs 'maxout', 'maxin', 'minout' or 'minin'");
}

[[gnu::cold]] inline void read_fixed_degrees(const std::string& name, const Network& network,
                                             SampleSpace& space) {
  const bool by_direction = name == "odegrees" || name == "idegrees";
  if (by_direction && !network.graph().directed()) {
    throw InputError("it needs a directed network; an undirected one has 'degrees'");
  }
  if (name.starts_with('b') && network.first_mode() == 0) {
    throw InputError("it needs a two-mode network; use option `bipartite`");
  }
  space.fixes_out = space.fixes_out || (name != "idegrees" && name != "b2degrees");
  space.fixes_in = space.fixes_in || (name != "odegrees" && name != "b1degrees");
  space.fixes_edges = true;
}

[[gnu::cold]] inline void read_constraint(const Expression& part, const Network& network,
                                          SampleSpace& space) {
  if (part.kind != Expression::Kind::name && part.kind != Expression::Kind::call) {
    throw InputError("constraints can only be joined by '+'");
  }
  const std::vector<std::string> degrees{"degrees",  "nodedegrees", "odegrees",
                                         "idegrees", "b1degrees",   "b2degrees"};
  const std::vector<std::string> lacking{"degreedist", "idegreedist", "odegreedist", "dyadnoise",
                                         "Dyads",      "egocentric",  "fixallbut",   "fixedas",
                                         "hamming",    "observed",    "strat",       "sparse"};
  const std::string& name = part.word;
  if (name == ".") return;
  if (name == "bd") {
    read_degree_bounds({part, {"attribs", "maxout", "maxin", "minout", "minin"}, network}, space);
  } else if (name == "blockdiag") {
    const auto [label, values] = TermCall(part, {"attr"}, network).attribute("attr");
    Partition groups(network.graph().nodes());
    groups.refine(space.group);
    groups.refine(Factor(label, values).codes);
    space.group.assign(groups.group.begin(), groups.group.end());
  } else if (name == "blocks") {
    const TermCall call(part, {"attr", "levels", "levels2", "b1levels", "b2levels"}, network);
    if (space.frozen) throw InputError("it may be given only once");
    if (!call.has("levels2")) throw InputError("it needs 'levels2', the cells that cannot change");
    space.frozen = mixing_table(call);
  } else if (name == "edges" || std::ranges::count(degrees, name) > 0) {
    if (!part.parts.empty()) throw InputError("it takes no arguments");
    space.fixes_edges = true;
    if (name != "edges") read_fixed_degrees(name, network, space);
  } else if (std::ranges::count(lacking, name) > 0) {
    throw InputError(in_quotes(name) + " is a constraint of statnet's that daavm lacks");
  } else {
    std::vector<std::string> known{"bd", "edges", "blocks", "blockdiag"};
    known.insert(known.end(), degrees.begin(), degrees.end());
    throw InputError("there is no constraint " + in_quotes(name) + suggest_name(name, known));
  }
}

inline SampleSpace sample_space(const std::string& constraints, const Network& network) {
  SampleSpace space{.first_mode = network.first_mode()};
  if (trim(constraints).empty()) return space;
  const Expression sum = right_hand_side(parse_expression(constraints, "constraints"));
  for (const Expression& part : sum.is_chain_of("+") ? sum.parts : std::vector{sum}) {
    try {
      read_constraint(part, network, space);
    } catch (const InputError& error) {
      throw InputError("in the constraint " + in_quotes(part.source) + ": " + error.what());
    }
  }
  settle_moves(space, network.graph());
  return space;
}

/// Names the first dyad or node at which `graph` lies outside the space.
inline void require_within(const SampleSpace& space, const Graph& graph, const Network& network) {
  if (!space.is_restricted()) return;
  graph.for_each_edge([&](Node from, Node to) {
    if (space.is_possible(from, to)) return;
    const bool apart = !space.group.empty() && space.group[from] != space.group[to];
    throw InputError(
        "the tie " + network.label(from) + "-" + network.label(to) +
        (apart ? " joins two blocks, which blockdiag() forbids" : " lies within a mode"));
  });
  for (const Direction way : {Direction::out, Direction::in}) {
    const DegreeBounds& bounds = way == Direction::out ? space.out : space.in;
    for (Node node = 0; node < graph.nodes(); ++node) {
      const int degree = graph.degree(node, way);
      if (bounds.admits(node, degree)) continue;
      const std::string kind = !graph.directed() ? "" : way == Direction::out ? "out-" : "in-";
      throw InputError(NetworkAccess::describe(network, node) + " has " + kind + "degree " +
                       std::to_string(degree) + ", but bd() allows at " +
                       (degree > bounds.most[node]
                            ? "most " + std::to_string(bounds.most[node])
                            : "least " + std::to_string(bounds.least[node])));
    }
  }
}

}  // namespace daavm::detail::ergm
