#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "daavm/estimators/newton.hpp"
#include "daavm/models/ergm/finite_part.hpp"
#include "daavm/models/ergm/model.hpp"
#include "daavm/services/numbers.hpp"
#include "daavm/services/results.hpp"

// What `inspect` says of a network and a formula.

namespace daavm::detail::services {

inline std::vector<Fact> network_facts(const ergm::ModelCore& model) {
  const Network& network = model.network();
  const Graph& graph = network.graph();
  double isolates = 0;
  for (Node node = 0; node < graph.nodes(); ++node) isolates += graph.degree(node) == 0 ? 1 : 0;
  std::vector<Fact> facts{{"nodes", static_cast<double>(graph.nodes())},
                          {"edges", static_cast<double>(graph.edge_count())},
                          {"isolates", isolates},
                          {"directed", graph.directed()},
                          {"exact_likelihood", ergm::ModelAccess::is_tractable(model)}};
  if (network.first_mode() > 0) {
    facts.push_back({"first_mode_nodes", static_cast<double>(network.first_mode())});
  }
  if (!network.unknown_ties().empty()) {
    facts.push_back({"unknown_ties", static_cast<double>(network.unknown_ties().size())});
  }
  return facts;
}

inline std::optional<Vector> maximum_of(const ergm::PseudoLikelihood& objective) {
  const Vector start = objective.start();
  if (start.size() == 0) return std::nullopt;
  std::vector<Interval> ranges(objective.layout().free.size());
  for (const ergm::Curve& curve : objective.layout().curves) ranges[curve.parameter + 1].low = 0;
  const SearchSpace space{Coordinates{ranges}};
  const Maximum found = maximise(in_free_coordinates(objective_view(objective), space), space,
                                 space.coordinates().to_free(start));
  if (!found.exists) return std::nullopt;
  return space.coordinates().from_free(found.free);
}

/// As in R, a statistic at its extreme has an infinite estimate, one that follows from the others
/// has none, and the rest are fitted. JSON has no infinity, so facts name those.
inline void add_mple(const ergm::ModelCore& model, Inspection& found) {
  const ergm::PseudoLikelihood& whole = model.pseudo_likelihood();
  if (!whole.layout().curves.empty()) {
    if (const std::optional<Vector> theta = maximum_of(whole)) found.mple = numbers_of(*theta);
    return;
  }
  ergm::FinitePart part = ergm::finite_part(whole);
  const std::vector<std::string> names = model.parameter_names();
  for (const double limit : {-infinity, infinity}) {
    std::vector<std::string> at_limit;
    for (Index at = 0; at < part.limits.size(); ++at) {
      if (part.limits[at] == limit) at_limit.push_back(names[at]);
    }
    if (at_limit.empty()) continue;
    found.facts.push_back({limit < 0 ? "mple_minus_infinity" : "mple_plus_infinity", at_limit});
  }
  if (const std::optional<Vector> theta = maximum_of(part.rest)) {
    for (Index at = 0; at < theta->size(); ++at) part.limits[part.parameters[at]] = (*theta)[at];
    found.mple = numbers_of(part.limits);
  }
}

}  // namespace daavm::detail::services
