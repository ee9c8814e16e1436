#pragma once

#include <memory>
#include <vector>

#include "daavm/core/refinements.hpp"
#include "daavm/models/ergm/coefficients.hpp"

namespace daavm::detail::ergm {

class DyadGroups;

/// The variance of a coefficient's default prior.
inline constexpr double coefficient_variance = 10;

/// The logistic regression of each dyad on its change statistics. If the terms are all
/// dyad-independent, it is the likelihood.
class PseudoLikelihood {
 public:
  PseudoLikelihood(DyadGroups groups, CoefficientLayout layout);

  [[nodiscard]] const DyadGroups& groups() const { return *groups_; }
  [[nodiscard]] const CoefficientLayout& layout() const { return layout_; }

  [[nodiscard]] double value(const Vector& theta) const;

  /// With a curve, minus the information stands for the Hessian.
  Expansion operator()(const Vector& theta) const;

  /// Of this times the default prior, with any decays held at the layout's origin.
  [[nodiscard]] Vector mode() const;

  /// A decay has no slope while its coefficient is zero, so a curved search starts elsewhere.
  [[nodiscard]] Vector start() const { return layout_.curves.empty() ? layout_.origin() : mode(); }

  [[nodiscard]] double highest_log_odds(const Vector& theta) const;

 private:
  std::shared_ptr<const DyadGroups> groups_;
  CoefficientLayout layout_;
};

}  // namespace daavm::detail::ergm

#ifndef DAAVM_COMPILED
#include "daavm/models/ergm/pseudo_likelihood.ipp"
#endif
