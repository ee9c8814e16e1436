#pragma once

#include <algorithm>
#include <cmath>

#include "daavm/core/compiled.hpp"
#include "daavm/models/points/exact_sums.hpp"
#include "daavm/models/points/pseudo_likelihood.hpp"

namespace daavm::detail {

DAAVM_INLINE PointPseudoLikelihood::PointPseudoLikelihood(const PointPattern& points,
                                                          const Window& window,
                                                          Interaction interaction)
    : interaction_(std::move(interaction)),
      index_(points, interaction_.reach.range),
      nodes_(window.even_points(std::max<std::size_t>(4 * points.size(), 8192))),
      node_area_(window.area() / static_cast<double>(nodes_.size())) {
  // Neighbouring nodes read the same points, so their order decides the use of the cache.
  nodes_ = PointIndex(nodes_, interaction_.reach.range).points();
}

DAAVM_INLINE Vector PointPseudoLikelihood::start() const {
  Vector theta = interaction_.support.from_free(Vector::Zero(interaction_.support.dimension()));
  if (interaction_.mild.size() > 0) theta.tail(interaction_.mild.size()) = interaction_.mild;
  const double intensity = static_cast<double>(index_.points().size()) /
                           (node_area_ * static_cast<double>(nodes_.size()));
  if (interaction_.support[0].contains(intensity)) theta[0] = intensity;
  return theta;
}

DAAVM_INLINE Expansion PointPseudoLikelihood::operator()(const Vector& theta) const {
  const Index p = theta.size();
  const NearbyPotentials nearby{interaction_.potential, theta, interaction_.support};
  const std::vector<std::vector<double>> sums = point_sums(nearby.potentials);
  Expansion result{0, Vector::Zero(p), Matrix::Zero(p, p)};
  std::vector<Neighbour> neighbours;
  Vector slope(p);
  // The log conditional intensity at a place with `neighbours`. Sets `slope` to its gradient.
  const auto log_intensity = [&](double sign) {
    for (Index k = 0; k < p; ++k) {
      const auto which = static_cast<std::size_t>(k);
      slope[k] = log_ratio(nearby.potentials[which], sums[which], neighbours, sign);
    }
    const double value = slope[0];
    nearby.differentiate(slope, 1 / theta[0]);
    if (!slope.allFinite()) slope.tail(p - 1).setZero();
    return value;
  };
  for (std::size_t i = 0; i < index_.points().size(); ++i) {
    find(index_.points()[i], i, neighbours);
    result.value += log_intensity(-1);
    result.gradient += slope;
  }
  for (const Point& node : nodes_) {
    if (!find(node, max_points, neighbours)) continue;
    const double mass = node_area_ * std::exp(log_intensity(1));
    result.value -= mass;
    result.gradient -= mass * slope;
    for (Index k = 0; k < p; ++k) result.hessian.col(k) -= mass * slope[k] * slope;
  }
  if (std::isnan(result.value)) result.value = -infinity;
  return result;
}

DAAVM_INLINE std::vector<std::vector<double>> PointPseudoLikelihood::point_sums(
    const std::vector<Potential>& potentials) const {
  std::vector<std::vector<double>> all;
  for (const ExactSums& sums : exact_sums(index_, Reach::no_hard_core, potentials)) {
    std::vector<double>& values = all.emplace_back(index_.points().size());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = sums[i];
  }
  return all;
}

DAAVM_INLINE bool PointPseudoLikelihood::find(Point place, std::size_t self,
                                              std::vector<Neighbour>& neighbours) const {
  neighbours.clear();
  index_.for_each_near(place, [&](std::size_t i, double distance) {
    if (i != self) neighbours.emplace_back(i, distance);
  });
  return std::ranges::none_of(neighbours, [&](const Neighbour& neighbour) {
    return neighbour.second <= interaction_.reach.hard_core;
  });
}

DAAVM_INLINE double PointPseudoLikelihood::log_ratio(const Potential& potential,
                                                     const std::vector<double>& sums,
                                                     const std::vector<Neighbour>& neighbours,
                                                     double sign) {
  double own = 0;
  double others = 0;
  for (const auto& [i, distance] : neighbours) {
    const double term = potential.term(distance);
    own += term;
    others += sign * (potential.capped(sums[i] + sign * term) - potential.capped(sums[i]));
  }
  return potential.log_h(1, potential.capped(own) + others);
}

}  // namespace daavm::detail
