#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/threads.hpp"
#include "daavm/models/points/gibbs_process.hpp"
#include "daavm/services/points_figures.hpp"

// The checks of a process with a trend or types against its data.

namespace daavm::detail::services {

/// Parts of the domain with about equal areas, from the lowest values of `measure` to the highest.
struct Zones {
  std::string name;
  std::function<double(Point)> measure;
  std::vector<double> cuts{};  ///< A zone holds the values above one cut, and up to the next.

  Zones(std::string what, std::function<double(Point)> of_place, const PointPattern& even)
      : name(std::move(what)), measure(std::move(of_place)) {
    constexpr std::size_t zones = 8;
    std::vector<double> values;
    for (const Point& p : even) values.push_back(measure(p));
    std::erase_if(values, [](double value) { return !std::isfinite(value); });
    std::ranges::sort(values);
    for (std::size_t k = 1; k < zones && !values.empty(); ++k) {
      const double cut = values[k * values.size() / zones];
      if (cut < values.back() && (cuts.empty() || cut > cuts.back())) cuts.push_back(cut);
    }
  }

  [[nodiscard]] Vector counts(const PointPattern& points) const {
    Vector found = Vector::Zero(std::ssize(cuts) + 1);
    for (const Point& p : points)
      ++found[std::ranges::lower_bound(cuts, measure(p)) - cuts.begin()];
    return found;
  }
};

/// A curve that any pattern has.
struct PatternCurve {
  std::string label;  ///< In front of its rows in a table.
  std::string title;
  const Zones* zones;  ///< Whose counts it is. Without them, it is the pair correlation.
  int type;            ///< Of the points that count; -1 for all.
};

inline PointPattern points_of(const MarkedPattern& y, int type, std::size_t first = 0) {
  PointPattern points;
  for (std::size_t i = first; i < y.size(); ++i) {
    if (type < 0 || y.type(i) == type) points.push_back(y.points[i]);
  }
  return points;
}

inline std::vector<PatternCurve> pattern_curves(const TypeNames& types,
                                                const std::vector<Zones>& zones) {
  std::vector<PatternCurve> curves;
  for (int type = -1; type < std::ssize(types); ++type) {
    const std::string name = type < 0 ? "" : types[static_cast<std::size_t>(type)];
    const std::string label = type < 0 ? "" : name + " ";
    const std::string whose = type < 0 ? "" : " of " + name;
    curves.push_back({label, "Pair correlation" + whose, nullptr, type});
    if (type < 0 && !types.empty()) continue;
    for (const Zones& zone : zones) {
      curves.push_back({label + zone.name + " ",
                        ("Points" + whose).append(" by ").append(zone.name), &zone, type});
    }
  }
  return curves;
}

inline void add_curve(ModelCheck& result, const PatternCurve& curve,
                      const PairCorrelationCheck& found, bool with_figures) {
  NumberTable own = correlation_table(found);
  if (curve.zones != nullptr) {
    own.key = "zone_counts";
    own.title = "Points by zone, with a 95% band from the posterior";
  } else if (curve.type >= 0) {
    own.key += "_by_type";
    own.title = "Pair correlation by type and distance, with a 95% band from the posterior";
  }
  auto table = std::ranges::find(result.tables, own.key, &NumberTable::key);
  if (table == result.tables.end()) {
    table = result.tables.insert(table, {own.key, own.title, own.columns, {}, {}});
  }
  for (const std::string& row : own.rows) table->rows.push_back(curve.label + row);
  table->values.insert(table->values.end(), own.values.begin(), own.values.end());

  Figure figure = correlation_figure(found);
  figure.title = curve.title;
  if (curve.zones != nullptr) {
    figure.x_label = "zone, from low " + curve.zones->name + " to high";
    figure.y_label = "points";
    figure.caption =
        "The zones have about equal areas. A run of counts outside the band shows a trend that the "
        "model lacks.";
  }
  if (with_figures) result.checks.push_back(std::move(figure));
}

/// Compares the data with a pattern simulated at each of `checked_patterns` draws: the pair
/// correlation, and the counts in zones of x, of y and of the trend with `coefficients`.
inline ModelCheck check_pattern_curves(const GibbsProcess& model, const PairCorrelation& rings,
                                       const Vector& coefficients, const Matrix& draws, int cycles,
                                       const SetupOptions& setup, bool with_figures) {
  const GibbsSetting& all = model.setting();
  const PointPattern even = all.domain.quadrature(all.nodes(), {}).nodes;
  std::vector<Zones> zones{{"x", [](Point p) { return p.x; }, even},
                           {"y", [](Point p) { return p.y; }, even}};
  if (!all.trend.is_constant()) {
    zones.emplace_back(
        "trend", [&](Point p) { return all.trend(p, coefficients); }, even);
  }
  const std::vector<PatternCurve> curves = pattern_curves(all.types, zones);
  const auto measure = [&](const PatternCurve& curve, const MarkedPattern& y) {
    return curve.zones != nullptr ? curve.zones->counts(points_of(y, curve.type, all.fixed_points))
                                  : rings(points_of(y, curve.type));
  };
  std::vector<Vector> observed;
  std::vector<Matrix> simulated;
  simulated.reserve(curves.size());
  for (const PatternCurve& curve : curves) {
    simulated.emplace_back(checked_patterns,
                           observed.emplace_back(measure(curve, all.observed)).size());
  }
  parallel_for(checked_patterns, setup, [&](Index k) {
    Rng rng = Rng{setup.seed}.stream("pattern check", static_cast<std::uint64_t>(k));
    MarkedPattern y = all.observed;
    try {
      model.advance(y, draws.row(k * draws.rows() / checked_patterns), cycles, rng);
    } catch (const RunawayError&) {
      // The pattern as far as it grew shows the misfit well enough.
    }
    for (std::size_t i = 0; i < curves.size(); ++i) simulated[i].row(k) = measure(curves[i], y);
  });

  ModelCheck result;
  Index zones_outside = 0;
  Index all_zones = 0;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    const Index size = observed[i].size();
    const bool has_zones = curves[i].zones != nullptr;
    Vector places = has_zones ? Vector(size) : rings.distances();
    for (Index k = 0; has_zones && k < size; ++k) places[k] = static_cast<double>(k + 1);
    const PairCorrelationCheck found = banded(places, observed[i], simulated[i]);
    add_curve(result, curves[i], found, with_figures);
    if (i == 0) result.remarks.push_back(correlation_remark(found));
    zones_outside += has_zones ? found.outside() : 0;
    all_zones += has_zones ? size : 0;
  }
  result.remarks.push_back("The observed count lies outside its band in " +
                           std::to_string(zones_outside) + " of " + std::to_string(all_zones) +
                           " zones; many more than 1 in 20 show a trend that the model lacks.");
  return result;
}

}  // namespace daavm::detail::services
