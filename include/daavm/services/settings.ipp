#pragma once

#include "daavm/core/compiled.hpp"
#include "daavm/services/settings.hpp"

namespace daavm::detail::services {

DAAVM_INLINE void declare_simd(Options& options, Simd& simd) {
  options.choice("simd", simd,
                 {{"portable", Simd::portable},
                  {"avx2", Simd::avx2},
                  {"avx512", Simd::avx512},
                  {"auto", best_simd()}},
                 "The widest instructions that the inner sampler may use");
}

DAAVM_INLINE void InspectSettings::declare(Options& options) {
  options.group("Inspecting");
  options.custom("theta", "VALUES", "Also give log h here, written as 1,2 or as a=1,b=2",
                 [this](const std::string& text) { theta = text; });
  options.add("seed", "N", seed, "Fixes log h where it is an estimate");
}

DAAVM_INLINE void SimulateSettings::declare(Options& options) {
  options.group("Simulating");
  options.add("theta", "VALUES", theta, "The parameters, written as 1,2 or as a=1,b=2").required();
  options.add("draws", "N", draws, "The number of data sets");
  options.add("inner", "N|auto", inner, "Cycles of the inner sampler before each");
  options.add("seed", "N", seed, "Fixes the draws");
}

DAAVM_INLINE void SimulateSettings::check() const {
  if (draws < 1) throw InputError("option `draws` must be at least 1");
  if (inner.value_or(1) < 1) throw InputError("option `inner` must be at least 1");
}

}  // namespace daavm::detail::services
