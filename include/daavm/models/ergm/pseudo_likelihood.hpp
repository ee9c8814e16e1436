#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "daavm/core/refinements.hpp"
#include "daavm/models/ergm/dyad_groups.hpp"

namespace daavm::detail::ergm {

/// Where theta sits among the coefficients of all of a formula's statistics.
struct CoefficientLayout {
  std::vector<int> free;      ///< Each parameter's statistic.
  std::vector<double> fixed;  ///< For each statistic: an offset's coefficient, or 0.

  void check(const Vector& theta) const {
    if (theta.size() != std::ssize(free)) {
      throw InputError("the model has " + std::to_string(free.size()) +
                       " parameters, but theta has " + std::to_string(theta.size()));
    }
  }

  void fill(const Vector& theta, std::vector<double>& all) const {
    check(theta);
    all = fixed;
    for (Index at = 0; at < theta.size(); ++at) all[free[at]] = theta[at];
  }
};

/// The logistic regression of each dyad on its change statistics. If the terms are all
/// dyad-independent, it is the likelihood.
class PseudoLikelihood {
 public:
  PseudoLikelihood(DyadGroups groups, CoefficientLayout layout)
      : groups_(std::make_shared<const DyadGroups>(std::move(groups))),
        layout_(std::move(layout)) {}

  [[nodiscard]] const DyadGroups& groups() const { return *groups_; }

  [[nodiscard]] double value(const Vector& theta) const {
    std::vector<double> all;
    layout_.fill(theta, all);
    double sum = 0;
    for (const DyadGroups::Group& group : groups_->groups()) {
      sum += log_probability(group, log_odds(group, all));
    }
    return sum;
  }

  Expansion operator()(const Vector& theta) const {
    std::vector<double> all;
    layout_.fill(theta, all);
    const Index size = std::ssize(all);
    Expansion sum{0, Vector::Zero(size), Matrix::Zero(size, size)};
    for (const DyadGroups::Group& group : groups_->groups()) {
      const double eta = log_odds(group, all);
      const double tied = 1 / (1 + std::exp(-eta));
      const double untied = 1 / (1 + std::exp(eta));
      sum.value += log_probability(group, eta);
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

 private:
  [[nodiscard]] double log_odds(const DyadGroups::Group& group,
                                const std::vector<double>& all) const {
    double sum = 0;
    for (const Change& change : groups_->changes(group))
      sum += all[change.statistic] * change.value;
    return sum;
  }

  static double log_probability(const DyadGroups::Group& group, double eta) {
    const double against = eta > 0 ? group.dyads - group.edges : group.edges;
    return -against * std::abs(eta) - group.dyads * std::log1p(std::exp(-std::abs(eta)));
  }

  std::shared_ptr<const DyadGroups> groups_;
  CoefficientLayout layout_;
};

}  // namespace daavm::detail::ergm
