#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#include "daavm/core/hash.hpp"
#include "daavm/core/rng.hpp"
#include "daavm/core/simd.hpp"

namespace daavm::detail {

/// Vectors of 64-bit words, in the notation that GCC and Clang share.
using Words2 [[gnu::vector_size(16)]] = std::uint64_t;
using Words4 [[gnu::vector_size(32)]] = std::uint64_t;
using Words8 [[gnu::vector_size(64)]] = std::uint64_t;

template <class W>
concept WordVector = sizeof(W) % 8 == 0 && 64 % sizeof(W) == 0;

/// Eight xoshiro256++ generators side by side. What a lane gives does not depend on the width of
/// the vectors that step it, so every instruction set sees the same numbers.
class LaneRng {
 public:
  static constexpr std::size_t lanes = 8;

  /// Takes 32 words from `rng`.
  explicit LaneRng(Rng& rng) {
    for (auto& row : state_) {
      for (std::uint64_t& word : row) word = mix_bits(rng());
    }
  }

  /// Steps the lanes that `words` spans, from `first_lane` on. It is inlined, and so is compiled
  /// for the caller's instruction set. Call it on a local copy, which can stay in registers.
  template <WordVector Words>
  [[gnu::always_inline]] void next(Words& words, std::size_t first_lane = 0) {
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

  /// Word i comes from lane i % 8. The size must be a multiple of 8.
  void fill(std::span<std::uint64_t> words, [[maybe_unused]] Simd simd) {
#ifdef DAAVM_X86_KERNELS
    if (simd == Simd::avx512) return fill_avx512(words);
    if (simd == Simd::avx2) return fill_avx2(words);
#endif
    fill_by<Words2>(words);
  }

 private:
  template <WordVector Words>
  [[gnu::always_inline]] void fill_by(std::span<std::uint64_t> words) {
    LaneRng local = *this;
    for (std::size_t first = 0; first + lanes <= words.size(); first += lanes) {
#pragma GCC unroll 4
      for (std::size_t lane = 0; lane < lanes; lane += sizeof(Words) / 8) {
        Words drawn;
        local.next(drawn, lane);
        std::memcpy(&words[first + lane], &drawn, sizeof(Words));
      }
    }
    *this = local;
  }

#ifdef DAAVM_X86_KERNELS
  DAAVM_TARGET_AVX512 void fill_avx512(std::span<std::uint64_t> words) { fill_by<Words8>(words); }
  DAAVM_TARGET_AVX2 void fill_avx2(std::span<std::uint64_t> words) { fill_by<Words4>(words); }
#endif

  alignas(64) std::array<std::array<std::uint64_t, lanes>, 4> state_;
};

}  // namespace daavm::detail
