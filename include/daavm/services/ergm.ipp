#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/io/expression.hpp"
#include "daavm/services/ergm.hpp"
#include "daavm/services/ergm_problem.hpp"
#include "daavm/services/parameters.hpp"

namespace daavm::detail::services {

/// A comma may follow the last.
inline std::vector<double> parse_offsets(std::string_view text) {
  std::vector<std::string_view> pieces = split_at_commas(text);
  if (pieces.back().empty()) pieces.pop_back();
  std::vector<double> values;
  for (const std::string_view piece : pieces) {
    const std::string word = to_lower(trim(piece));
    values.push_back(word == "-inf" ? -std::numeric_limits<double>::infinity() : real_value(word));
  }
  return values;
}

DAAVM_INLINE void ErgmSettings::declare(Options& options, Verb verb) {
  options.add("formula", "TERMS", formula, "Such as 'edges + nodematch(\"Grade\")'").required();
  options.custom(
      "offset_coef", "A,B", "The coefficients of the statistics inside offset()",
      [this](const std::string& text) { model.offset_coefficients = parse_offsets(text); });
  options.add("constraints", "TERMS", model.constraints,
              "What every network must keep, such as 'bd(maxout=5) + blockdiag(\"class\")'");
  options.add(
      "bipartite", "COLUMN", bipartite,
      "The node attribute whose two levels are the modes; the first sorted is the first mode");
  options.choice("missing", missing,
                 {{"error", MissingTies::error}, {"unknown", MissingTies::unknown}},
                 "What an NA dyad is: an error, or an unknown tie that is sampled with theta");
  options.add("nonrespondents", "COLUMN", nonrespondents,
              "The node attribute that is TRUE or 1 for those whose ties are all unknown");
  options.add("max_two_paths", "N", model.max_two_paths,
              "A simulated network with more pairs of adjacent edges is given up");
  if (verb == Verb::fit) {
    options.add("gof", "N", gof_networks,
                "Print the goodness of fit, from N simulated networks. The report has it anyway");
  }
}

DAAVM_INLINE void ErgmSettings::check() const {
  constexpr int most_networks = 100'000;
  if (gof_networks < 0 || gof_networks > most_networks) {
    throw InputError("option `gof` must lie between 0 and " + std::to_string(most_networks));
  }
  [[maybe_unused]] const Formula parsed{formula};
  if (!trim(model.constraints).empty()) parse_expression(model.constraints, "constraints");
}

inline std::vector<Node> marked_nodes(const Network& network, const std::string& attribute) {
  const Node nodes = network.graph().nodes();
  const ergm::Value& marks = ergm::NetworkAccess::attribute(network, attribute, {0, nodes});
  std::vector<Node> marked;
  for (Node node = 0; node < nodes; ++node) {
    const std::string mark = to_lower(marks.label(node));
    if (mark == "true" || mark == "1" || mark == "yes") {
      marked.push_back(node);
    } else if (mark != "false" && mark != "0" && mark != "no") {
      throw InputError(ergm::NetworkAccess::describe(network, node) + " has " +
                       in_quotes(marks.label(node)) + " for " + in_quotes(attribute) +
                       ", but option `nonrespondents` needs TRUE or FALSE, 1 or 0, or yes or no");
    }
  }
  return marked;
}

inline Network as_studied(Network network, const ErgmSettings& settings) {
  if (!settings.bipartite.empty()) network = network.two_mode(settings.bipartite);
  if (!network.unknown_ties().empty() && settings.missing == MissingTies::error) {
    const auto [from, to] = network.unknown_ties().front();
    throw InputError("the dyad " + network.label(from) + "-" + network.label(to) +
                     " is NA; to take it as not observed, use option `missing` unknown");
  }
  if (!settings.nonrespondents.empty()) {
    network.add_nonrespondents(marked_nodes(network, settings.nonrespondents),
                               ergm::block_groups(settings.model.constraints, network));
  }
  return network;
}

template <std::derived_from<ergm::ModelCore> M>
std::unique_ptr<Problem> problem_of(ergm::ModelCore core, const ErgmSettings& settings, Verb verb) {
  if (core.network().unknown_ties().empty()) {
    return std::make_unique<ErgmProblem<M>>(M{std::move(core), false}, settings, verb);
  }
  using Partial = WithUnknownTies<M>;
  return std::make_unique<ErgmProblem<Partial>>(Partial{std::move(core)}, settings, verb);
}

DAAVM_INLINE std::unique_ptr<Problem> ergm_problem(Network network, const ErgmSettings& settings,
                                                   Verb verb, Simd simd) {
  settings.check();
  ErgmSettings own = settings;
  own.model.simd = simd;
  if (verb == Verb::simulate) {
    // One who asks for draws may want a dense network, and will wait longer for it.
    constexpr std::int64_t patient_two_paths = 15'000'000;
    own.model.simulation_only = true;
    own.model.max_two_paths = own.model.max_two_paths.value_or(
        std::max(patient_two_paths, ergm::default_max_two_paths(network.graph())));
  }
  ergm::ModelCore core{as_studied(std::move(network), own), Formula{own.formula}, own.model,
                       verb == Verb::fit};
  return ergm::ModelAccess::layout(core).curves.empty()
             ? problem_of<Ergm>(std::move(core), own, verb)
             : problem_of<CurvedErgm>(std::move(core), own, verb);
}

DAAVM_INLINE std::unique_ptr<Problem> restore_ergm(Archive& archive) {
  ErgmSettings settings{.missing = MissingTies::unknown};
  transfer(archive, settings);
  return ergm_problem(restore_network(archive), settings);
}

}  // namespace daavm::detail::services
