#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>

#include "daavm/core/coordinates.hpp"

namespace daavm::detail {

/// With fewer, a run's fixed costs outweigh its particles.
inline constexpr int fewest_particles = 64;
inline constexpr int most_chosen_particles = 65'536;
/// A variance near 1 is best if it is the same everywhere (Doucet and others, 2015). It is larger
/// away from the mode, and a chain sticks where it is large, so the aim at the mode is lower.
inline constexpr double aimed_variance = 0.3;

/// The variance of repeated log-likelihood estimates. An estimate of zero counts as 4 below the
/// mean of the others, and the variance is infinite if most are zero.
inline double estimate_variance(const Vector& estimates) {
  const auto finite = estimates.array() > -infinity;
  if (2 * finite.count() <= estimates.size()) return infinity;
  const double mean = finite.select(estimates.array(), 0).sum() / finite.count();
  return finite.select(estimates.array() - mean, 4).square().sum() / (estimates.size() - 1.0);
}

/// The number of particles that brings the variance to its aim, searching from `particles`.
/// `estimates(n)` repeats the estimate with n particles.
template <std::invocable<int> Estimates>
int choose_particles(const Estimates& estimates, int particles, int most = most_chosen_particles) {
  // The variance falls as 1 / n only once it is small, so a long jump is measured again.
  for (int round = 0; round < 6; ++round) {
    const double factor =
        std::clamp(estimate_variance(estimates(particles)) / aimed_variance, 0.125, 8.0);
    const int measured = particles;
    particles = std::clamp(16 * static_cast<int>(std::ceil(factor * measured / 16)),
                           fewest_particles, most);
    if (particles <= 2 * measured && 2 * particles >= measured) break;
  }
  return particles;
}

}  // namespace daavm::detail
