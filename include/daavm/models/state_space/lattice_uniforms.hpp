#pragma once

#include <array>
#include <cstdint>

#include "daavm/core/hash.hpp"
#include "daavm/core/linalg.hpp"
#include "daavm/core/rng.hpp"

namespace daavm::detail {

/// A uniform for each particle: shift + row * stride, modulo 1. Each is exactly uniform, so a
/// filter's estimate stays unbiased. Neighbours, which resampling makes copies of one another, get
/// values that are evenly spread, so it varies less.
struct LatticeUniforms {
  std::uint64_t shift = 0;   ///< In units of 2^-64.
  std::uint32_t stride = 0;  ///< In units of 2^-32.

  /// Two draws with one stride would move in step, so each picks its own.
  static LatticeUniforms draw(Rng& rng) {
    // A continued fraction with small terms is far from every ratio, so its multiples never bunch.
    static constexpr auto strides = [] {
      constexpr std::uint64_t terms = 24;
      constexpr std::uint64_t largest_term = 3;
      std::array<std::uint32_t, 256> table{};
      std::uint64_t counter = 0;
      for (std::uint32_t& entry : table) {
        double fraction = 0;
        for (std::uint64_t term = 0; term < terms; ++term)
          fraction = 1 / (static_cast<double>(1 + mix_bits(++counter) % largest_term) + fraction);
        entry = static_cast<std::uint32_t>(fraction * 0x1p32);
      }
      return table;
    }();
    const std::uint64_t bits = rng();
    return {bits, strides[bits % strides.size()]};  // The uniforms do not use the lowest bits.
  }

  /// On (0, 1).
  [[nodiscard]] double operator[](Index row) const {
    const std::uint64_t bits = shift + (static_cast<std::uint64_t>(row) * stride << 32U);
    return (static_cast<double>(bits >> 12U) + 0.5) * 0x1p-52;
  }
};

}  // namespace daavm::detail
