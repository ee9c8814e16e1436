#pragma once

#include <bit>
#include <concepts>
#include <cstdint>
#include <numbers>

#include "daavm/models/state_space/narrow_lanes.hpp"

// Functions of `Float32s`, to within a few units in the last place.

namespace daavm::detail {

/// first + second x + rest[0] x^2 + ..., two terms at a time, which halves the wait.
template <LaneVector L, std::floating_point... Rest>
DAAVM_LANEWISE inline Float32s<L> polynomial(const Float32s<L>& x, double first, double second,
                                             Rest... rest) {
  const Float32s<L> pair = x * static_cast<float>(second) + static_cast<float>(first);
  if constexpr (sizeof...(rest) == 0) {
    return pair;
  } else if constexpr (sizeof...(rest) == 1) {
    return (x * x) * static_cast<float>((rest + ...)) + pair;
  } else {
    return (x * x) * polynomial(x, rest...) + pair;
  }
}

/// For x within 2^22 of 0. Adding 1.5 * 2^23 leaves no bits for a fraction.
template <LaneVector L>
DAAVM_LANEWISE inline Int32s<L> nearest_whole(const Float32s<L>& x) {
  constexpr float shift = 0x1.8p23F;
  return Int32s<L>::with_bits(Uint32s<L>::with_bits(x + shift) -
                              std::bit_cast<std::uint32_t>(shift));
}

/// For x within 87 of 0. The relative error grows as |x| / 10^7.
template <LaneVector L>
DAAVM_LANEWISE inline Float32s<L> exp(const Float32s<L>& x) {
  const Int32s<L> power = nearest_whole(x * std::numbers::log2e_v<float>);
  const Float32s<L> r = x - Float32s<L>::converted(power) * std::numbers::ln2_v<float>;
  const Float32s<L> series =
      polynomial(r, 1.0, 1.0, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720);
  return Float32s<L>::with_bits(Uint32s<L>::with_bits(series) +
                                (Uint32s<L>::with_bits(power) << 23));
}

/// log((1 + s) / (1 - s)), for s within 1/3 of 0.
template <LaneVector L>
DAAVM_LANEWISE inline Float32s<L> twice_atanh(const Float32s<L>& s) {
  return s * polynomial(s * s, 2.0, 2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13);
}

/// For a positive, normal x. At 0 it is -88.
template <LaneVector L>
DAAVM_LANEWISE inline Float32s<L> log(const Float32s<L>& x) {
  const Int32s<L> power = (Int32s<L>::with_bits(x) - std::bit_cast<std::int32_t>(0.75F)) >> 23;
  const Float32s<L> scaled =
      Float32s<L>::with_bits(Uint32s<L>::with_bits(x) - (Uint32s<L>::with_bits(power) << 23));
  const Float32s<L> s = (scaled - 1) / (scaled + 1);
  return Float32s<L>::converted(power) * std::numbers::ln2_v<float> +
         s * polynomial(s * s, 2.0, 2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9);
}

/// 1 / sqrt(x), for a positive, normal x: Newton's method, from a guess that halves the exponent.
template <LaneVector L>
DAAVM_LANEWISE inline Float32s<L> inverse_sqrt(const Float32s<L>& x) {
  Float32s<L> root = Float32s<L>::with_bits(0x5f375a86U - (Uint32s<L>::with_bits(x) >> 1));
#pragma GCC unroll 3
  for (int round = 0; round < 3; ++round) root = root * (1.5F - (0.5F * x * root) * root);
  return root;
}

}  // namespace daavm::detail
