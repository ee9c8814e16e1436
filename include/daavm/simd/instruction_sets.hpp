#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "daavm/simd/processor.hpp"

#ifdef DAAVM_X86_KERNELS
#include <immintrin.h>
#endif

// The operations on a vector of doubles that the compilers' vector extensions lack, once for each
// instruction set. Vectors pass by reference, because the way to pass one by value depends on the
// instruction set of the caller. A `Mask` has a bit for each lane in AVX-512, and is a vector of
// all-ones or all-zero words elsewhere. `keep` writes a whole vector: the chosen lanes come first.

namespace daavm::detail {

using Table16 = std::array<double, 16>;

/// Two lanes, which are SSE2 on x86-64 and NEON on arm64.
struct PortableSet {
  static constexpr int width = 2;
  using Reals = double __attribute__((vector_size(16)));
  using Words = std::uint64_t __attribute__((vector_size(16)));
  using Mask = decltype(Reals{} < Reals{});

  static void fill(double x, Reals& out) { out = Reals{x, x}; }
  static void sqrt(const Reals& x, Reals& out) { out = Reals{std::sqrt(x[0]), std::sqrt(x[1])}; }
  static void floor(const Reals& x, Reals& out) {
#if defined(__x86_64__) && !defined(__SSE4_1__) && !defined(__FAST_MATH__)
    // SSE2 cannot round, but adding 2^52 leaves no bits for a fraction.
    const Reals big = Reals{0x1p52, 0x1p52};
    Reals shift;
    select(x < 0, -big, big, shift);
    Reals nearest;
    select(x * x < big * big, (x + shift) - shift, x, nearest);
    select(x < nearest, nearest - 1, nearest, out);
#else
    out = Reals{std::floor(x[0]), std::floor(x[1])};
#endif
  }
  static void min(const Reals& a, const Reals& b, Reals& out) { out = a < b ? a : b; }
  static void max(const Reals& a, const Reals& b, Reals& out) { out = a > b ? a : b; }
  static void less(const Reals& a, const Reals& b, Mask& out) { out = a < b; }
  static void less_equal(const Reals& a, const Reals& b, Mask& out) { out = a <= b; }
  static void select(const Mask& mask, const Reals& yes, const Reals& no, Reals& out) {
    const auto chosen = reinterpret_cast<Words>(mask);
    out = reinterpret_cast<Reals>((reinterpret_cast<Words>(yes) & chosen) |
                                  (reinterpret_cast<Words>(no) & ~chosen));
  }
  static unsigned bits(const Mask& mask) {
    return static_cast<unsigned>((mask[0] & 1) | (mask[1] & 2));
  }
  static void lookup(const Table16& table, const Reals& index, Reals& out) {
    out = Reals{table[static_cast<std::size_t>(static_cast<int>(index[0]))],
                table[static_cast<std::size_t>(static_cast<int>(index[1]))]};
  }
  static void keep(unsigned chosen, const Reals& x, double* out) {
    out[0] = x[0];
    out[chosen & 1U] = x[1];
  }
};

#ifdef DAAVM_X86_KERNELS

struct Avx2Set {
  static constexpr int width = 4;
  using Reals = double __attribute__((vector_size(32)));
  using Words = std::uint64_t __attribute__((vector_size(32)));
  using Mask = Words;

  DAAVM_TARGET_AVX2 static void fill(double x, Reals& out) { out = _mm256_set1_pd(x); }
  DAAVM_TARGET_AVX2 static void sqrt(const Reals& x, Reals& out) { out = _mm256_sqrt_pd(x); }
  DAAVM_TARGET_AVX2 static void floor(const Reals& x, Reals& out) { out = _mm256_floor_pd(x); }
  DAAVM_TARGET_AVX2 static void min(const Reals& a, const Reals& b, Reals& out) {
    out = _mm256_min_pd(a, b);
  }
  DAAVM_TARGET_AVX2 static void max(const Reals& a, const Reals& b, Reals& out) {
    out = _mm256_max_pd(a, b);
  }
  DAAVM_TARGET_AVX2 static void less(const Reals& a, const Reals& b, Mask& out) {
    out = reinterpret_cast<Mask>(_mm256_cmp_pd(a, b, _CMP_LT_OQ));
  }
  DAAVM_TARGET_AVX2 static void less_equal(const Reals& a, const Reals& b, Mask& out) {
    out = reinterpret_cast<Mask>(_mm256_cmp_pd(a, b, _CMP_LE_OQ));
  }
  DAAVM_TARGET_AVX2 static void select(const Mask& mask, const Reals& yes, const Reals& no,
                                       Reals& out) {
    out = _mm256_blendv_pd(no, yes, reinterpret_cast<__m256d>(mask));
  }
  DAAVM_TARGET_AVX2 static unsigned bits(const Mask& mask) {
    return static_cast<unsigned>(_mm256_movemask_pd(reinterpret_cast<__m256d>(mask)));
  }
  DAAVM_TARGET_AVX2 static void lookup(const Table16& table, const Reals& index, Reals& out) {
    const __m256d every = _mm256_set1_pd(-1);
    out = _mm256_mask_i32gather_pd(every, table.data(), _mm256_cvttpd_epi32(index), every, 8);
  }
  DAAVM_TARGET_AVX2 static void keep(unsigned chosen, const Reals& x, double* out) {
    static constexpr auto orders = [] {
      std::array<std::array<std::uint32_t, 8>, 16> halves{};
      for (std::uint32_t lanes = 0; lanes < 16; ++lanes) {
        for (std::uint32_t half = 0, next = 0; half < 8; ++half) {
          if ((lanes >> (half / 2) & 1U) != 0) halves[lanes][next++] = half;
        }
      }
      return halves;
    }();
    const __m256i order = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(&orders[chosen]));
    _mm256_storeu_pd(out, _mm256_castps_pd(_mm256_permutevar8x32_ps(_mm256_castpd_ps(x), order)));
  }
};

/// The masked forms with every lane set stand in for the plain ones, whose undefined source
/// operand makes GCC 12 warn.
struct Avx512Set {
  static constexpr int width = 8;
  using Reals = double __attribute__((vector_size(64)));
  using Words = std::uint64_t __attribute__((vector_size(64)));
  using Mask = __mmask8;
  static constexpr Mask every = 0xff;

  DAAVM_TARGET_AVX512 static void fill(double x, Reals& out) { out = _mm512_set1_pd(x); }
  DAAVM_TARGET_AVX512 static void sqrt(const Reals& x, Reals& out) {
    out = _mm512_mask_sqrt_pd(x, every, x);
  }
  DAAVM_TARGET_AVX512 static void floor(const Reals& x, Reals& out) { out = _mm512_floor_pd(x); }
  DAAVM_TARGET_AVX512 static void min(const Reals& a, const Reals& b, Reals& out) {
    out = _mm512_mask_min_pd(a, every, a, b);
  }
  DAAVM_TARGET_AVX512 static void max(const Reals& a, const Reals& b, Reals& out) {
    out = _mm512_mask_max_pd(a, every, a, b);
  }
  DAAVM_TARGET_AVX512 static void less(const Reals& a, const Reals& b, Mask& out) {
    out = _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ);
  }
  DAAVM_TARGET_AVX512 static void less_equal(const Reals& a, const Reals& b, Mask& out) {
    out = _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ);
  }
  DAAVM_TARGET_AVX512 static void select(const Mask& mask, const Reals& yes, const Reals& no,
                                         Reals& out) {
    out = _mm512_mask_blend_pd(mask, no, yes);
  }
  static unsigned bits(const Mask& mask) { return mask; }
  DAAVM_TARGET_AVX512 static void lookup(const Table16& table, const Reals& index, Reals& out) {
    out = _mm512_permutex2var_pd(_mm512_loadu_pd(table.data()), _mm512_cvttpd_epi64(index),
                                 _mm512_loadu_pd(table.data() + 8));
  }
  DAAVM_TARGET_AVX512 static void keep(unsigned chosen, const Reals& x, double* out) {
    _mm512_storeu_pd(out, _mm512_mask_compress_pd(x, static_cast<Mask>(chosen), x));
  }
};

#endif

}  // namespace daavm::detail
