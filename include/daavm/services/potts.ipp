#pragma once

#include <optional>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/models/potts.hpp"
#include "daavm/services/model_problem.hpp"
#include "daavm/services/potts.hpp"
#include "daavm/services/potts_figures.hpp"
#include "daavm/services/potts_storage.hpp"

namespace daavm::detail::services {

class PottsProblem final : public ModelProblem<Potts> {
 public:
  PottsProblem(PottsData data, const PottsSettings& settings, Verb verb)
      : ModelProblem(Potts{std::move(data.lattice), settings.model}, verb),
        settings_(settings),
        labels_(std::move(data.labels)),
        is_blank_(data.is_blank) {
    if (!labels_.empty()) return;
    for (int color = 1; color <= settings.model.colors; ++color)
      labels_.push_back(std::to_string(color));
  }

  [[nodiscard]] Prior default_prior() const override { return Potts::default_prior(); }

  [[nodiscard]] Inspection inspect(const std::optional<Numbers>& theta,
                                   Rng& /*rng*/) const override {
    const Lattice& x = model().observed();
    double holes = 0;
    for (Index row = 0; row < x.rows(); ++row) {
      for (Index column = 0; column < x.columns(); ++column)
        holes += x(row, column) == Lattice::hole ? 1 : 0;
    }
    Inspection found{.facts = {{"rows", static_cast<double>(x.rows())},
                               {"columns", static_cast<double>(x.columns())},
                               {"holes", holes},
                               {"labels", labels_},
                               {"neighbour_pairs", static_cast<double>(model().neighbour_pairs())},
                               {"critical_theta", model().critical_theta()}},
                     .statistic_names = parameter_names(),
                     .statistics = {model().statistics(x)[0]}};
    add_estimates(found, theta);
    return found;
  }

  [[nodiscard]] Simulation simulate(const Numbers& values,
                                    std::optional<int> inner) const override {
    const Vector theta = theta_of(values);
    struct State {
      Lattice y;
      Potts::Scratch scratch;
      bool is_blank;
    };
    const auto state =
        std::make_shared<State>(State{model().observed(), model().scratch(), is_blank_});
    const auto next = [=, this](Rng& rng) -> Numbers {
      if (std::exchange(state->is_blank, false)) {
        // With many colours a lattice is slow to cross between order and disorder, so it starts on
        // theta's side.
        if (theta[0] < model().critical_theta())
          model().advance(state->y, Vector::Zero(1), 1, rng, state->scratch);
        model().advance(state->y, theta, settling_cycles, rng, state->scratch);
      }
      model().advance(state->y, theta, inner.value_or(default_inner), rng, state->scratch);
      return {model().statistics(state->y)[0]};
    };
    return {Potts::parameter_names(), next,
            [=, this](std::ostream& out) { write_lattice(out, state->y, labels_); }};
  }

  [[nodiscard]] ModelCheck check(const Fit& fit, const SetupOptions& setup,
                                 bool with_figures) const override {
    ModelCheck result{.facts = {{"critical_theta", model().critical_theta()}}};
    if (with_figures) {
      result.data = {lattice_figure("The lattice", model().observed(), labels_)};
      result.checks = potts_checks(model(), labels_, fit, setup);
    }
    return result;
  }

  void store(Archive& archive) const override {
    archive.put<std::string>("family", "potts");
    PottsSettings settings = settings_;
    transfer(archive, settings.model);
    store_lattice(archive, model().observed());
    archive.put("labels", labels_);
  }

 private:
  static constexpr int default_inner = 50;
  static constexpr int settling_cycles = 200;

  PottsSettings settings_;
  std::vector<std::string> labels_;
  bool is_blank_;
};

DAAVM_INLINE void PottsSettings::declare(Options& options, Verb /*verb*/) {
  options
      .custom("colors", "Q", "The number of colours, 2 to 255, unused ones included",
              [this](const std::string& text) {
                model.colors = static_cast<int>(whole_value(text, 2, Lattice::max_colors));
              })
      .required();
  options.choice("boundary", model.boundary, {{"free", Boundary::free}, {"torus", Boundary::torus}},
                 "On a torus, opposite edges are neighbours");
  options.choice("kernel", model.kernel,
                 {{"auto", PottsKernel::automatic},
                  {"gibbs", PottsKernel::gibbs},
                  {"sw", PottsKernel::swendsen_wang}},
                 "The inner sampler; auto adds Swendsen-Wang to Gibbs near the critical value");
}

DAAVM_INLINE std::unique_ptr<Problem> potts_problem(PottsData data, const PottsSettings& settings,
                                                    Verb verb, Simd simd) {
  PottsSettings own = settings;
  own.model.simd = simd;
  return std::make_unique<PottsProblem>(std::move(data), own, verb);
}

DAAVM_INLINE std::unique_ptr<Problem> restore_potts(Archive& archive) {
  PottsSettings settings;
  transfer(archive, settings.model);
  return potts_problem({restore_lattice(archive), archive.get<std::vector<std::string>>("labels")},
                       settings);
}

}  // namespace daavm::detail::services
