#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <map>
#include <string>
#include <vector>

#include "daavm/models/ergm/goodness_of_fit.hpp"
#include "daavm/services/results.hpp"

// What a report shows of a network and of its goodness of fit.

namespace daavm::detail::services {

/// Fruchterman and Reingold's layout, with a pull to the centre that keeps isolates in sight.
inline std::vector<std::complex<double>> network_layout(const Graph& graph) {
  constexpr int steps = 120;
  const double size = std::sqrt(graph.nodes());
  Rng rng;
  std::vector<std::complex<double>> places(static_cast<std::size_t>(graph.nodes()));
  for (auto& place : places) place = {size * (rng.uniform() - 0.5), size * (rng.uniform() - 0.5)};
  for (int step = 0; step < steps; ++step) {
    for (Node node = 0; node < graph.nodes(); ++node) {
      std::complex<double> force = -0.5 * places[node];
      for (const std::complex<double>& other : places) {
        force += (places[node] - other) / (std::norm(places[node] - other) + 1e-3);
      }
      ergm::for_each_adjacent(graph, node, [&](Node other) {
        force += (places[other] - places[node]) * std::abs(places[other] - places[node]);
      });
      const double longest = 0.3 * size * std::pow(0.96, step);
      places[node] += force * std::min(1.0, longest / (std::abs(force) + 1e-9));
    }
  }
  return places;
}

/// Nothing for a network too large to make out.
inline std::vector<Figure> network_drawing(const Graph& graph) {
  if (graph.nodes() > 1500 || graph.edge_count() > 10'000) return {};
  const std::vector<std::complex<double>> places = network_layout(graph);
  Series edges{.mark = Series::Mark::segments};
  Series nodes{.mark = Series::Mark::points, .color = -1};
  const auto add = [&](Series& series, Node node) {
    series.x.push_back(places[node].real());
    series.y.push_back(places[node].imag());
  };
  graph.for_each_edge([&](Node from, Node to) {
    add(edges, from);
    add(edges, to);
  });
  for (Node node = 0; node < graph.nodes(); ++node) add(nodes, node);
  return {{.title = "The network",
           .caption = std::string("Tied nodes are drawn near each other.") +
                      (graph.directed() ? " Directions are not shown." : ""),
           .series = {edges, nodes},
           .axes = Figure::Axes::none}};
}

struct DistributionWords {
  std::string value;
  std::string counted;
};

inline DistributionWords words_for(const NetworkDistribution& distribution) {
  const std::map<std::string, DistributionWords> words{
      {"degree", {"Degree", "Nodes"}},
      {"idegree", {"In-degree", "Nodes"}},
      {"odegree", {"Out-degree", "Nodes"}},
      {"b1degree", {"Degree in the first mode", "Nodes"}},
      {"b2degree", {"Degree in the second mode", "Nodes"}},
      {"dsp", {"Dyadwise shared partners", "Pairs within a mode"}},
      {"esp", {"Edgewise shared partners", "Edges"}},
      {"distance", {"Geodesic distance", "Dyads"}}};
  return words.at(distribution.name);
}

/// The observed counts beside the mean and the central 95% of the simulated ones. The rows after
/// the last that holds anything are left out, but for the dyads with no path.
inline NumberTable fit_table(const NetworkDistribution& distribution) {
  NumberTable table{.key = "gof_" + distribution.name,
                    .title = "Goodness of fit: " + to_lower(words_for(distribution).value),
                    .columns = {"observed", "mean", "low", "high"},
                    .rows = {},
                    .values = {}};
  std::vector<Numbers> rows;
  std::vector<Index> kept;
  for (Index value = 0; value < distribution.observed.size(); ++value) {
    Vector counts = distribution.simulated.col(value);
    std::sort(counts.begin(), counts.end());
    const Index tail = counts.size() / 40;
    const double high = counts[counts.size() - 1 - tail];
    rows.push_back({distribution.observed[value], counts.mean(), counts[tail], high});
    const bool holds = distribution.observed[value] + high > 0;
    if (distribution.labels[value] == "Inf") {
      kept.push_back(value);
    } else if (holds) {
      while (std::ssize(kept) <= value) kept.push_back(std::ssize(kept));
    }
  }
  for (const Index value : kept) {
    table.rows.push_back(distribution.labels[value]);
    table.values.push_back(rows[value]);
  }
  return table;
}

inline Figure fit_figure(const NetworkDistribution& distribution, const NumberTable& table) {
  const DistributionWords words = words_for(distribution);
  Series band{.mark = Series::Mark::band, .label = "95% of simulated networks"};
  Series mean{.label = "their mean"};
  Series data{.mark = Series::Mark::points, .label = "observed", .color = -1};
  std::string caption = "Where the model fits, the observed counts lie within the band.";
  for (Index row = 0; const std::string& label : table.rows) {
    const Numbers& values = table.values[row++];
    if (label == "Inf") {
      const auto whole = [](double count) { return std::to_string(std::llround(count)); };
      caption += " Dyads with no path are not drawn: " + whole(values[0]) + " observed, " +
                 whole(values[2]) + " to " + whole(values[3]) + " simulated.";
      continue;
    }
    for (Series* series : {&band, &mean, &data}) series->x.push_back(std::stod(label));
    data.y.push_back(values[0]);
    mean.y.push_back(values[1]);
    band.y.push_back(values[2]);
    band.y_high.push_back(values[3]);
  }
  return {table.title, caption, words.value, words.counted, {band, mean, data}};
}

}  // namespace daavm::detail::services
