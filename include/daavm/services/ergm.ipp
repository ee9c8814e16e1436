#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/models/ergm.hpp"
#include "daavm/models/ergm/dyad_groups.hpp"
#include "daavm/services/ergm.hpp"
#include "daavm/services/ergm_figures.hpp"
#include "daavm/services/ergm_storage.hpp"
#include "daavm/services/model_problem.hpp"
#include "daavm/services/parameters.hpp"

namespace daavm::detail::services {

class ErgmProblem final : public ModelProblem<Ergm> {
 public:
  ErgmProblem(Network network, const ErgmSettings& settings, Verb verb)
      : ModelProblem(Ergm{std::move(network), Formula{settings.formula}, settings.model}, verb),
        settings_(settings) {}

  [[nodiscard]] Prior default_prior() const override { return model().default_prior(); }

  [[nodiscard]] std::vector<Warning> notices() const override {
    if (verb() != Verb::inspect || model().pseudo_likelihood().groups().exact) return {};
    return {{"sampled_mple",
             "there are too many kinds of dyad to count each, so the MPLE is from a "
             "sample of the empty ones; a fit uses it only as its start"}};
  }

  [[nodiscard]] Inspection inspect(const std::optional<Numbers>& theta,
                                   Rng& /*rng*/) const override {
    Inspection found{facts(), parameter_names(),
                     numbers_of(model().statistics(model().observed()))};
    add_estimates(found, theta);
    return found;
  }

  [[nodiscard]] Simulation simulate(const Numbers& values,
                                    std::optional<int> inner) const override {
    const Vector theta = theta_of(values);
    const auto y = std::make_shared<Ergm::Data>(model().observed());
    const auto space = std::make_shared<Ergm::Scratch>(model().scratch());
    const auto next = [=, this](Rng& rng) {
      try {
        model().advance(*y, theta, inner.value_or(default_inner), rng, *space);
      } catch (const RunawayError& error) {
        throw InputError(std::string(error.what()) +
                         "; to go on anyway, raise option `max_two_paths`");
      }
      return numbers_of(model().statistics(*y));
    };
    return {parameter_names(), next,
            [=, this](std::ostream& out) { write_edge_list(out, y->graph(), model().network()); }};
  }

  [[nodiscard]] ModelCheck check(const Fit& fit, const SetupOptions& setup,
                                 bool with_figures) const override {
    ModelCheck result{.facts = facts()};
    if (with_figures) result.data = network_drawing(model().observed().graph());
    if (!with_figures && settings_.gof_networks == 0) return result;
    const int networks = settings_.gof_networks > 0 ? settings_.gof_networks : default_gof_networks;
    for (const NetworkDistribution& distribution :
         goodness_of_fit(model(), fit.draws(), 2 * fit.inner.cycles, networks, setup)) {
      if (distribution.simulated.rows() == 0) continue;
      const NumberTable table = fit_table(distribution);
      if (settings_.gof_networks > 0) result.tables.push_back(table);
      if (with_figures) result.checks.push_back(fit_figure(distribution, table));
    }
    return result;
  }

  void store(Archive& archive) const override {
    archive.put<std::string>("family", "ergm");
    ErgmSettings settings = settings_;
    transfer(archive, settings);
    store_network(archive, model().network(), settings.formula);
  }

 private:
  static constexpr int default_inner = 10;
  static constexpr int default_gof_networks = 100;

  [[nodiscard]] std::vector<Fact> facts() const {
    const Graph& graph = model().observed().graph();
    double isolates = 0;
    for (Node node = 0; node < graph.nodes(); ++node) isolates += graph.degree(node) == 0 ? 1 : 0;
    return {{"nodes", static_cast<double>(graph.nodes())},
            {"edges", static_cast<double>(graph.edge_count())},
            {"isolates", isolates},
            {"directed", graph.directed()},
            {"exact_likelihood", model().is_tractable()}};
  }

  ErgmSettings settings_;
};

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
  return std::make_unique<ErgmProblem>(std::move(network), own, verb);
}

DAAVM_INLINE std::unique_ptr<Problem> restore_ergm(Archive& archive) {
  ErgmSettings settings;
  transfer(archive, settings);
  return ergm_problem(restore_network(archive), settings);
}

}  // namespace daavm::detail::services
