#pragma once

#include "daavm/sampler/options.hpp"

namespace daavm::detail {

DAAVM_INLINE void validate(const RunOptions& options) {
  const auto require = [](bool holds, const char* message) {
    if (!holds) throw InputError(message);
  };
  require(options.draws.value_or(1) >= 1, "draws must be at least 1");
  require(options.ess >= 1 && options.ess <= 1e9, "ess must lie between 1 and 1e9");
  require(options.warmup.value_or(0) >= 0, "warmup cannot be negative");
  require(options.thin >= 1, "thin must be at least 1");
  require(options.chains >= 1 && options.chains <= 10'000, "chains must lie between 1 and 10000");
  require(options.inner.value_or(1) >= 1, "inner must be at least 1");
  require(options.threads >= 0, "threads cannot be negative");
  require(options.first_chain >= 1 && options.first_chain <= 1'000'000'000,
          "a chain's number must lie between 1 and 1e9");
  require(options.max_iterations.value_or(1) >= 1, "max_iterations must be at least 1");
  require(static_cast<double>(options.draws.value_or(1)) * options.chains <= 1e9,
          "draws times chains must be at most 1e9; use thin for a longer run");
  require(!options.checkpoint.resume || !options.checkpoint.folder.empty(),
          "resuming needs the folder of the run");
}

}  // namespace daavm::detail
