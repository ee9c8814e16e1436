#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "daavm/core/hash.hpp"
#include "daavm/core/rng.hpp"
#include "daavm/simd/lane_types.hpp"

namespace daavm::detail {

/// Eight xoshiro256++ generators side by side. What a lane gives does not depend on the width of
/// the vectors that step it, so every instruction set sees the same numbers.
class LaneRng {
 public:
  static constexpr std::size_t lanes = widest_lanes;

  /// Takes 32 words from `rng`.
  explicit LaneRng(Rng& rng) {
    for (auto& row : state_) {
      for (std::uint64_t& word : row) word = mix_bits(rng());
    }
  }

  /// Steps the lanes that `words` spans, from `first_lane` on. It is inlined, and so is compiled
  /// for the caller's instruction set. Call it on a local copy, which can stay in registers.
  template <WordVector Words>
  DAAVM_LANEWISE void next(Words& words, std::size_t first_lane = 0) {
    Words a, b, c, d;
    std::memcpy(&a, &state_[0][first_lane], sizeof(Words));
    std::memcpy(&b, &state_[1][first_lane], sizeof(Words));
    std::memcpy(&c, &state_[2][first_lane], sizeof(Words));
    std::memcpy(&d, &state_[3][first_lane], sizeof(Words));
    const Words sum = a + d;
    words = ((sum << 23U) | (sum >> 41U)) + a;
    const Words shifted = b << 17U;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = (d << 45U) | (d >> 19U);
    std::memcpy(&state_[0][first_lane], &a, sizeof(Words));
    std::memcpy(&state_[1][first_lane], &b, sizeof(Words));
    std::memcpy(&state_[2][first_lane], &c, sizeof(Words));
    std::memcpy(&state_[3][first_lane], &d, sizeof(Words));
  }

  /// A uniform on (0, 1) from each lane that `L` spans.
  template <LaneVector L>
  DAAVM_LANEWISE L uniform(std::size_t first_lane = 0) {
    typename L::Words bits;
    next(bits, first_lane);
    bits = (bits >> 12U) | std::bit_cast<std::uint64_t>(1.0);
    return L{reinterpret_cast<typename L::Reals>(bits)} - (1 - 0x1p-53);
  }

 private:
  alignas(64) std::array<std::array<std::uint64_t, lanes>, 4> state_;
};

}  // namespace daavm::detail
