#pragma once

#include <optional>

#include "daavm/core/errors.hpp"
#include "daavm/core/particle_refinements.hpp"
#include "daavm/sampler/options.hpp"
#include "daavm/services/results.hpp"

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

/// Adds one run of the filter at theta.
template <ExplainsZero M>
void add_estimate(const M& model, const Vector& theta, std::optional<int> given, Rng& rng,
                  Inspection& found) {
  const int particles = given.value_or(M::default_particles);
  Rng replay = rng;
  found.log_h = model.log_h(theta, particles, rng);
  found.facts.push_back({"particles", static_cast<double>(particles)});
  if (found.log_h == -infinity) {
    found.facts.push_back({"zero_because", model.explain_zero(theta, particles, replay), true});
  }
}

}  // namespace daavm::detail::services
