#pragma once

#include <memory>
#include <string>
#include <vector>

#include "daavm/core/refinements.hpp"

namespace daavm::detail::ergm {

class DyadGroups;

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
  PseudoLikelihood(DyadGroups groups, CoefficientLayout layout);

  [[nodiscard]] const DyadGroups& groups() const { return *groups_; }

  [[nodiscard]] double value(const Vector& theta) const;

  Expansion operator()(const Vector& theta) const;

 private:
  std::shared_ptr<const DyadGroups> groups_;
  CoefficientLayout layout_;
};

}  // namespace daavm::detail::ergm

#ifndef DAAVM_COMPILED
#include "daavm/models/ergm/pseudo_likelihood.ipp"
#endif
