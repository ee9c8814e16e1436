#pragma once

#include <array>
#include <cstdint>

#include "daavm/models/state_space/lattice.hpp"
#include "daavm/models/state_space/operand.hpp"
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
  /// How a chance of success is given: as itself, or as the hazard -log(1 - chance).
  enum class Scale { chance, hazard };

  explicit BinomialQuantiles(Simd simd) : simd_(simd) {}

  /// The sizes are whole. False, whatever `u` is, if a chance is over a half or a mean is too large
  /// for floats. `out` is a `BlockColumn`'s, and no argument's.
  bool find(const double* size, Operand chance, Scale scale, Lattice u, Index rows, double* out);

  /// A block's laws in floats, and the counts so far. A count of -1 is in doubt.
  struct alignas(64) Space {
    using Column = std::array<float, block_rows>;
    Column size;
    Column odds;
    Column exponent;  ///< The size times the hazard: no success has probability exp(-exponent).
    Column chance;
    Column per_sd;
    Column term;  ///< Of the sum; or the normal quantile.
    Column rest;  ///< Of u; or of the normal quantile's reach.
    std::array<std::int32_t, block_rows> count;
  };

 private:
  Space space_{};
  Simd simd_;
};

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/models/state_space/binomial_quantiles.ipp"
#endif
