#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "daavm/core/fit_result.hpp"
#include "daavm/services/points_maps.hpp"
#include "daavm/services/points_models.hpp"

// What a report says of a `GibbsProcess`.

namespace daavm::detail::services {

inline std::vector<Fact> gibbs_facts(const GibbsSetting& all, const std::string& trend) {
  std::vector<Fact> known;
  if (!trend.empty()) known.push_back({"trend", trend});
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

inline ModelCheck gibbs_check(const GibbsProcess& model, PointModel kind, const Fit& fit,
                              const SetupOptions& setup, bool with_figures) {
  const GibbsSetting& all = model.setting();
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
  const bool is_poisson = model.is_tractable();
  ModelCheck result = check_pattern_curves(
      model, rings_for(kind, all.window, is_poisson ? spacing : all.arena.reach.range),
      all.coefficients(centre), draws,
      is_poisson ? settling_cycles : std::max(fit.inner.cycles, fit.inner.advised), setup,
      with_figures);
  if (with_figures) result.data = {marked_figure(all)};
  if (with_figures && !all.trend.is_constant()) result.data.push_back(trend_map(all, centre));
  return result;
}

}  // namespace daavm::detail::services
