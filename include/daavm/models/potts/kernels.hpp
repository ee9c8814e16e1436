#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "daavm/models/potts/checkerboard.hpp"
#include "daavm/models/potts/clusters.hpp"
#include "daavm/models/potts/heat_bath.hpp"
#include "daavm/simd/lane_rng.hpp"
#include "daavm/simd/lane_types.hpp"
#include "daavm/simd/processor.hpp"

#if defined(DAAVM_X86_KERNELS)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

// The kernels are written once, in kernels.inc, and compiled here for each instruction set. A
// template cannot do that, because a target attribute cannot depend on its arguments. Each set
// supplies its vector types and the three operations that have no operator:
//   lookup(table, index)  byte i is table[index[i]], for a table of 16
//   multiply_high(a, b)   the top halves of the 16-bit products
//   bits(flags)           bit i is set where byte i is

namespace daavm::detail::potts {

static_assert(std::endian::native == std::endian::little);

using Bytes16 [[gnu::vector_size(16)]] = std::uint8_t;

/// The entry points for one instruction set.
struct Kernels {
  std::int64_t (*equal_pairs)(const Color* cells, const Grid& grid);
  void (*gibbs)(Color* cells, int sweeps, const HeatBath& bath, Checkerboard& board, LaneRng& lanes,
                Rng& rng);
  void (*swendsen_wang)(Color* cells, const Grid& grid, int colors, Chance bond, Clusters& clusters,
                        LaneRng& lanes, Rng& rng);
};

/// For each byte, how many of its bits are set up to each of its eight places.
inline constexpr std::array<std::uint64_t, 256> running_counts = [] {
  std::array<std::uint64_t, 256> all{};
  for (unsigned byte = 0; byte < 256; ++byte) {
    for (unsigned place = 0; place < 8; ++place) {
      all[byte] += (byte >> place & 1U) * (std::uint64_t{0x0101010101010101} << 8 * place);
    }
  }
  return all;
}();

namespace portable {

using Words = Words2;
using Bytes = Bytes16;
using Flags [[gnu::vector_size(16)]] = std::int8_t;
using Shorts [[gnu::vector_size(16)]] = std::uint16_t;

inline Bytes lookup(const std::uint8_t* table, Bytes index) {
#ifdef __aarch64__
  return Bytes(vqtbl1q_u8(vld1q_u8(table), uint8x16_t(index)));
#else
  const auto gather = [table](std::uint64_t indices) {
    std::uint64_t found = 0;
#pragma GCC unroll 8
    for (unsigned shift = 0; shift < 64; shift += 8) {
      found |= std::uint64_t{table[indices >> shift & 0xffU]} << shift;
    }
    return found;
  };
  return Bytes(Words{gather(Words(index)[0]), gather(Words(index)[1])});
#endif
}

inline Shorts multiply_high(Shorts a, Shorts b) {
  // b is below 256, so the product of either byte of a with it fits in 16 bits.
  return ((a >> 8) * b + ((a & 255) * b >> 8)) >> 8;
}

inline BlockBits bits(Flags flags) {
  const Words gathered = (Words(flags) & 0x8040201008040201) * 0x0101010101010101 >> 56;
  return gathered[0] | gathered[1] << 8U;
}

#define DAAVM_KERNEL inline
#include "daavm/models/potts/kernels.inc"
#undef DAAVM_KERNEL

}  // namespace portable

#ifdef DAAVM_X86_KERNELS

DAAVM_TARGET_AVX2 inline __m128i load_table(const std::uint8_t* table) {
  return _mm_loadu_si128(reinterpret_cast<const __m128i*>(table));
}

DAAVM_TARGET_AVX2 inline Bytes16 lookup(const std::uint8_t* table, Bytes16 index) {
  return Bytes16(_mm_shuffle_epi8(load_table(table), __m128i(index)));
}

namespace avx2 {

#define DAAVM_KERNEL DAAVM_TARGET_AVX2 inline
using Words = Words4;
using Bytes [[gnu::vector_size(32)]] = std::uint8_t;
using Flags [[gnu::vector_size(32)]] = std::int8_t;
using Shorts [[gnu::vector_size(32)]] = std::uint16_t;
using potts::lookup;

DAAVM_KERNEL Bytes lookup(const std::uint8_t* table, Bytes index) {
  return Bytes(_mm256_shuffle_epi8(_mm256_broadcastsi128_si256(load_table(table)), __m256i(index)));
}

DAAVM_KERNEL Shorts multiply_high(Shorts a, Shorts b) {
  return Shorts(_mm256_mulhi_epu16(__m256i(a), __m256i(b)));
}

DAAVM_KERNEL BlockBits bits(Flags flags) {
  return static_cast<std::uint32_t>(_mm256_movemask_epi8(__m256i(flags)));
}

#include "daavm/models/potts/kernels.inc"
#undef DAAVM_KERNEL

}  // namespace avx2

namespace avx512 {

#define DAAVM_KERNEL DAAVM_TARGET_AVX512 inline
using Words = Words8;
using Bytes [[gnu::vector_size(64)]] = std::uint8_t;
using Flags [[gnu::vector_size(64)]] = std::int8_t;
using Shorts [[gnu::vector_size(64)]] = std::uint16_t;
using potts::lookup;

DAAVM_KERNEL Bytes lookup(const std::uint8_t* table, Bytes index) {
  // The unmasked broadcast draws a false warning from GCC 12.
  const __m512i tables = _mm512_maskz_broadcast_i32x4(0xffff, load_table(table));
  return Bytes(_mm512_shuffle_epi8(tables, __m512i(index)));
}

DAAVM_KERNEL Shorts multiply_high(Shorts a, Shorts b) {
  return Shorts(_mm512_mulhi_epu16(__m512i(a), __m512i(b)));
}

DAAVM_KERNEL BlockBits bits(Flags flags) { return _mm512_movepi8_mask(__m512i(flags)); }

#include "daavm/models/potts/kernels.inc"
#undef DAAVM_KERNEL

}  // namespace avx512

#endif

inline const Kernels& kernels_for([[maybe_unused]] Simd simd) {
#ifdef DAAVM_X86_KERNELS
  if (simd == Simd::avx512) return avx512::kernels;
  if (simd == Simd::avx2) return avx2::kernels;
#endif
  return portable::kernels;
}

}  // namespace daavm::detail::potts
