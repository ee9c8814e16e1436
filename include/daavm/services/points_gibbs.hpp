#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include "daavm/io/csv.hpp"
#include "daavm/services/model_problem.hpp"
#include "daavm/services/points_explosion.hpp"
#include "daavm/services/points_maps.hpp"
#include "daavm/services/points_models.hpp"
#include "daavm/services/points_storage.hpp"

namespace daavm::detail::services {

/// A pattern with a trend, types, an edge correction, or an interaction that needs a
/// `GibbsProcess`.
class GibbsProblem final : public ModelProblem<GibbsProcess> {
 public:
  GibbsProblem(PointsData data, PointsSettings settings, Verb verb, Simd simd)
      : ModelProblem(gibbs_process(data, settings, simd), verb),
        data_(std::move(data)),
        settings_(std::move(settings)) {}

  [[nodiscard]] Prior default_prior() const override { return model().default_prior(); }
  [[nodiscard]] std::vector<Warning> notices() const override { return model().notices(); }

  [[nodiscard]] Fit fit(const Prior& prior, const RunOptions& run,
                        const MethodOptions& method) const override {
    if (settings_.model == PointModel::strauss_hard) refuse_explosion(model(), prior, run);
    return ModelProblem::fit(prior, run, method);
  }

  [[nodiscard]] Inspection inspect(const std::optional<Numbers>& theta,
                                   Rng& /*rng*/) const override {
    Inspection found{facts(), model().count_names(),
                     numbers_of(model().counts(model().observed()))};
    add_estimates(found, theta);
    return found;
  }

  [[nodiscard]] Simulation simulate(const Numbers& values,
                                    std::optional<int> inner) const override {
    const auto y = std::make_shared<MarkedPattern>(model().observed());
    return {model().count_names(),
            [this, y, theta = theta_of(values), inner, cycles = settling_cycles,
             space = GibbsProcess::scratch()](Rng& rng) mutable {
              model().advance(*y, theta, inner.value_or(std::exchange(cycles, cycles_between)), rng,
                              space);
              return numbers_of(model().counts(*y));
            },
            [this, y](std::ostream& out) { save(*y, out); }};
  }

  [[nodiscard]] ModelCheck check(const Fit& fit, const SetupOptions& setup,
                                 bool with_figures) const override {
    const GibbsSetting& all = model().setting();
    const Matrix draws = fit.draws();
    // Log beta and the coefficients lie along a ridge, and so do their means, but not beta's.
    Vector centre = Vector::Zero(draws.cols());
    for (Index k = 0; k < all.first_order(); ++k) {
      const bool is_beta = k < all.activities();
      for (const double value : draws.col(k)) centre[k] += is_beta ? std::log(value) : value;
      centre[k] /= static_cast<double>(draws.rows());
      if (is_beta) centre[k] = std::exp(centre[k]);
    }
    // Without an interaction the rings reach to three times the points' spacing.
    const double spacing = std::sqrt(all.window.area() / static_cast<double>(all.observed.size()));
    const bool is_poisson = model().is_tractable();
    ModelCheck result = check_pattern_curves(
        model(),
        rings_for(settings_.model, all.window, is_poisson ? spacing : all.arena.reach.range),
        all.coefficients(centre), draws,
        is_poisson ? settling_cycles : std::max(fit.inner.cycles, fit.inner.advised), setup,
        with_figures);
    result.facts = facts();
    if (with_figures) result.data = {marked_figure(all)};
    if (with_figures && !all.trend.is_constant()) result.data.push_back(trend_map(all, centre));
    return result;
  }

  void store(Archive& archive) const override { store_points(archive, data_, settings_); }

 private:
  [[nodiscard]] std::vector<Fact> facts() const {
    const GibbsSetting& all = model().setting();
    std::vector<Fact> known{{"model", name_of(settings_.model)},
                            {"points", static_cast<double>(all.observed.size())},
                            {"window_area", all.window.area()}};
    if (!settings_.trend.empty()) known.push_back({"trend", settings_.trend});
    if (!all.types.empty()) known.push_back({"types", all.types});
    for (const auto& [name, edge] : point_edges()) {
      if (edge == all.edge) known.push_back({"edge", name});
    }
    if (all.edge == EdgeCorrection::border) {
      known.push_back({"border", all.coupling.influence});
      known.push_back({"border_points", static_cast<double>(all.fixed_points)});
    }
    return known;
  }

  void save(const MarkedPattern& y, std::ostream& out) const {
    const std::vector<std::string>& types = model().types();
    out << "x,y" << (types.empty() ? "" : ',' + csv_cell(data_.mark_column)) << '\n';
    for (std::size_t i = 0; i < y.size(); ++i) {
      out << csv_number(y.points[i].x) << ',' << csv_number(y.points[i].y);
      if (!types.empty()) out << ',' << csv_cell(types[static_cast<std::size_t>(y.type(i))]);
      out << '\n';
    }
  }

  PointsData data_;
  PointsSettings settings_;
};

}  // namespace daavm::detail::services
