#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "daavm/core/compiled.hpp"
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
  const Index size = std::ssize(all);
  Expansion sum{0, Vector::Zero(size), Matrix::Zero(size, size)};
  for (const DyadGroups::Group& group : groups_->groups()) {
    const double eta = group_log_odds(*groups_, group, all);
    const double tied = 1 / (1 + std::exp(-eta));
    const double untied = 1 / (1 + std::exp(eta));
    sum.value += group_log_probability(group, eta);
    for (const Change& row : groups_->changes(group)) {
      sum.gradient[row.statistic] +=
          row.value * (group.edges * untied - (group.dyads - group.edges) * tied);
      const double weighted = group.dyads * tied * untied * row.value;
      for (const Change& column : groups_->changes(group)) {
        sum.hessian(column.statistic, row.statistic) -= weighted * column.value;
      }
    }
  }
  return {sum.value, sum.gradient(layout_.free), sum.hessian(layout_.free, layout_.free)};
}

}  // namespace daavm::detail::ergm
