#pragma once

#include <algorithm>
#include <ostream>
#include <string>
#include <string_view>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/io/csv.hpp"
#include "daavm/services/model_problem.hpp"
#include "daavm/services/parameters.hpp"
#include "daavm/services/points.hpp"
#include "daavm/services/points_explosion.hpp"
#include "daavm/services/points_figures.hpp"
#include "daavm/services/points_gibbs.hpp"
#include "daavm/services/points_models.hpp"
#include "daavm/services/points_storage.hpp"

namespace daavm::detail::services {

class PointsProblem final : public ModelProblem<PointProcess> {
 public:
  PointsProblem(PointProcess process, const PointsSettings& settings, Verb verb)
      : ModelProblem(std::move(process), verb), settings_(settings) {}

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
    const auto y = std::make_shared<PointPattern>(model().observed());
    return {model().count_names(),
            [this, y, theta = theta_of(values), inner, cycles = settling_cycles,
             space = PointProcess::scratch()](Rng& rng) mutable {
              model().advance(*y, theta, inner.value_or(std::exchange(cycles, cycles_between)), rng,
                              space);
              return numbers_of(model().counts(*y));
            },
            [y](std::ostream& out) {
              out << "x,y\n";
              for (const Point& p : *y) {
                out << csv_number(p.x) << ',' << csv_number(p.y) << '\n';
              }
            }};
  }

  [[nodiscard]] ModelCheck check(const Fit& fit, const SetupOptions& setup,
                                 bool with_figures) const override {
    const PairCorrelationCheck found = check_pair_correlation(
        model(), rings_for(settings_.model, model().window(), model().range()), fit.draws(),
        std::max(fit.inner.cycles, fit.inner.advised), setup);
    ModelCheck result{.facts = facts(),
                      .tables = {correlation_table(found)},
                      .remarks = {correlation_remark(found)}};
    if (with_figures) {
      result.data = {pattern_figure(model().window(), model().observed())};
      result.checks = {correlation_figure(found)};
    }
    return result;
  }

  void store(Archive& archive) const override {
    store_points(archive, {model().observed(), model().window()}, settings_);
  }

 private:
  [[nodiscard]] std::vector<Fact> facts() const {
    return {{"model", name_of(settings_.model)},
            {"points", static_cast<double>(model().observed().size())},
            {"window_area", model().window().area()}};
  }

  PointsSettings settings_;
};

DAAVM_INLINE void PointsSettings::declare(Options& options, Verb /*verb*/) {
  options.choice("model", model, point_models(), "The interaction between points").required();
  options.custom("radius", "R",
                 "Strauss and Geyer: points this near are close. Area: the discs' radius. Strauss "
                 "takes a list too: of steps, or with types one for each pair of them",
                 [this](const std::string& text) {
                   radius.reset();
                   radii.clear();
                   if (text.find(',') == std::string::npos) return assign(radius, text);
                   for (const std::string_view piece : split_at_commas(text)) {
                     radii.push_back(real_value(std::string(trim(piece))));
                   }
                 });
  options.add("hard_core", "H", hard_core,
              "No two points lie this near: hard-core, strauss-hard, and attraction-repulsion "
              "(default 0)");
  options.add("range", "D", range,
              "Attraction-repulsion: no interaction beyond this distance (default 100)");
  options.add("cap", "C", cap,
              "Attraction-repulsion: the most that a point's log interaction can be (default 1.2)");
  options.add("saturation", "S", saturation, "Geyer: the most neighbours that count for a point");
  options.add("trend", "FORMULA", trend,
              "The log intensity, in x, y and the covariates, such as '~x + y + elev'");
  options.choice("edge", edge, point_edges(),
                 "Leave the edge as it is, condition on the points near it, or wrap a rectangle");
  options.custom("types", "A,B", "All the points' types, in order (default: the data's, sorted)",
                 [this](const std::string& text) {
                   types.clear();
                   for (const std::string_view piece : split_at_commas(text)) {
                     types.emplace_back(trim(piece));
                   }
                 });
}

DAAVM_INLINE std::unique_ptr<Problem> points_problem(PointsData data,
                                                     const PointsSettings& settings, Verb verb,
                                                     Simd simd) {
  if (verb == Verb::fit && data.points.empty()) {
    throw InputError(data.source.file + (data.source.file.empty() ? "there are " : ": ") +
                     "no points");
  }
  if (needs_gibbs_process(data, settings)) {
    return std::make_unique<GibbsProblem>(std::move(data), settings, verb, simd);
  }
  return std::make_unique<PointsProblem>(point_process(data, settings, simd), settings, verb);
}

DAAVM_INLINE std::unique_ptr<Problem> restore_points(Archive& archive) {
  PointsSettings settings;
  transfer(archive, settings);
  PointsData data{restore_pattern(archive, "points"), restore_window(archive)};
  transfer_extras(archive, data, settings);
  return points_problem(std::move(data), settings);
}

}  // namespace daavm::detail::services
