#pragma once

#include "daavm/models/state_space/binomial_quantiles.hpp"
#include "daavm/models/state_space/operand.hpp"
#include "daavm/models/state_space/variates.hpp"

namespace daavm::detail {

/// What a process that is stepped by its rates draws, for a block of particles at a time. Each row
/// has its exact law, whatever was drawn before, and the same uniforms in every instruction set.
/// The rows are not independent: neighbours differ more than they would by chance.
///
/// Each `out` is a `BlockColumn`'s, and no argument's. Sizes are whole.
class RateSampler {
 public:
  /// Takes its seed from `draw`.
  explicit RateSampler(Variates& draw)
      : draw_(draw.rng(), draw.simd()),
        lattices_(draw.rng()()),
        streams_(draw.rng()),
        quantiles_(draw.simd()) {}

  /// After this, two runs give like draws for like arguments, but for counts in the thousands.
  void reseed(Rng& rng) {
    lattices_ = Rng{rng()};
    streams_ = LaneRng{rng};
  }

  /// How many of `size` leave, if each does with probability 1 - exp(-hazard).
  void leavers(const double* size, Operand hazard, Index rows, double* out);
  void binomials(const double* size, Operand chance, Index rows, double* out);
  void poissons(Operand mean, Index rows, double* out);

  /// Standard normals.
  void normals(Index rows, double* out);
  /// Gamma variates of mean 1. The variances are 0 or more.
  void unit_gammas(Operand variance, Index rows, double* out);

 private:
  Variates draw_;  ///< For rejection, which takes no fixed count of random numbers.
  Rng lattices_;
  LaneRng streams_;
  BinomialQuantiles quantiles_;
  BlockColumn first_{};
  BlockColumn second_{};
};

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/models/state_space/rate_sampler.ipp"
#endif
