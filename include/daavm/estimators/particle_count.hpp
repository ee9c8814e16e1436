#pragma once

#include <functional>

#include "daavm/core/linalg.hpp"

namespace daavm::detail {

/// With fewer, a run's fixed costs outweigh its particles.
inline constexpr int fewest_particles = 64;
/// The most that are chosen unasked. A model that needs more does not suit its data.
inline constexpr int most_chosen_particles = 65'536;
/// A variance near 1 is best if it is the same everywhere (Doucet and others, 2015). It is larger
/// away from the mode, and a chain sticks where it is large, so the aim at the mode is lower.
inline constexpr double aimed_variance = 0.3;
/// This many estimates fix their variance to about 30%, and a run's cost is flat near the aim.
inline constexpr Index repeats_for_variance = 24;

/// The variance of repeated log-likelihood estimates. It is infinite if most estimates are zero.
double estimate_variance(const Vector& estimates);

/// The number of particles that brings the variance to its aim, searching from `particles`.
/// `estimates(n)` repeats the estimate with n particles.
int choose_particles(const std::function<Vector(int)>& estimates, int particles,
                     int most = most_chosen_particles, double aim = aimed_variance);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/estimators/particle_count.ipp"
#endif
