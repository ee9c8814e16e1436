#pragma once

#include <algorithm>
#include <ostream>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/io/csv.hpp"
#include "daavm/services/model_problem.hpp"
#include "daavm/services/points.hpp"
#include "daavm/services/points_figures.hpp"
#include "daavm/services/points_models.hpp"
#include "daavm/services/points_storage.hpp"

namespace daavm::detail::services {

class PointsProblem final : public ModelProblem<PointProcess> {
 public:
  PointsProblem(PointProcess process, const PointsSettings& settings, Verb verb)
      : ModelProblem(std::move(process), verb), settings_(settings) {}

  [[nodiscard]] Prior default_prior() const override { return model().default_prior(); }
  [[nodiscard]] std::vector<Warning> notices() const override { return model().notices(); }

  [[nodiscard]] Inspection inspect(const std::optional<Numbers>& theta,
                                   Rng& /*rng*/) const override {
    Inspection found{facts(), model().count_names(),
                     numbers_of(model().counts(model().observed()))};
    add_estimates(found, theta);
    return found;
  }

  /// Unless told otherwise, the first draw runs longer, to forget where it started.
  [[nodiscard]] Simulation simulate(const Numbers& values,
                                    std::optional<int> inner) const override {
    const auto y = std::make_shared<PointPattern>(model().observed());
    return {model().count_names(),
            [this, y, theta = theta_of(values), inner, cycles = settling_cycles,
             space = PointProcess::scratch()](Rng& rng) mutable {
              model().advance(*y, theta, inner.value_or(std::exchange(cycles, default_inner)), rng,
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
    // A step in the interaction falls on the edge of a ring, unless the window is too small.
    const Box& box = model().window().bounds();
    const bool steps = settings_.model != PointModel::attraction_repulsion;
    const double furthest =
        std::min((steps ? 3 : 1) * model().range(), std::max(box.width(), box.height()) / 2);
    const PairCorrelationCheck found =
        check_pair_correlation(model(), {model().window(), furthest, steps ? 12 : 20}, fit.draws(),
                               std::max(fit.inner.cycles, fit.inner.advised), setup);
    ModelCheck result{.facts = facts(), .tables = {correlation_table(found)}};
    result.remarks = {"The observed pair correlation lies outside its band at " +
                      std::to_string(found.outside()) + " of " +
                      std::to_string(found.distance.size()) +
                      " distances; about 1 in 20 does so when the model is right."};
    if (with_figures) {
      result.data = {pattern_figure(model())};
      result.checks = {correlation_figure(found)};
    }
    return result;
  }

  void store(Archive& archive) const override {
    archive.put<std::string>("family", "points");
    PointsSettings settings = settings_;
    transfer(archive, settings);
    store_pattern(archive, "points", model().observed());
    store_window(archive, model().window());
  }

 private:
  static constexpr int default_inner = 30;
  static constexpr int settling_cycles = 200;

  [[nodiscard]] std::vector<Fact> facts() const {
    return {{"model", name_of(settings_.model)},
            {"points", static_cast<double>(model().observed().size())},
            {"window_area", model().window().area()}};
  }

  PointsSettings settings_;
};

DAAVM_INLINE void PointsSettings::declare(Options& options, Verb /*verb*/) {
  options.choice("model", model, point_models(), "The interaction between points").required();
  options.add("radius", "R", radius, "Strauss and Geyer: points this near are close");
  options.add("hard_core", "H", hard_core,
              "No two points lie this near: strauss-hard, and attraction-repulsion (default 0)");
  options.add("range", "D", range,
              "Attraction-repulsion: no interaction beyond this distance (default 100)");
  options.add("cap", "C", cap,
              "Attraction-repulsion: the most that a point's log interaction can be (default 1.2)");
  options.add("saturation", "S", saturation, "Geyer: the most neighbours that count for a point");
}

DAAVM_INLINE std::unique_ptr<Problem> points_problem(PointsData data,
                                                     const PointsSettings& settings, Verb verb,
                                                     Simd simd) {
  if (verb == Verb::fit && data.points.empty()) {
    throw InputError(data.source.file + (data.source.file.empty() ? "there are " : ": ") +
                     "no points");
  }
  return std::make_unique<PointsProblem>(point_process(std::move(data), settings, simd), settings,
                                         verb);
}

DAAVM_INLINE std::unique_ptr<Problem> restore_points(Archive& archive) {
  PointsSettings settings;
  transfer(archive, settings);
  return points_problem({restore_pattern(archive, "points"), restore_window(archive)}, settings);
}

}  // namespace daavm::detail::services
