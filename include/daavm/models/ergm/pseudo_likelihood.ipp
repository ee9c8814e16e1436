#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/core/symmetric.hpp"
#include "daavm/models/ergm/dyad_groups.hpp"
#include "daavm/models/ergm/pseudo_likelihood.hpp"

namespace daavm::detail::ergm {

inline double group_log_odds(const DyadGroups& groups, const DyadGroups::Group& group,
                             const std::vector<double>& all) {
  double sum = 0;
  for (const Change& change : groups.changes(group)) sum += all[change.statistic] * change.value;
  return sum;
}

inline double group_log_probability(const DyadGroups::Group& group, double eta) {
  const double against = eta > 0 ? group.dyads - group.edges : group.edges;
  return -against * std::abs(eta) - group.dyads * std::log1p(std::exp(-std::abs(eta)));
}

DAAVM_INLINE PseudoLikelihood::PseudoLikelihood(DyadGroups groups, CoefficientLayout layout)
    : groups_(std::make_shared<const DyadGroups>(std::move(groups))), layout_(std::move(layout)) {}

DAAVM_INLINE double PseudoLikelihood::value(const Vector& theta) const {
  std::vector<double> all;
  layout_.fill(theta, all);
  double sum = 0;
  for (const DyadGroups::Group& group : groups_->groups()) {
    sum += group_log_probability(group, group_log_odds(*groups_, group, all));
  }
  return sum;
}

DAAVM_INLINE Expansion PseudoLikelihood::operator()(const Vector& theta) const {
  std::vector<double> all;
  layout_.fill(theta, all);
  const std::vector<Slope> slopes = layout_.slopes(theta);
  Changes changes;
  const Index size = theta.size();
  Expansion sum{0, Vector::Zero(size), Matrix::Zero(size, size)};
  for (const DyadGroups::Group& group : groups_->groups()) {
    const double eta = group_log_odds(*groups_, group, all);
    const double tied = 1 / (1 + std::exp(-eta));
    const double untied = 1 / (1 + std::exp(eta));
    sum.value += group_log_probability(group, eta);
    by_parameter(groups_->changes(group), slopes, changes);
    for (const Change& row : changes.entries) {
      sum.gradient[row.statistic] +=
          row.value * (group.edges * untied - (group.dyads - group.edges) * tied);
      const double weighted = group.dyads * tied * untied * row.value;
      for (const Change& column : changes.entries) {
        sum.hessian(column.statistic, row.statistic) -= weighted * column.value;
      }
    }
  }
  return sum;
}

DAAVM_INLINE Vector PseudoLikelihood::mode() const {
  constexpr int most_steps = 60;
  const auto penalty = [](const Vector& at) { return at.squaredNorm() / coefficient_variance / 2; };
  Vector theta = layout_.origin();
  for (int done = 0; done < most_steps && theta.size() > 0; ++done) {
    const Expansion here = (*this)(theta);
    Vector gradient = here.gradient - theta / coefficient_variance;
    Matrix precision = -here.hessian;
    for (const Curve& curve : layout_.curves) {
      const Index decay = curve.parameter + 1;
      for (Index at = 0; at < theta.size(); ++at) precision(at, decay) = precision(decay, at) = 0;
      gradient[decay] = 0;
    }
    for (Index at = 0; at < theta.size(); ++at) precision(at, at) += 1 / coefficient_variance;
    const Cholesky factor(precision);
    if (!factor.ok()) break;
    Vector step = factor.solve(gradient);
    if (!(step.dot(gradient) > 1e-10)) break;
    for (int halved = 0; halved < most_steps; ++halved, step /= 2) {
      const Vector next = theta + step;
      if (value(next) - penalty(next) >= here.value - penalty(theta)) break;
    }
    theta += step;
  }
  return theta;
}

DAAVM_INLINE double PseudoLikelihood::highest_log_odds(const Vector& theta) const {
  std::vector<double> all;
  layout_.fill(theta, all);
  double highest = -infinity;
  for (const DyadGroups::Group& group : groups_->groups()) {
    highest = std::max(highest, group_log_odds(*groups_, group, all));
  }
  return highest;
}

}  // namespace daavm::detail::ergm
