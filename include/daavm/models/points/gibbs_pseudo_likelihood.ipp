#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/models/points/exact_sums.hpp"
#include "daavm/models/points/gibbs_pseudo_likelihood.hpp"

namespace daavm::detail {

DAAVM_INLINE GibbsPseudoLikelihood::GibbsPseudoLikelihood(
    std::shared_ptr<const GibbsSetting> setting)
    : setting_(std::move(setting)) {
  const bool is_linear = setting_->coupling.tally.has_value();
  // Otherwise every evaluation visits every node's neighbours.
  constexpr std::size_t thinning = 4;
  rule_ = setting_->domain.quadrature(setting_->nodes() / (is_linear ? 1 : thinning),
                                      setting_->trend.jumps());
  if (is_linear) fixed_rows_ = rows_at(start());
}

DAAVM_INLINE Vector GibbsPseudoLikelihood::start() const {
  const GibbsSetting& all = *setting_;
  Vector theta = all.support.from_free(Vector::Zero(all.support.dimension()));
  if (all.coupling.scanned && all.coupling.scanned->mild.size() > 0) {
    theta.tail(all.coupling.scanned->mild.size()) = all.coupling.scanned->mild;
  }
  const double exposure = all.trend.integral(all.coefficients(theta));
  for (Index k = 0; k < all.activities(); ++k) {
    const double activity = std::max(1.0, all.observed_totals.values[k]) / exposure;
    if (all.support[k].contains(activity)) theta[k] = activity;
  }
  return theta;
}

DAAVM_INLINE bool GibbsPseudoLikelihood::is_logged(Index k) const {
  return k < setting_->activities() || (k >= setting_->first_order() && setting_->coupling.tally);
}

DAAVM_INLINE GibbsPseudoLikelihood::Rows GibbsPseudoLikelihood::rows_at(const Vector& theta) const {
  const GibbsSetting& all = *setting_;
  std::vector<Tally> tallies;
  Vector steps;
  if (all.coupling.tally) {
    tallies.push_back(*all.coupling.tally);
  } else {
    const Interaction& pairs = all.coupling.scanned.value();
    const NearbyPotentials nearby{pairs.potential, all.scanned_part(theta), pairs.support};
    tallies.assign(nearby.potentials.begin(), nearby.potentials.end());
    steps = nearby.steps;
  }
  std::vector<TallySpace> spaces(tallies.size());
  std::vector<TalliedPattern> patterns;
  for (std::size_t k = 0; k < tallies.size(); ++k) {
    patterns.emplace_back(all.arena, tallies[k], all.observed.size(), spaces[k])
        .add_all(all.observed);
  }

  Rows made;
  std::vector<double> terms(all.trend.names().size());
  Vector changes(std::max(all.coupling.size(), steps.size()));
  // The log conditional intensity at the place that the patterns last looked at.
  const auto add_row = [&](int type, double constant) {
    made.entries.push_back({type, 1});
    for (Index k = all.activities(); const double term : terms) made.entries.push_back({k++, term});
    changes.setZero();
    for (Index k = 0; const TalliedPattern& pattern : patterns) {
      pattern.changes(type, [&](Index i, double amount) { changes[k + i] += amount; });
      ++k;
    }
    if (!all.coupling.tally) constant += changes[0];
    for (Index k = 0; k < all.coupling.size(); ++k) {
      const Index parameter = all.first_order() + k;
      const double slope =
          all.coupling.tally ? changes[k] : (changes[k + 1] - changes[0]) / steps[k + 1];
      if (slope == 0 || !std::isfinite(slope)) continue;
      made.entries.push_back({parameter, slope});
      if (!all.coupling.tally) constant -= slope * theta[parameter];
    }
    made.rows.push_back({constant, made.entries.size()});
  };
  const auto look = [&](Point place, std::size_t self) {
    return std::ranges::all_of(patterns, [&](TalliedPattern& y) { return y.look(place, self); });
  };
  for (std::size_t i = all.fixed_points; i < all.observed.size(); ++i) {
    look(all.observed.points[i], i);
    add_row(all.observed.type(i), all.trend.terms_at(all.observed.points[i], terms));
  }
  for (std::size_t i = 0; i < rule_.nodes.size(); ++i) {
    const double constant = std::log(rule_.areas[i]) + all.trend.terms_at(rule_.nodes[i], terms);
    if (std::isnan(constant) || !look(rule_.nodes[i], NeighbourGrid::nobody)) continue;
    for (int type = 0; type < all.activities(); ++type) {
      if (patterns[0].admits(type)) add_row(type, constant);
    }
  }
  return made;
}

DAAVM_INLINE Expansion GibbsPseudoLikelihood::operator()(const Vector& theta) const {
  const Index p = theta.size();
  const Rows own = setting_->coupling.tally ? Rows{} : rows_at(theta);
  const Rows& all = setting_->coupling.tally ? fixed_rows_ : own;
  Vector natural = theta;
  for (Index k = 0; k < p; ++k) natural[k] = is_logged(k) ? std::log(theta[k]) : theta[k];

  Expansion result{0, Vector::Zero(p), Matrix::Zero(p, p)};
  for (std::size_t i = 0, begin = 0; i < all.rows.size(); begin = all.rows[i++].end) {
    const auto entries = std::span{all.entries}.subspan(begin, all.rows[i].end - begin);
    double log_intensity = all.rows[i].constant;
    for (const auto& [k, value] : entries) log_intensity += natural[k] * value;
    const bool is_point = i < setting_->free_points();
    const double weight = is_point ? 1 : -std::exp(log_intensity);
    result.value += is_point ? log_intensity : weight;
    for (const auto& [k, value] : entries) {
      result.gradient[k] += weight * value;
      if (is_point) continue;
      for (const auto& [j, other] : entries) result.hessian(j, k) += weight * value * other;
    }
  }
  for (Index k = 0; k < p; ++k) {
    if (!is_logged(k)) continue;
    result.gradient[k] /= theta[k];
    for (Index j = 0; j < p; ++j) result.hessian(j, k) /= theta[k];
    for (Index j = 0; j < p; ++j) result.hessian(k, j) /= theta[k];
  }
  if (std::isnan(result.value)) result.value = -infinity;
  return result;
}

}  // namespace daavm::detail
