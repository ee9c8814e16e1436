#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <ostream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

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

class PointsProblem final : public ModelProblem<AnyPointProcess> {
 public:
  PointsProblem(PointsData data, PointsSettings settings, Verb verb, Simd simd)
      : ModelProblem(needs_gibbs_process(data, settings)
                         ? AnyPointProcess{gibbs_process(data, settings, simd)}
                         : AnyPointProcess{point_process(data, settings, simd)},
                     verb),
        data_(std::move(data)),
        settings_(std::move(settings)) {}

  [[nodiscard]] Prior default_prior() const override { return model().default_prior(); }
  [[nodiscard]] std::vector<Warning> notices() const override { return model().notices(); }

  [[nodiscard]] Fit fit(const Prior& prior, const RunOptions& run,
                        const MethodOptions& method) const override {
    if (method.method == Method::subsample && model().gibbs()) {
      throw InputError("this model does not offer that method; use avm or gaussian");
    }
    const std::optional<Warning> explosion = check_for_explosion(model(), settings_, prior, run);
    if (explosion) warn_early(setup_options(run), *explosion);
    Fit result = ModelProblem::fit(prior, run, method);
    if (explosion) result.warnings.push_back(*explosion);
    return result;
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
             space = AnyPointProcess::scratch()](Rng& rng) mutable {
              model().advance(*y, theta, inner.value_or(std::exchange(cycles, cycles_between)), rng,
                              space);
              return numbers_of(model().counts(*y));
            },
            [this, y](std::ostream& out) { save(*y, out); }};
  }

  [[nodiscard]] ModelCheck check(const Fit& fit, const SetupOptions& setup,
                                 bool with_figures) const override {
    ModelCheck result =
        model().gibbs() ? gibbs_check(*model().gibbs(), settings_.model, fit, setup, with_figures)
                        : plain_check(*model().plain(), fit, setup, with_figures);
    result.facts = facts();
    return result;
  }

  void store(Archive& archive) const override { store_points(archive, data_, settings_); }

 private:
  [[nodiscard]] ModelCheck plain_check(const PointProcess& process, const Fit& fit,
                                       const SetupOptions& setup, bool with_figures) const {
    const PairCorrelationCheck found = check_pair_correlation(
        process, rings_for(settings_.model, process.window(), process.range()), fit.draws(),
        std::max(fit.inner.cycles, fit.inner.advised), setup);
    ModelCheck result;
    result.tables = {correlation_table(found)};
    result.remarks = {correlation_remark(found)};
    if (with_figures) {
      result.data = {pattern_figure(process.window(), process.observed())};
      result.checks = {correlation_figure(found)};
    }
    return result;
  }

  [[nodiscard]] std::vector<Fact> facts() const {
    std::vector<Fact> known{{"model", name_of(settings_.model)},
                            {"points", static_cast<double>(data_.points.size())},
                            {"window_area", data_.window.area()}};
    if (!model().gibbs()) return known;
    const std::vector<Fact> more = gibbs_facts(model().gibbs()->setting(), settings_.trend);
    known.insert(known.end(), more.begin(), more.end());
    return known;
  }

  void save(const MarkedPattern& y, std::ostream& out) const {
    const TypeNames types = model().gibbs() ? model().gibbs()->types() : TypeNames{};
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

inline std::vector<double> distances_in(const std::string& text) {
  std::vector<double> list;
  for (const std::string_view piece : split_at_commas(text)) {
    list.push_back(real_value(std::string(trim(piece))));
  }
  return list;
}

/// Sets `one` or `several`, and empties the other.
inline void assign_distances(std::optional<double>& one, std::vector<double>& several,
                             const std::string& text) {
  one.reset();
  several.clear();
  if (text.find(',') == std::string::npos) return assign(one, text);
  several = distances_in(text);
}

DAAVM_INLINE void PointsSettings::declare(Options& options, Verb /*verb*/) {
  options.choice("model", model, point_models(), "The interaction between points").required();
  options.custom("radius", "R",
                 "Strauss and Geyer: points this near are close. Area: the discs' radius. Strauss "
                 "takes a list too: of steps, or with types one for each pair of them",
                 [this](const std::string& text) { assign_distances(radius, radii, text); });
  options.custom("steps", "R,R",
                 "Strauss: the radii of a step function, which each pair of types gets",
                 [this](const std::string& text) { steps = distances_in(text); });
  options.custom(
      "hard_core", "H",
      "No two points lie this near: hard-core, strauss-hard, and attraction-repulsion "
      "(default 0). With types, the first two take one for each pair of them too",
      [this](const std::string& text) { assign_distances(hard_core, hard_cores, text); });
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
  return std::make_unique<PointsProblem>(std::move(data), settings, verb, simd);
}

DAAVM_INLINE std::unique_ptr<Problem> restore_points(Archive& archive) {
  PointsSettings settings;
  transfer(archive, settings);
  PointsData data{restore_pattern(archive, "points"), restore_window(archive)};
  transfer_extras(archive, data, settings);
  return points_problem(std::move(data), settings);
}

}  // namespace daavm::detail::services
