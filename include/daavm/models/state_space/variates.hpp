#pragma once

#include <string>

#include "daavm/core/errors.hpp"
#include "daavm/core/linalg.hpp"
#include "daavm/core/rng.hpp"
#include "daavm/models/state_space/count_space.hpp"
#include "daavm/simd/processor.hpp"

namespace daavm {

/// A value for each particle.
using Field = Eigen::ArrayXd;
/// A row a particle and a column a field. Each column is contiguous.
using Particles = Eigen::ArrayXXd;
/// A `Field` or a column of `Particles` to write to.
using FieldRef = Eigen::Ref<Field>;
/// The same to read from. An array expression will do.
using FieldView = Eigen::Ref<const Field>;

namespace detail {

inline void require_same_size(Index size, Index other) {
  if (size != other) {
    throw InputError("one field has " + std::to_string(size) + " particles, and another has " +
                     std::to_string(other));
  }
}

}  // namespace detail

/// Random counts for all particles at once, from their exact laws, in vector instructions.
class Variates {
 public:
  /// Takes its seed from `rng`.
  explicit Variates(Rng& rng, Simd simd = best_simd())
      : space_(rng), rng_(rng()), simd_(detail::require_simd(simd)) {}

  /// For draws of any other kind.
  Rng& rng() { return rng_; }
  [[nodiscard]] Simd simd() const { return simd_; }

  /// `out` may be the array that holds the means.
  void poisson(const FieldView& mean, FieldRef out);

  /// `out` may be either argument's array.
  void binomial(const FieldView& size, const FieldView& probability, FieldRef out);

  [[nodiscard]] Field poisson(const FieldView& mean);

  [[nodiscard]] Field binomial(const FieldView& size, const FieldView& probability);

 private:
  static constexpr Index block = detail::CountSpace::block;

  detail::CountSpace space_;
  Rng rng_;
  Simd simd_;
};

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/state_space/variates.ipp"
#endif
