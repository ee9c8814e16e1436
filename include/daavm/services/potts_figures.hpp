#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/fit_result.hpp"
#include "daavm/core/model_calls.hpp"
#include "daavm/models/potts/model.hpp"
#include "daavm/services/results.hpp"

// The Potts model's pictures for the report.

namespace daavm::detail::services {

/// The step that leaves at most 512 of a side's sites.
inline Index thinning(Index side) { return (side + 511) / 512; }

inline Figure lattice_figure(std::string title, const Lattice& y, std::vector<std::string> labels) {
  const Index step = thinning(std::max(y.rows(), y.columns()));
  Raster raster{.labels = std::move(labels)};
  for (Index row = 0; row < y.rows(); row += step, ++raster.rows) {
    for (Index column = 0; column < y.columns(); column += step)
      raster.cells.push_back(y(row, column));
  }
  raster.columns = raster.cells.size() / raster.rows;
  const std::string thinned =
      step > 1 ? ", of which one in " + std::to_string(step) + " is shown each way" : "";
  return {.title = std::move(title),
          .caption = std::to_string(y.rows()) + " rows and " + std::to_string(y.columns()) +
                     " columns" + thinned + ".",
          .raster = std::move(raster)};
}

/// Of the pairs of sites that lie `distance` apart in a row or a column, the share of one colour.
inline double agreement(const Lattice& y, Index distance) {
  double pairs = 0, equal = 0;
  const auto add = [&](int own, int other) {
    if (own == Lattice::hole || other == Lattice::hole) return;
    pairs += 1;
    equal += own == other ? 1 : 0;
  };
  for (Index row = 0; row < y.rows(); row += thinning(y.rows())) {
    for (Index column = 0; column < y.columns(); column += thinning(y.columns())) {
      if (row >= distance) add(y(row, column), y(row - distance, column));
      if (column >= distance) add(y(row, column), y(row, column - distance));
    }
  }
  return pairs > 0 ? equal / pairs : not_a_number;
}

/// Compares the data with lattices drawn at values of theta from the posterior.
inline std::vector<Figure> potts_checks(const Potts& model, std::vector<std::string> labels,
                                        const Fit& fit, const SetupOptions& setup) {
  constexpr Index lattices = 39;  // Their range holds a 40th with chance 0.95.
  constexpr Index shown = 2;
  const Lattice& x = model.observed();
  const Index distances = std::min<Index>(12, std::max(x.rows(), x.columns()) - 1);
  labels.resize(model.options().colors, "unused");
  const Matrix draws = fit.draws();
  std::vector<Figure> figures(1);
  Matrix shares(distances, lattices);
  Simulator<Potts> simulator{model};
  for (Index i = 0; i < lattices; ++i) {
    report_setup(setup);
    Rng rng = Rng{setup.seed}.stream("predictive", i);
    const Vector theta = draws.row(i * draws.rows() / lattices).transpose();
    const Lattice& y = simulator.simulate(theta, std::max(50, 4 * fit.inner.cycles), rng);
    for (Index d = 0; d < distances; ++d) shares(d, i) = agreement(y, d + 1);
    if (i < shown)
      figures.push_back(lattice_figure("Simulated at theta " + to_text(theta[0], 4), y, labels));
  }

  Series band{.mark = Series::Mark::band, .label = "simulated"};
  Series data{.label = "data", .color = -1};
  for (Index d = 0; d < distances; ++d) {
    const double observed = agreement(x, d + 1);
    if (std::isnan(observed)) continue;
    band.x.push_back(static_cast<double>(d + 1));
    band.y.push_back(shares.row(d).minCoeff());
    band.y_high.push_back(shares.row(d).maxCoeff());
    data.y.push_back(observed);
  }
  data.x = band.x;
  figures.front() = {
      .title = "Agreement by distance",
      .caption =
          "The band holds 95 percent of lattices drawn from the posterior. The fit matches "
          "distance 1. Where the data leave the band further out, their patches are larger or "
          "smaller than a Potts model makes.",
      .x_label = "distance along a row or column",
      .y_label = "share of pairs of one colour",
      .series = {band, data}};
  return figures;
}

}  // namespace daavm::detail::services
