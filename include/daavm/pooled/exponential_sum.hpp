#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <numbers>
#include <vector>

#include "daavm/core/coordinates.hpp"
#include "daavm/simd/lane_types.hpp"
#include "daavm/simd/processor.hpp"

namespace daavm::detail {

/// The sum over i of exp(v . columns[i] + offsets[i]), as a function of v: nearly all the work of
/// reweighting. Single precision is ample beside the pool's own noise.
///
/// It does without `with_lanes`, whose intrinsics every user of fit.hpp would have to parse.
class ExponentialSum {
 public:
  struct Value {
    double log_sum = 0;
    /// The sum of the squared shares, which is 1 over the effective number of terms.
    double concentration = 0;
  };

  ExponentialSum() = default;

  explicit ExponentialSum(const Matrix& columns, Simd simd = best_simd())
      : rank_(columns.rows()),
        simd_(simd),
        values_(
            static_cast<std::size_t>((columns.cols() + block - 1) / block * block * (rank_ + 1))) {
    for (Index i = 0; i < std::ssize(values_) / (rank_ + 1); ++i) {
      at(0, i) = i < columns.cols() ? 0 : absent;
      for (Index k = 0; k < rank_ && i < columns.cols(); ++k) at(k + 1, i) = in_bits(columns(k, i));
    }
  }

  void set_offset(Index i, double offset) { at(0, i) = in_bits(offset); }

  /// `v` has a value for each row of the columns.
  [[nodiscard]] Value operator()(const double* v) const {
    float shift = 0;
    Sums sums = pass(v, shift);
    if (!(sums.peak > -range / 2 && sums.peak < range - headroom))
      sums = pass(v, shift = sums.peak);
    return {shift * std::numbers::ln2 + std::log(sums.terms),
            sums.squares / (sums.terms * sums.terms)};
  }

 private:
  static constexpr Index block = 32;  ///< Its exponents stay in registers.
  static constexpr float absent = -1e30F;
  /// Exponents are in bits. Within this range a term's square is a normal number, and with this
  /// headroom so is the sum of them all.
  static constexpr float range = 62;
  static constexpr float headroom = 14;

  struct Sums {
    double terms = 0;
    double squares = 0;
    float peak = absent;  ///< The largest exponent.
  };

  static float in_bits(double nats) { return static_cast<float>(nats * std::numbers::log2e); }

  /// Row 0 is the offset.
  float& at(Index row, Index i) {
    return values_[static_cast<std::size_t>((i / block * (rank_ + 1) + row) * block + i % block)];
  }

  [[nodiscard]] Sums pass(const double* v, float shift) const {
#ifdef DAAVM_X86_KERNELS
    if (simd_ >= Simd::avx2) return pass_avx2(v, shift);
#endif
    return pass_by<4>(v, shift);
  }

#ifdef DAAVM_X86_KERNELS
  DAAVM_TARGET_AVX2 Sums pass_avx2(const double* v, float shift) const {
    return pass_by<8>(v, shift);
  }
#endif

  template <int Width>
  [[gnu::always_inline]] Sums pass_by(const double* v, float shift) const {
    using Floats = Pack<float, Width>;
    constexpr float rounder = 0x1.8p23F;  // Adding it leaves the nearest integer in the low bits.
    constexpr int mantissa_bits = 23;
    Floats terms{}, squares{}, peak = Floats{} + absent, loaded;
    const Floats lowest = Floats{} - range;
    for (const float* next = values_.data(); next != values_.data() + values_.size();) {
      Floats exponents[block / Width];
#pragma GCC unroll 8
      for (Floats& exponent : exponents) {
        std::memcpy(&loaded, next, sizeof loaded);
        exponent = loaded - shift;
        next += Width;
      }
      for (Index k = 0; k < rank_; ++k) {
        const auto factor = static_cast<float>(v[k]);
#pragma GCC unroll 8
        for (Floats& exponent : exponents) {
          std::memcpy(&loaded, next, sizeof loaded);
          exponent += factor * loaded;
          next += Width;
        }
      }
#pragma GCC unroll 8
      for (const Floats& exponent : exponents) {
        peak = exponent > peak ? exponent : peak;
        const Floats clamped = exponent > lowest ? exponent : lowest;
        const Floats whole = clamped + rounder;
        const Floats x = (clamped - (whole - rounder)) * std::numbers::ln2_v<float>;
        // Taylor's series, which is good to 3e-6 for an x this small.
        const Floats rest =
            1 + x * (1 + x * (1.0F / 2 + x * (1.0F / 6 + x * (1.0F / 24 + x * (1.0F / 120)))));
        using Words = Pack<std::uint32_t, Width>;
        const auto term = (Floats)((Words)rest + ((Words)whole << mantissa_bits));
        terms += term;
        squares += term * term;
      }
    }
    Sums sums;
    for (int lane = 0; lane < Width; ++lane) {
      sums.terms += terms[lane];
      sums.squares += squares[lane];
      sums.peak = std::max<float>(sums.peak, peak[lane]);
    }
    return sums;
  }

  Index rank_ = 0;
  Simd simd_ = Simd::portable;
  std::vector<float> values_;
};

}  // namespace daavm::detail
