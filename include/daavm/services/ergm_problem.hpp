#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/ergm.hpp"
#include "daavm/models/ergm/dyad_groups.hpp"
#include "daavm/services/ergm_figures.hpp"
#include "daavm/services/ergm_inspection.hpp"
#include "daavm/services/ergm_storage.hpp"
#include "daavm/services/model_problem.hpp"

namespace daavm::detail::services {

/// A curve's statistic is its geometrically weighted one, at theta's decay.
inline Simulation network_simulation(const ergm::ModelCore& model, const Vector& theta, int inner) {
  ergm::ModelAccess::layout(model).check(theta);
  const auto without_decays = [curves = ergm::ModelAccess::layout(model).curves](auto values) {
    for (Index gone = 0; const ergm::Curve& curve : curves) {
      values.erase(values.begin() + curve.parameter + 1 - gone++);
    }
    return values;
  };
  const auto y = std::make_shared<ergm::ModelCore::Data>(model.observed());
  const auto space = std::make_shared<ergm::ModelCore::Scratch>(model.scratch());
  const auto next = [=, &model](Rng& rng) {
    try {
      model.advance(*y, theta, inner, rng, *space);
    } catch (const RunawayError& error) {
      throw InputError(std::string(error.what()) +
                       "; to go on anyway, raise option `max_two_paths`");
    }
    return without_decays(numbers_of(ergm::ModelAccess::score(model, *y, theta)));
  };
  return {without_decays(model.parameter_names()), next, [=, &model](std::ostream& out) {
            ergm::write_as_read(out, y->graph(), model.network());
          }};
}

inline LongTable tie_table(const ergm::ModelCore& model, const Fit& fit,
                           const SetupOptions& setup) {
  constexpr int most_draws = 1000;
  std::vector<std::string> senders;
  std::vector<std::string> receivers;
  for (const auto& [from, to] : model.network().unknown_ties()) {
    senders.push_back(model.network().label(from));
    receivers.push_back(model.network().label(to));
  }
  return {"tie_probabilities",
          {{"from", std::move(senders)},
           {"to", std::move(receivers)},
           {"probability",
            tie_probabilities(model, fit.draws(), fit.inner.cycles, most_draws, setup)}}};
}

inline ModelCheck network_check(const ergm::ModelCore& model, const Fit& fit, int gof_networks,
                                const SetupOptions& setup, bool with_figures) {
  constexpr int default_gof_networks = 100;
  ModelCheck result{.facts = network_facts(model)};
  if (with_figures) result.data = network_drawing(model.network().graph());
  if (with_figures && !model.network().unknown_ties().empty()) {
    result.long_tables.push_back(tie_table(model, fit, setup));
  }
  if (!with_figures && gof_networks == 0) return result;
  for (const NetworkDistribution& distribution :
       goodness_of_fit(model, fit.draws(), 2 * fit.inner.cycles,
                       gof_networks > 0 ? gof_networks : default_gof_networks, setup)) {
    if (distribution.simulated.rows() == 0) continue;
    const NumberTable table = fit_table(distribution);
    if (gof_networks > 0) result.tables.push_back(table);
    if (with_figures) result.checks.push_back(fit_figure(distribution, table));
  }
  return result;
}

inline std::vector<Warning> network_notices(const ergm::ModelCore& model, Verb verb) {
  std::vector<Warning> notices;
  if (verb == Verb::inspect && !model.pseudo_likelihood().groups().exact) {
    notices.push_back({"sampled_mple",
                       "there are too many kinds of dyad to count each, so the MPLE is from a "
                       "sample of the empty ones; a fit uses it only as its start"});
  }
  if (verb == Verb::fit && !ergm::ModelAccess::layout(model).curves.empty()) {
    notices.push_back({"estimated_decay",
                       "as in statnet, a decay is estimated unless its term has fixed=TRUE, and a "
                       "value given without that is ignored"});
  }
  return notices;
}

template <std::derived_from<ergm::ModelCore> M>
class ErgmProblem final : public ModelProblem<M> {
 public:
  ErgmProblem(M built, ErgmSettings settings, Verb use)
      : ModelProblem<M>(std::move(built), use), settings_(std::move(settings)) {}

  [[nodiscard]] Prior default_prior() const override { return this->model().default_prior(); }

  [[nodiscard]] std::vector<Warning> notices() const override {
    return network_notices(this->model(), this->verb());
  }

  [[nodiscard]] Inspection inspect(const std::optional<Numbers>& theta,
                                   Rng& /*rng*/) const override {
    const ergm::ModelCore& core = this->model();
    Inspection found{network_facts(core)};
    ergm::ModelAccess::list_statistics(core, found.statistic_names, found.statistics);
    if (theta) found.log_h = core.log_h(core.observed(), this->theta_of(*theta));
    add_mple(core, found);
    return found;
  }

  [[nodiscard]] Simulation simulate(const Numbers& values,
                                    std::optional<int> inner) const override {
    constexpr int default_inner = 10;
    return network_simulation(this->model(), this->theta_of(values), inner.value_or(default_inner));
  }

  [[nodiscard]] ModelCheck check(const Fit& fit, const SetupOptions& setup,
                                 bool with_figures) const override {
    return network_check(this->model(), fit, settings_.gof_networks, setup, with_figures);
  }

  void store(Archive& archive) const override {
    archive.put<std::string>("family", "ergm");
    ErgmSettings settings = settings_;
    transfer(archive, settings);
    store_network(archive, this->model().network(), settings.formula + settings.model.constraints);
  }

 private:
  ErgmSettings settings_;
};

}  // namespace daavm::detail::services
