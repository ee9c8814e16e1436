#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "daavm/models/ergm/setup.hpp"

// Where a model's normalising constant is known. With the coefficients of its dependent terms at
// zero, it is a product over the dyads.

namespace daavm::detail::ergm {

/// The free dyads at each node, and the edges among them, as a sender and as a receiver.
struct FreeDyads {
  std::vector<double> dyads;
  std::vector<double> edges;

  FreeDyads(const Setup& model, Direction way) {
    const Graph& graph = model.unknown.completion;
    const auto is_free = [&](Node node, Node other) {
      const bool sends = graph.directed() ? way == Direction::out : node < other;
      return sends ? model.space.is_free(node, other) : model.space.is_free(other, node);
    };
    for (Node node = 0; node < graph.nodes(); ++node) {
      const NodeRange ranks = model.blocks.partners[model.blocks.rank[node]];
      dyads.push_back(ranks.end - ranks.begin - (model.space.first_mode > 0 ? 0 : 1));
      edges.push_back(static_cast<double>(std::ranges::count_if(
          graph.neighbours(node, way), [&](Node other) { return is_free(node, other); })));
      for (Node rank = ranks.begin; model.space.frozen && rank < ranks.end; ++rank) {
        const Node other = model.blocks.order[rank];
        if (other != node && !is_free(node, other)) --dyads.back();
      }
    }
  }
};

inline double log_choose(double all, double chosen) {
  double sum = 0;
  for (int taken = 0; taken < chosen; ++taken) sum += std::log((all - taken) / (taken + 1));
  return sum;
}

/// The log of the number of graphs with these edges, or these degrees on one side.
inline std::optional<double> log_graph_count(const Setup& model) {
  const SampleSpace& space = model.space;
  const bool bounds_matter =
      (!space.fixes_out && !space.out.most.empty()) || (!space.fixes_in && !space.in.most.empty());
  if (bounds_matter || (space.fixes_out && space.fixes_in)) return std::nullopt;
  const Graph& graph = model.network.graph();
  const FreeDyads own(model, space.fixes_in ? Direction::in : Direction::out);
  const auto [begin, end] =
      nodes_at(space.fixes_in ? Ends::receiver : Ends::sender, space.first_mode, graph.nodes());
  double by_node = 0;
  double dyads = 0;
  double edges = 0;
  for (Node node = begin; node < end; ++node) {
    by_node += log_choose(own.dyads[node], own.edges[node]);
    dyads += own.dyads[node];
    edges += own.edges[node];
  }
  const double ends = graph.directed() || space.first_mode > 0 ? 1 : 2;
  return space.fixes_out || space.fixes_in ? by_node : log_choose(dyads / ends, edges / ends);
}

/// The log of the highest chance of a tie at which independent ties, among all dyads or only the
/// unknown ones, pass some upper bound with a chance below `risk`. Nothing if there is a lower one.
inline std::optional<double> safe_log_chance(const Setup& model, double risk) {
  const Graph& graph = model.unknown.completion;
  double safe = 0;
  for (const Direction way : {Direction::out, Direction::in}) {
    const DegreeBounds& bounds = way == Direction::out ? model.space.out : model.space.in;
    if (bounds.most.empty()) continue;
    if (std::ranges::max(bounds.least) > 0) return std::nullopt;
    const FreeDyads own(model, way);
    std::vector<double> unknown(bounds.most.size());
    for (const auto& [from, to] : model.unknown.dyads) {
      if (way == Direction::out || !graph.directed()) ++unknown[from];
      if (way == Direction::in || !graph.directed()) ++unknown[to];
    }
    const auto allow = [&](double dyads, double too_many) {
      if (too_many > dyads) return;
      const double log_share = std::log(risk / 2 / graph.nodes());
      safe = std::min(safe, (log_share - log_choose(dyads, too_many)) / too_many);
    };
    for (Node node = 0; node < graph.nodes(); ++node) {
      const double room = bounds.most[node] - graph.degree(node, way);
      allow(own.dyads[node], room + own.edges[node] + 1);
      allow(unknown[node], room + 1);
    }
  }
  return safe;
}

/// A formula's dyad-independent terms, or only those that read no attribute, with its offsets.
struct IndependentPart {
  TermList terms;
  CoefficientLayout layout;
  std::vector<Index> parameters;  ///< In the whole model.

  IndependentPart(const Setup& model, bool with_attributes) {
    const std::vector<Slope> slopes = model.layout.slopes(model.layout.origin());
    for (const TermList::Entry& entry : model.terms.entries()) {
      const TermShape& shape = entry.term->shape();
      const bool is_offset = slopes[entry.first].parameter < 0;
      const bool is_plain = shape.key.empty() && shape.tabulated;
      if (!is_offset && !(shape.independent && (is_plain || with_attributes))) continue;
      terms.add(entry.term);
      for (int statistic = entry.first; statistic < entry.first + entry.size; ++statistic) {
        if (!is_offset) {
          layout.free.push_back(static_cast<int>(layout.fixed.size()));
          parameters.push_back(slopes[statistic].parameter);
        }
        layout.fixed.push_back(model.layout.fixed[statistic]);
      }
    }
  }
};

/// The fit of that part. Under upper bounds it is made so sparse that they almost never bind, which
/// leaves an error below `bound_risk` in each logarithm.
inline std::optional<KnownConstant> independent_fit(const Setup& model, bool with_attributes) {
  constexpr double bound_risk = 1e-3;
  const IndependentPart part(model, with_attributes);
  if (!part.terms.independent()) return std::nullopt;
  SampleSpace unbounded = model.space;
  unbounded.out = unbounded.in = {};
  const Graph& graph = model.unknown.completion;
  const PseudoLikelihood all(DyadGrouper(part.terms, graph, unbounded).run(), part.layout);
  if (!all.groups().exact) return std::nullopt;
  const PseudoLikelihood seen =
      model.unknown.dyads.empty()
          ? all
          : PseudoLikelihood(DyadGrouper(part.terms, graph, unbounded, model.unknown.rows).run(),
                             part.layout);
  Vector mode = seen.mode();
  if (model.space.is_bounded()) {
    const std::optional<double> safe = safe_log_chance(model, bound_risk);
    if (!safe || mode.size() == 0) return std::nullopt;
    const double highest = all.highest_log_odds(mode);
    const double unit = all.highest_log_odds(mode + Vector::Unit(mode.size(), 0)) - highest;
    if (*safe < 0 && unit > 0) mode[0] -= std::max(0.0, highest - *safe) / unit;
  }

  std::vector<double> coefficients;
  std::vector<double> sums;
  Changes space;
  part.layout.fill(mode, coefficients);
  part.terms.count(graph, sums, space);
  KnownConstant known{Vector::Zero(std::ssize(model.free)), -all.value(mode)};
  for (std::size_t at = 0; at < sums.size(); ++at) known.log_z += coefficients[at] * sums[at];
  known.log_z_seen = known.log_z + seen.value(mode);
  for (Index at = 0; at < mode.size(); ++at) known.theta[part.parameters[at]] = mode[at];
  return known;
}

inline std::optional<KnownConstant> known_point(const Setup& model, const Vector& centre) {
  std::optional<KnownConstant> known;
  if (model.space.fixes_edges) {
    const std::optional<double> graphs = log_graph_count(model);
    if (graphs && model.offsets.empty()) known = {Vector::Zero(std::ssize(model.free)), *graphs};
  } else {
    if (!model.space.is_bounded()) known = independent_fit(model, true);
    if (!known) known = independent_fit(model, false);
  }
  if (!known) return known;
  for (const Curve& curve : model.curves) {
    known->theta[curve.parameter + 1] = centre[curve.parameter + 1];
  }
  return known;
}

}  // namespace daavm::detail::ergm
