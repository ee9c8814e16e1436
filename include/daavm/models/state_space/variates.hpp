#pragma once

#include <algorithm>
#include <string>

#include "daavm/core/errors.hpp"
#include "daavm/core/linalg.hpp"
#include "daavm/core/rng.hpp"
#include "daavm/models/state_space/count_sampler.hpp"
#include "daavm/simd/dispatch.hpp"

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
      : sampler_(rng), rng_(rng()), simd_(detail::require_simd(simd)) {}

  /// For draws of any other kind.
  Rng& rng() { return rng_; }
  [[nodiscard]] Simd simd() const { return simd_; }

  /// `out` may be the array that holds the means.
  void poisson(const FieldView& mean, FieldRef out) {
    detail::require_same_size(mean.size(), out.size());
    for (Index first = 0; first < out.size(); first += block) {
      const auto kernel =
          [this, means = mean.data() + first, counts = &out[first],
           rows = std::min(block, out.size() - first)]<detail::LaneVector L>() DAAVM_LANEWISE {
            return sampler_.draw<L, detail::PoissonLaw<L>>({means}, rows, counts);
          };
      if (!detail::with_lanes(simd_, kernel)) {
        throw InputError("a Poisson draw needs a mean from 0 to 1e150");
      }
    }
  }

  /// `out` may be either argument's array.
  void binomial(const FieldView& size, const FieldView& probability, FieldRef out) {
    detail::require_same_size(size.size(), out.size());
    detail::require_same_size(probability.size(), out.size());
    for (Index first = 0; first < out.size(); first += block) {
      const auto kernel =
          [this, sizes = size.data() + first, chances = probability.data() + first,
           counts = &out[first], rows = std::min(block, out.size() - first)]<detail::LaneVector L>()
              DAAVM_LANEWISE {
                return sampler_.draw<L, detail::BinomialLaw<L>>({sizes, chances}, rows, counts);
              };
      if (!detail::with_lanes(simd_, kernel)) {
        throw InputError(
            "a binomial draw needs a whole size from 0 to 2^53, and a probability from 0 to 1");
      }
    }
  }

  [[nodiscard]] Field poisson(const FieldView& mean) {
    Field out(mean.size());
    poisson(mean, out);
    return out;
  }

  [[nodiscard]] Field binomial(const FieldView& size, const FieldView& probability) {
    Field out(size.size());
    binomial(size, probability, out);
    return out;
  }

 private:
  static constexpr Index block = detail::CountSampler::block;

  detail::CountSampler sampler_;
  Rng rng_;
  Simd simd_;
};

}  // namespace daavm
