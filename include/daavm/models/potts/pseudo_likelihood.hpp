#pragma once

#include <array>
#include <cstdint>

#include "daavm/core/refinements.hpp"
#include "daavm/models/potts/heat_bath.hpp"
#include "daavm/models/potts/layout.hpp"

namespace daavm::detail::potts {

/// Besag's log pseudo-likelihood. It needs only the number of sites with each pattern of
/// neighbours and each count of neighbours in their own colour.
class PseudoLikelihood {
 public:
  PseudoLikelihood(const Color* cells, const Grid& grid, int colors);

  Expansion operator()(const Vector& theta) const;

 private:
  int colors_;
  std::array<std::array<std::int64_t, 5>, patterns> sites_{};
};

}  // namespace daavm::detail::potts

#ifndef DAAVM_COMPILED
#include "daavm/models/potts/pseudo_likelihood.ipp"
#endif
