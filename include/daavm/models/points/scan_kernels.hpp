#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <variant>

#include "daavm/models/points/scan.hpp"
#include "daavm/simd/processor.hpp"

#ifdef DAAVM_X86_KERNELS
#include <immintrin.h>
#endif

// The operations that the neighbour scan needs, for each instruction set. A set of lanes is a bit
// mask. `positive_up_to` gives the lanes in (0, limit]. `pack` moves a set of lanes to the front,
// and `add_unpacked` adds the front of a vector to a set of lanes.

namespace daavm::detail {

namespace portable_scan {

using Floats = float __attribute__((vector_size(16)));
using Ints = std::int32_t __attribute__((vector_size(16)));

inline Floats root(Floats v) {
  return Floats{std::sqrt(v[0]), std::sqrt(v[1]), std::sqrt(v[2]), std::sqrt(v[3])};
}
inline Floats smaller(Floats a, Floats b) { return a < b ? a : b; }
inline float total(Floats v) { return (v[0] + v[2]) + (v[1] + v[3]); }
inline std::uint32_t count_lanes(std::uint32_t lanes) {
  return (0x4332322132212110U >> (4 * lanes)) & 7U;  // A digit for each of the 16 sets.
}
inline std::uint32_t positive_up_to(Floats v, Floats limit) {
  const Ints bits = (v > 0) & (v <= limit) & Ints{1, 2, 4, 8};
  return static_cast<std::uint32_t>(bits[0] | bits[1] | bits[2] | bits[3]);
}
/// Where `pack` puts `lane`.
inline std::uint32_t rank(std::uint32_t lanes, int lane) {
  return count_lanes(lanes & ((1U << lane) - 1));
}
inline Floats pack(Floats v, std::uint32_t lanes) {
  const auto take = [&] {
    const float value = v[std::countr_zero(lanes | 8U)];
    lanes &= lanes - 1;
    return value;
  };
  return Floats{take(), take(), take(), take()};
}
inline Floats add_unpacked(Floats to, Floats v, std::uint32_t lanes) {
  const Floats spread{v[0], v[rank(lanes, 1)], v[rank(lanes, 2)], v[rank(lanes, 3)]};
  return (Ints{1, 2, 4, 8} & static_cast<std::int32_t>(lanes)) != 0 ? to + spread : to;
}

#define DAAVM_LANES
#include "daavm/models/points/scan_kernel.inc"
#undef DAAVM_LANES

}  // namespace portable_scan

#ifdef DAAVM_X86_KERNELS

namespace avx2_scan {

#define DAAVM_LANES DAAVM_TARGET_AVX2
using Floats = float __attribute__((vector_size(32)));
using Ints = std::int32_t __attribute__((vector_size(32)));

/// For each set of lanes, the lane that each lane is filled from; -1 for none.
struct Shuffles {
  using Sources = std::array<std::int8_t, 8>;
  std::array<Sources, 256> pack{};
  std::array<Sources, 256> unpack{};
};

inline constexpr Shuffles shuffles = [] {
  Shuffles tables;
  for (std::size_t lanes = 0; lanes < 256; ++lanes) {
    for (std::size_t lane = 0, rank = 0; lane < 8; ++lane) {
      const bool chosen = ((lanes >> lane) & 1U) != 0;
      tables.unpack[lanes][lane] = static_cast<std::int8_t>(chosen ? static_cast<int>(rank) : -1);
      if (chosen) tables.pack[lanes][rank++] = static_cast<std::int8_t>(lane);
    }
  }
  return tables;
}();

DAAVM_LANES inline __m256i widen(const Shuffles::Sources& sources) {
  return _mm256_cvtepi8_epi32(_mm_cvtsi64_si128(std::bit_cast<std::int64_t>(sources)));
}
DAAVM_LANES inline Floats root(Floats v) { return _mm256_sqrt_ps(v); }
DAAVM_LANES inline Floats smaller(Floats a, Floats b) { return _mm256_min_ps(a, b); }
DAAVM_LANES inline float total(Floats v) {
  const __m128 four = _mm256_castps256_ps128(v) + _mm256_extractf128_ps(v, 1);
  const __m128 two = four + _mm_movehl_ps(four, four);
  return two[0] + two[1];
}
DAAVM_LANES inline std::uint32_t count_lanes(std::uint32_t lanes) {
  return static_cast<std::uint32_t>(_mm_popcnt_u32(lanes));
}
DAAVM_LANES inline std::uint32_t positive_up_to(Floats v, Floats limit) {
  return static_cast<std::uint32_t>(_mm256_movemask_ps((Floats)((v > 0) & (v <= limit))));
}
DAAVM_LANES inline Floats pack(Floats v, std::uint32_t lanes) {
  return _mm256_permutevar8x32_ps(v, widen(shuffles.pack[lanes]));
}
DAAVM_LANES inline Floats add_unpacked(Floats to, Floats v, std::uint32_t lanes) {
  const __m256i sources = widen(shuffles.unpack[lanes]);
  return _mm256_blendv_ps(to + _mm256_permutevar8x32_ps(v, sources), to, (Floats)sources);
}

#include "daavm/models/points/scan_kernel.inc"
#undef DAAVM_LANES

}  // namespace avx2_scan

namespace avx512_scan {

#define DAAVM_LANES DAAVM_TARGET_AVX512
using Floats = float __attribute__((vector_size(64)));
using Ints = std::int32_t __attribute__((vector_size(64)));
using avx2_scan::count_lanes;

// GCC 12 warns of an uninitialised value inside the forms without a mask.
DAAVM_LANES inline Floats root(Floats v) { return _mm512_maskz_sqrt_ps(UINT16_MAX, v); }
DAAVM_LANES inline Floats smaller(Floats a, Floats b) {
  return _mm512_maskz_min_ps(UINT16_MAX, a, b);
}
DAAVM_LANES inline float total(Floats v) {
  return avx2_scan::total(_mm512_extractf32x8_ps(v, 0) + _mm512_extractf32x8_ps(v, 1));
}
DAAVM_LANES inline std::uint32_t positive_up_to(Floats v, Floats limit) {
  return _mm512_mask_cmp_ps_mask(_mm512_cmp_ps_mask(v, Floats{}, _CMP_GT_OQ), v, limit, _CMP_LE_OQ);
}
DAAVM_LANES inline Floats pack(Floats v, std::uint32_t lanes) {
  return _mm512_mask_compress_ps(v, static_cast<__mmask16>(lanes), v);
}
DAAVM_LANES inline Floats add_unpacked(Floats to, Floats v, std::uint32_t lanes) {
  // On Zen, the form that fills with zeros waits for its register's last value.
  const auto mask = static_cast<__mmask16>(lanes);
  return _mm512_mask_add_ps(to, mask, to, _mm512_mask_expand_ps(v, mask, v));
}

#include "daavm/models/points/scan_kernel.inc"
#undef DAAVM_LANES

}  // namespace avx512_scan

#endif

inline ScanKernel scan_kernel([[maybe_unused]] Simd simd) {
#ifdef DAAVM_X86_KERNELS
  if (simd == Simd::avx512) return avx512_scan::kernel;
  if (simd == Simd::avx2) return avx2_scan::kernel;
#endif
  return portable_scan::kernel;
}

}  // namespace daavm::detail
