#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/coordinates.hpp"
#include "daavm/core/text.hpp"
#include "daavm/models/potts/site_data.hpp"
#include "daavm/services/potts_figures.hpp"

// The report's pictures of sites on any graph. A value of NaN is a site that is left out.

namespace daavm::detail::services {

/// Shows a grid as a picture, sites with coordinates as a map, and others as a tally.
class SitePainter {
 public:
  /// The arguments must outlive the painter.
  SitePainter(const SiteGraph& graph, const std::vector<FormulaColumn>& keys) : graph_(graph) {
    for (const FormulaColumn& key : keys) {
      if (key.texts.empty() && places_.size() < 2) places_.push_back(&key);
    }
  }

  /// `colors` count from 0.
  [[nodiscard]] Figure labels(std::string title, const Numbers& colors,
                              const std::vector<std::string>& names) const {
    Figure figure = graph_.grid()         ? picture(colors)
                    : places_.size() == 2 ? map(colors, names)
                                          : tally(colors, names);
    if (graph_.grid()) figure.raster.labels = names;
    figure.title = std::move(title);
    return figure;
  }

  [[nodiscard]] Figure amounts(std::string title, Numbers values) const {
    constexpr int bins = 5;  // Where there are only the palette's colours.
    const int levels = graph_.grid() ? Raster::shades : bins;
    double low = infinity, high = -infinity;
    for (const double value : values) {
      low = std::fmin(low, value);
      high = std::fmax(high, value);
    }
    const double step = high > low ? (high - low) / levels : 1;
    for (double& value : values)
      value = std::min<double>(std::floor((value - low) / step), levels - 1);
    std::vector<std::string> names;
    for (int bin = 0; !graph_.grid() && bin < bins; ++bin)
      names.push_back("from " + to_text(low + bin * step, 3));
    Figure figure = labels(std::move(title), values, names);
    figure.raster.is_shaded = true;
    if (graph_.grid())
      figure.caption +=
          " Black is " + to_text(low, 3) + ", and the palest grey " + to_text(high, 3) + ".";
    return figure;
  }

 private:
  /// Of the first slide, or a volume's middle layer.
  [[nodiscard]] Figure picture(const Numbers& colors) const {
    const SiteGrid& grid = *graph_.grid();
    const Index layer = grid.is_volume() ? grid.layers / 2 : 0;
    Lattice lattice{grid.rows, grid.columns};
    const Index area = grid.rows * grid.columns;
    for (Index cell = 0, site = 0; cell < (layer + 1) * area; ++cell) {
      const double color = grid.has_site(cell) ? colors[site++] : not_a_number;
      if (cell < layer * area) continue;
      lattice.set(cell % area / grid.columns, cell % grid.columns,
                  std::isnan(color) ? Lattice::hole : static_cast<int>(color));
    }
    Figure figure = lattice_figure({}, lattice, {});
    if (grid.layers > 1) {
      figure.caption += std::string(grid.is_volume() ? " Layer " : " Slide ") +
                        std::to_string(layer + 1) + " of " + std::to_string(grid.layers) + ".";
    }
    return figure;
  }

  [[nodiscard]] Figure map(const Numbers& colors, const std::vector<std::string>& names) const {
    Figure figure{
        .x_label = places_[0]->name, .y_label = places_[1]->name, .axes = Figure::Axes::equal};
    for (int color = 0; const std::string& name : names) {
      figure.series.push_back({.mark = Series::Mark::points, .label = name, .color = color++});
    }
    constexpr std::size_t most_points = 10'000;
    const std::size_t step = 1 + colors.size() / most_points;
    for (std::size_t site = 0; site < colors.size(); site += step) {
      if (std::isnan(colors[site])) continue;
      Series& series = figure.series[static_cast<std::size_t>(colors[site])];
      series.x.push_back(places_[0]->numbers[site]);
      series.y.push_back(places_[1]->numbers[site]);
    }
    if (step > 1) figure.caption = "One site in " + std::to_string(step) + " is shown.";
    return figure;
  }

  static Figure tally(const Numbers& colors, const std::vector<std::string>& names) {
    Series bars{.mark = Series::Mark::bars, .y = Numbers(names.size())};
    while (bars.x.size() < names.size()) bars.x.push_back(static_cast<double>(bars.x.size()));
    for (const double color : colors) {
      if (!std::isnan(color)) ++bars.y[static_cast<std::size_t>(color)];
    }
    return {.caption = "With columns x and y, the sites would be drawn as a map.",
            .y_label = "sites",
            .series = {bars},
            .x_names = names};
  }

  const SiteGraph& graph_;
  std::vector<const FormulaColumn*> places_;
};

/// Pairs of sites that lie 1, 2, ... edges apart, from evenly spread first sites.
inline std::vector<std::vector<SiteGraph::Pair>> pairs_by_distance(const SiteGraph& graph) {
  constexpr std::size_t farthest = 8, most_in_a_ring = 200;
  constexpr Index most_sources = 3000;
  std::vector<std::size_t> starts(graph.sites() + 2);
  for (const SiteGraph::Pair& pair : graph.pairs()) {
    for (const std::uint32_t site : pair) ++starts[site + 2];
  }
  for (std::size_t i = 1; i < starts.size(); ++i) starts[i] += starts[i - 1];
  std::vector<std::uint32_t> around(starts.back());
  for (const auto& [a, b] : graph.pairs()) {
    around[starts[a + 1]++] = b;
    around[starts[b + 1]++] = a;
  }
  std::vector<std::vector<SiteGraph::Pair>> pairs(farthest);
  std::vector<Index> reached_from(graph.sites(), -1);
  for (Index source = 0; source < graph.sites(); source += 1 + graph.sites() / most_sources) {
    std::vector<std::uint32_t> ring{static_cast<std::uint32_t>(source)}, next;
    reached_from[source] = source;
    for (std::size_t distance = 0; distance < farthest && ring.size() <= most_in_a_ring;
         ++distance) {
      for (const std::uint32_t site : ring) {
        for (std::size_t i = starts[site]; i < starts[site + 1]; ++i) {
          if (std::exchange(reached_from[around[i]], source) == source) continue;
          next.push_back(around[i]);
          pairs[distance].push_back({static_cast<std::uint32_t>(source), around[i]});
        }
      }
      ring = std::exchange(next, {});
    }
  }
  return pairs;
}

/// Compares the data's labels or measurements with sets that `simulate` draws, given a number.
inline Figure distance_check(const SiteGraph& graph, const Numbers& seen, bool are_labels,
                             Index sets, const std::function<Numbers(Index)>& simulate) {
  std::vector<std::vector<SiteGraph::Pair>> rings = pairs_by_distance(graph);
  const auto mean_over = [&](const std::vector<SiteGraph::Pair>& pairs, const Numbers& values) {
    double sum = 0;
    for (const auto& [a, b] : pairs) {
      const double gap = values[a] - values[b];
      sum += are_labels ? (gap == 0 ? 1 : 0) : gap * gap / 2;
    }
    return sum / static_cast<double>(pairs.size());
  };
  Series data{.label = "data", .color = -1};
  for (double distance = 0; std::vector<SiteGraph::Pair> & pairs : rings) {
    std::erase_if(pairs, [&](const SiteGraph::Pair& pair) {
      return std::isnan(seen[pair[0]] + seen[pair[1]]);
    });
    ++distance;
    if (pairs.empty()) continue;
    data.x.push_back(distance);
    data.y.push_back(mean_over(pairs, seen));
  }
  Series band{Series::Mark::band, "simulated", data.x, Numbers(data.x.size(), infinity),
              Numbers(data.x.size(), -infinity)};
  for (Index set = 0; set < sets; ++set) {
    const Numbers values = simulate(set);
    for (std::size_t i = 0; i < data.x.size(); ++i) {
      const double mean = mean_over(rings[static_cast<std::size_t>(data.x[i]) - 1], values);
      band.y[i] = std::min(band.y[i], mean);
      band.y_high[i] = std::max(band.y_high[i], mean);
    }
  }
  return {
      .title = are_labels ? "Agreement by distance" : "Semivariance by distance",
      .caption =
          "The band holds 95 percent of data sets drawn from the posterior. Where the data "
          "leave it, their patches are larger or smaller than the model makes.",
      .x_label = "steps between neighbours",
      .y_label = are_labels ? "share of pairs of one colour" : "half the mean squared difference",
      .series = {band, data}};
}

}  // namespace daavm::detail::services
