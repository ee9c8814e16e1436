#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/core/matrix_loops.hpp"
#include "daavm/estimators/mode_search.hpp"

namespace daavm::detail {

DAAVM_INLINE Index restarts_for(Index parameters) {
  constexpr Index base = 96;
  constexpr Index for_each_parameter = 12;  // The slowest direction is harder to find among more.
  return base + for_each_parameter * parameters;
}

DAAVM_INLINE InnerDecay follow_restarts(ScoreSampler& scores, const Vector& free, int inner,
                                        Index restarts) {
  constexpr int lengths = 3;         // One of burn-in, and two to see the memory die down.
  constexpr int stops_a_length = 8;  // Enough to fit a decay, and each costs a score.
  constexpr int fewest_stops = 12;   // A very short chain still needs a curve.
  const int spacing = std::max(1, (inner + stops_a_length / 2) / stops_a_length);
  const Index stops = std::max(fewest_stops, lengths * inner / spacing);
  // This comes first, since it settles any completion from which the paths start.
  const Vector observed = scores.observed(free);
  return measure_decay(scores.paths(free, restarts, spacing, stops), observed, spacing,
                       scores.space().ridge());
}

DAAVM_INLINE Vector Mode::refined(const ScoreSampler& scores) const {
  constexpr double longest_in_sds = 2;  // No simulation checks this step.
  const Vector step = scores.space().limited(derivatives.newton_step());
  const double share = longest_in_sds / std::max(longest_in_sds, derivatives.length(step));
  const Vector moved = plus_scaled(derivatives.free, share, step);
  return scores.allows(moved) ? moved : derivatives.free;
}

DAAVM_INLINE Mode measure_mode(ScoreSampler& scores, const Vector& free, int inner,
                               Index restarts) {
  InnerDecay decay = follow_restarts(scores, free, inner, restarts);
  return {derivatives_from(scores, free, decay.settled), std::move(decay)};
}

DAAVM_INLINE Mode find_mode(ScoreSampler& scores, Vector free, const Vector& safe, int longest,
                            Index restarts) {
  constexpr int first_inner = 4;       // The shortest whose restarts fill the fewest stops.
  constexpr int most_growth = 4;       // A decay is not trusted far beyond the cycles that it saw.
  constexpr double near_enough = 1.4;  // An advice this close is within twice its own noise.
  // The mode of a short chain can lie where longer ones run away, so a runaway is final only from
  // this length on. Test: "a runaway at a short chain's mode does not end the search".
  constexpr int runaway_is_final = 64;

  std::optional<Mode> mode;
  for (int inner = first_inner;;) {
    free = approach_mode(scores, free, safe, inner).free;
    int needed = most_growth * inner;
    try {
      mode = measure_mode(scores, free, inner, restarts);
      needed = mode->advised_inner();
      if (needed <= near_enough * inner || inner >= longest) return *mode;
    } catch (const RunawayError&) {
      if (inner >= std::min(longest, runaway_is_final)) {
        if (mode) return *mode;
        throw;
      }
    }
    inner = std::min({needed, most_growth * inner, longest});
  }
}

}  // namespace daavm::detail
