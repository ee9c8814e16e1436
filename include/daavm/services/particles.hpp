#pragma once

#include <optional>

#include "daavm/core/errors.hpp"
#include "daavm/core/particle_refinements.hpp"
#include "daavm/sampler/options.hpp"

// The option `particles`, for the families that have a particle filter.

namespace daavm::detail::services {

inline void check_particles(std::optional<int> particles) {
  if (particles.value_or(1) < 1 || particles > max_particles) {
    throw InputError("option `particles` must be auto, or lie between 1 and 1e7");
  }
}

inline RunOptions with_particles(RunOptions run, std::optional<int> particles) {
  if (!particles) return run;
  if (run.inner.value_or(*particles) != *particles) {
    throw InputError(
        "option `inner` is another name for option `particles` here; give one of them");
  }
  run.inner = particles;
  return run;
}

}  // namespace daavm::detail::services
