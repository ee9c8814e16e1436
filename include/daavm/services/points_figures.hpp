#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "daavm/core/text.hpp"
#include "daavm/models/points/pair_correlation.hpp"
#include "daavm/services/numbers.hpp"

// What a report shows of a pattern and of its pair correlation.

namespace daavm::detail::services {

/// A long list is thinned evenly, to keep the report small.
inline Series series_of(const PointPattern& points, Series::Mark mark, int color) {
  Series series{.mark = mark, .color = color};
  for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / 10'000) {
    series.x.push_back(points[i].x);
    series.y.push_back(points[i].y);
  }
  return series;
}

/// A closed line for each ring of the window, and then `inside`.
inline std::vector<Series> within_edge(const Window& window, const std::vector<Series>& inside) {
  std::vector<Series> all;
  for (const PointPattern& ring : window.rings()) {
    Series& edge = all.emplace_back(series_of(ring, Series::Mark::line, 0));
    edge.x.push_back(edge.x.front());
    edge.y.push_back(edge.y.front());
  }
  all.insert(all.end(), inside.begin(), inside.end());
  return all;
}

inline Figure pattern_figure(const Window& window, const PointPattern& observed) {
  const Series points = series_of(observed, Series::Mark::points, -1);
  const std::string total = std::to_string(observed.size());
  return {.title = "The pattern",
          .caption = (points.x.size() < observed.size()
                          ? std::to_string(points.x.size()) + " of the " + total
                          : "The " + total) +
                     " points, and the edge of their window.",
          .x_label = "x",
          .y_label = "y",
          .series = within_edge(window, {points}),
          .axes = Figure::Axes::equal};
}

inline Figure correlation_figure(const PairCorrelationCheck& check) {
  const std::vector<double> x = numbers_of(check.distance);
  return {.title = "Pair correlation",
          .caption =
              "Above 1, pairs at that distance are more common than among uniform points. "
              "Where the model fits, the observed line stays mostly inside the band.",
          .x_label = "distance",
          .y_label = "pair correlation",
          .series = {{Series::Mark::band, "95% of simulations", x, numbers_of(check.low),
                      numbers_of(check.high)},
                     {Series::Mark::dashed, "their median", x, numbers_of(check.median)},
                     {Series::Mark::line, "observed", x, numbers_of(check.observed), {}, -1}}};
}

inline std::string correlation_remark(const PairCorrelationCheck& check) {
  return "The observed pair correlation lies outside its band at " +
         std::to_string(check.outside()) + " of " + std::to_string(check.distance.size()) +
         " distances; about 1 in 20 does so when the model is right.";
}

inline NumberTable correlation_table(const PairCorrelationCheck& check) {
  NumberTable table{"pair_correlation",
                    "Pair correlation by distance, with a 95% band from the posterior",
                    {"observed", "low", "median", "high"},
                    {},
                    {}};
  for (Index i = 0; i < check.distance.size(); ++i) {
    table.rows.push_back(to_text(check.distance[i], 4));
    table.values.push_back({check.observed[i], check.low[i], check.median[i], check.high[i]});
  }
  return table;
}

}  // namespace daavm::detail::services
