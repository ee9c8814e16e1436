#pragma once

#include <vector>

#include "daavm/models/ergm/pseudo_likelihood.hpp"

namespace daavm::detail::ergm {

/// What is left of a pseudo-likelihood with no curve, once the parameters that have no finite
/// estimate of their own are set aside.
struct FinitePart {
  /// For each parameter: an infinity if its statistic is as low or as high as single changes can
  /// take it, and otherwise NaN.
  Vector limits;
  std::vector<Index> parameters;  ///< Those of `rest`. One that follows from earlier ones is not.
  PseudoLikelihood rest;          ///< Of the dyads that no infinite coefficient settles.
};

FinitePart finite_part(const PseudoLikelihood& whole);

}  // namespace daavm::detail::ergm

#ifndef DAAVM_COMPILED
#include "daavm/models/ergm/finite_part.ipp"
#endif
