#pragma once

#include "daavm/models/state_space/lattice_uniforms.hpp"
#include "daavm/models/state_space/quantile_space.hpp"
#include "daavm/simd/processor.hpp"

namespace daavm::detail {

/// The least count whose binomial distribution function reaches u, for odds of success up to 1. The
/// work grows with the sd.
double binomial_quantile(double size, double odds, double u);

/// The same for a block of rows. It works in floats with a bound on their error, and leaves to
/// `binomial_quantile` the few rows that the bound does not settle. So every instruction set gives
/// that function's counts.
class BinomialQuantiles {
 public:
  explicit BinomialQuantiles(Simd simd) : simd_(simd) {}

  /// The sizes are whole. False, whatever `u` is, if a chance is over a half or a mean is too large
  /// for floats. `out` is a `BlockColumn`'s, and no argument's.
  bool find(const double* size, Operand chance, ChanceScale scale, LatticeUniforms u, Index rows,
            double* out);

 private:
  QuantileSpace space_{};
  Simd simd_;
};

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/models/state_space/binomial_quantiles.ipp"
#endif
