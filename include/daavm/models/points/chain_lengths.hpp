#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>

#include "daavm/core/errors.hpp"
#include "daavm/core/rng.hpp"
#include "daavm/models/points/point.hpp"

// What both birth-death chains share.

namespace daavm::detail {

/// From this many points on, a chain's grid outgrows the nearer caches. The chain then draws its
/// proposals well ahead, and fetches what each will read while it decides earlier ones.
inline constexpr std::size_t points_beyond_cache = 8192;
/// The proposals that are then drawn at once.
inline constexpr std::size_t drawn_ahead = 64;

struct ChainLengths {
  std::size_t cycle;  ///< Its proposals.
  std::size_t most;   ///< More points than this are a runaway.
};

/// For a pattern of `points`, of which `fixed` never change and the rest are usually `typical`.
inline ChainLengths chain_lengths(double typical, std::size_t points, std::size_t fixed,
                                  const std::string& activity) {
  if (!(typical <= max_points) || points > max_points) {
    throw RunawayError("the pattern would have more than " + std::to_string(max_points) +
                       " points; lower " + activity);
  }
  const auto cycle = static_cast<std::size_t>(std::max(100.0, std::round(typical)));
  return {cycle, std::min(fixed + 20 * cycle + 10'000, max_points)};
}

[[noreturn]] inline void refuse_growth(std::size_t most) {
  throw RunawayError("the simulated pattern grew past " + std::to_string(most) +
                     " points; lower the intensity or the attraction");
}

inline std::size_t uniform_below(std::size_t count, Rng& rng) {
  return static_cast<std::size_t>(
      static_cast<std::int64_t>(rng.uniform() * static_cast<double>(std::int64_t(count))));
}

}  // namespace daavm::detail
