#pragma once

#include <string>
#include <string_view>

#include "daavm/core/errors.hpp"

// A kernel marked with one of these attributes is compiled for that instruction set whatever the
// user's flags are. Call it only where `simd_available` says so.
#if defined(__x86_64__) && (defined(__GNUC__) || defined(__clang__))
#define DAAVM_X86_KERNELS
#define DAAVM_TARGET_AVX2 __attribute__((target("avx2,fma,bmi,bmi2,popcnt")))
#define DAAVM_TARGET_AVX512 \
  __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl,avx2,fma,bmi,bmi2,popcnt")))
#endif

// GCC for 64-bit Windows spills AVX vectors with aligned moves, to a stack that it aligns to only
// 16 bytes (GCC bug 54412). These assembler macros turn each aligned move into its unaligned twin,
// which is as fast. They do not survive -flto, which needs -Wa,-muse-unaligned-vector-move.
#if defined(DAAVM_X86_KERNELS) && !defined(__clang__) && (defined(_WIN64) || defined(__CYGWIN__))
#define DAAVM_UNALIGNED_MOVES
#endif

#ifdef DAAVM_UNALIGNED_MOVES
#define DAAVM_REPLACE_MOVE(aligned, unaligned) \
  ".macro " aligned " operands:vararg\n" unaligned " \\operands\n.endm\n"
// clang-format off
__asm__(".ifndef .Ldaavm_unaligned_moves\n"
        ".set .Ldaavm_unaligned_moves, 1\n"
        DAAVM_REPLACE_MOVE("vmovaps", "vmovups")
        DAAVM_REPLACE_MOVE("vmovapd", "vmovupd")
        DAAVM_REPLACE_MOVE("vmovdqa", "vmovdqu")
        DAAVM_REPLACE_MOVE("vmovdqa32", "vmovdqu32")
        DAAVM_REPLACE_MOVE("vmovdqa64", "vmovdqu64")
        ".endif");
// clang-format on
#undef DAAVM_REPLACE_MOVE
#endif

namespace daavm {

/// The instruction sets that the kernels are written for, from narrowest to widest.
enum class Simd { portable, avx2, avx512 };

/// The widest set that this processor runs.
inline Simd best_simd() {
#ifdef DAAVM_X86_KERNELS
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                    __builtin_cpu_supports("bmi2");
  const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
  if (avx2) return avx512 ? Simd::avx512 : Simd::avx2;
#endif
  return Simd::portable;
}

inline bool simd_available(Simd simd) { return simd <= best_simd(); }

inline std::string_view to_string(Simd simd) {
  if (simd == Simd::avx512) return "avx512";
  return simd == Simd::avx2 ? "avx2" : "portable";
}

namespace detail {

/// `simd`, or an error if this processor lacks it.
inline Simd require_simd(Simd simd) {
  if (!simd_available(simd)) {
    throw InputError("this processor does not run " + std::string(to_string(simd)) + "; use " +
                     std::string(to_string(best_simd())));
  }
  return simd;
}

}  // namespace detail
}  // namespace daavm
