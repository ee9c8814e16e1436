#pragma once

#include <cstdint>
#include <limits>
#include <string>

#include "daavm/core/errors.hpp"
#include "daavm/simd/processor.hpp"

// A fast sweep needs to count and find bits in one instruction, which plain x86-64 cannot.
#ifdef DAAVM_X86_KERNELS
#define DAAVM_COUNTS_BITS DAAVM_TARGET_AVX2
#else
#define DAAVM_COUNTS_BITS
#endif

namespace daavm::detail::ergm {

struct SweepSettings {
  std::int64_t max_two_paths = std::numeric_limits<std::int64_t>::max();
  Simd simd = best_simd();
  /// A row is visited in full if more than this share of it would be picked. 0 is the plain sweep.
  double dense_share = 0.25;

  /// Whether what is marked `DAAVM_COUNTS_BITS` may run.
  [[nodiscard]] bool counts_bits() const {
#ifdef DAAVM_X86_KERNELS
    return simd != Simd::portable;
#else
    return true;
#endif
  }
};

[[noreturn, gnu::noinline]] inline void give_up(std::int64_t edges, std::int64_t two_paths) {
  throw RunawayError("the simulated network grew to " + std::to_string(edges) + " edges and " +
                     std::to_string(two_paths) +
                     " two-paths, which is the limit; the model is probably degenerate at "
                     "these coefficients");
}

}  // namespace daavm::detail::ergm
