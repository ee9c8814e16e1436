#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "daavm/services/points_checks.hpp"

namespace daavm::detail::services {

inline Figure marked_figure(const GibbsSetting& all) {
  Figure figure = pattern_figure(all.window, all.observed.points);
  if (!all.types.empty()) figure.series.pop_back();
  for (int type = 0; const std::string& name : all.types) {
    figure.series.push_back(series_of(points_of(all.observed, type), Series::Mark::points, type));
    figure.series.back().label = name;
    ++type;
  }
  return figure;
}

/// The trend at `theta`, in shades that are evenly spaced in its logarithm, under the points.
inline Figure trend_map(const GibbsSetting& all, const Vector& theta) {
  constexpr double longest_side = 128;
  const Box& box = all.window.bounds();
  const double cell = std::max(box.width(), box.height()) / longest_side;
  const double columns = std::max(1.0, std::round(box.width() / cell));
  const double rows = std::max(1.0, std::round(box.height() / cell));
  Raster raster{static_cast<std::size_t>(rows), static_cast<std::size_t>(columns)};
  const Vector coefficients = all.coefficients(theta);
  std::vector<double> logs;
  double low = infinity;
  double high = -infinity;
  for (std::size_t row = 0; row < raster.rows; ++row) {
    for (std::size_t column = 0; column < raster.columns; ++column) {
      const Point p{box.low.x + (static_cast<double>(column) + 0.5) * box.width() / columns,
                    box.high.y - (static_cast<double>(row) + 0.5) * box.height() / rows};
      logs.push_back(all.domain.contains(p) ? all.trend(p, coefficients) : not_a_number);
      if (!std::isfinite(logs.back())) continue;
      low = std::min(low, logs.back());
      high = std::max(high, logs.back());
    }
  }
  const double step = high > low ? (high - low) / (Raster::shades - 1) : 1;
  raster.is_shaded = true;
  for (const double value : logs) {
    raster.cells.push_back(
        std::isfinite(value) ? static_cast<int>(std::lround((high - value) / step)) : -1);
  }
  Series points = series_of(all.observed.points, Series::Mark::points, 1);
  for (double& x : points.x) x = 0.5 + (x - box.low.x) / box.width() * columns;
  for (double& y : points.y) y = 0.5 + (box.high.y - y) / box.height() * rows;
  const double beta = theta.head(all.activities()).sum();
  return {.title = "The fitted intensity",
          .caption = std::string("Beta times the trend, at the posterior's centre") +
                     (all.types.empty() ? "" : " and summed over the types") +
                     ": points in a unit of area, before any interaction. It runs from " +
                     to_text(beta * std::exp(low), 3) + ", the palest, to " +
                     to_text(beta * std::exp(high), 3) + ", in black.",
          .series = {points},
          .raster = raster,
          .axes = Figure::Axes::none};
}

}  // namespace daavm::detail::services
