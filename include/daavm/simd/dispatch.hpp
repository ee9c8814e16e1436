#pragma once

#include "daavm/simd/lanes.hpp"
#include "daavm/simd/processor.hpp"

// A kernel is written once, compiled for every instruction set, and chosen at run time.

namespace daavm::detail {

/// A lambda `[&]<LaneVector L>() DAAVM_LANEWISE {...}`.
template <class K>
concept LaneKernel = requires(const K& kernel) {
  kernel.template operator()<Lanes<PortableSet>>();
};

#ifdef DAAVM_X86_KERNELS

template <LaneKernel Kernel>
DAAVM_TARGET_AVX2 __attribute__((flatten)) auto with_avx2(Kernel kernel) {
  return kernel.template operator()<Lanes<Avx2Set>>();
}

template <LaneKernel Kernel>
DAAVM_TARGET_AVX512 __attribute__((flatten)) auto with_avx512(Kernel kernel) {
  return kernel.template operator()<Lanes<Avx512Set>>();
}

#endif

/// Runs `kernel` on the lanes of `simd`, which this processor must have.
template <LaneKernel Kernel>
auto with_lanes([[maybe_unused]] Simd simd, Kernel kernel) {
#ifdef DAAVM_X86_KERNELS
  if (simd == Simd::avx512) return with_avx512(kernel);
  if (simd == Simd::avx2) return with_avx2(kernel);
#endif
  return kernel.template operator()<Lanes<PortableSet>>();
}

}  // namespace daavm::detail
