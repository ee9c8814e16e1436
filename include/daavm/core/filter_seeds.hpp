#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "daavm/core/particle_refinements.hpp"
#include "daavm/core/rng.hpp"

// Correlated estimates, by the block pseudo-marginal method (Tran, Kohn, Quiroz and Villani, 2016).
// A filter's random numbers come from a few seeds, each of which serves one stretch of the times. A
// chain keeps the seeds and proposes only some anew, so most of the noise cancels in its ratio. The
// seeds are uniform and their proposal is symmetric, so the draws stay exact.

namespace daavm::detail {

using FilterSeeds = std::vector<std::uint64_t>;

inline constexpr std::size_t seeds_a_filter = 20;
inline constexpr std::size_t seeds_a_proposal = 4;

/// `log_h_from(seeds, theta, particles)` is as `log_h`, and changes little with theta or one seed.
template <class M>
concept CorrelatedModel = ParticleModel<M> &&
    requires(const M& model, const FilterSeeds& seeds, const Vector& theta, int particles) {
  { model.log_h_from(seeds, theta, particles) } -> std::same_as<double>;
};

inline FilterSeeds fresh_seeds(Rng& rng) {
  FilterSeeds seeds(seeds_a_filter);
  for (std::uint64_t& seed : seeds) seed = rng();
  return seeds;
}

/// Redraws a few neighbours, from the one at `first` round the circle.
inline void renew_seeds(FilterSeeds& seeds, std::size_t first, Rng& rng) {
  for (std::size_t i = 0; i < seeds_a_proposal; ++i) seeds[(first + i) % seeds.size()] = rng();
}

/// The random numbers of one of `times` times.
inline Rng stream_at(const FilterSeeds& seeds, Index time, Index times) {
  return Rng{seeds[static_cast<std::size_t>(time * std::ssize(seeds) / times)]}.stream("time",
                                                                                       time);
}

}  // namespace daavm::detail
