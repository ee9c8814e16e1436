#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "daavm/core/compiled.hpp"
#include "daavm/core/matrix_loops.hpp"
#include "daavm/setup/inner_length.hpp"

namespace daavm::detail {

/// Checking a length takes less care than choosing one.
inline Index restarts_to_check(Index parameters) { return restarts_for(parameters) / 2; }

/// Measures the mode's decay again with as many restarts more, which halves the length's variance.
inline void steady(Mode& mode, ScoreSampler& scores) {
  // A shorter length is already right to a cycle or two, and a longer one is too dear.
  constexpr int shortest_steadied = 16;
  constexpr int longest_steadied = 256;
  if (mode.advised_inner() < shortest_steadied || mode.advised_inner() > longest_steadied) return;
  Restarts all = scores.last_restarts();
  try {
    for (Matrix& path :
         scores.paths(all.free, std::ssize(all.paths), all.spacing, all.paths.front().cols())) {
      all.paths.push_back(std::move(path));
    }
  } catch (const RunawayError&) {
    return;  // The first measurement stands, and the chains count such draws.
  }
  mode.decay = measure_decay(std::move(all.paths), scores.observed(all.free), all.spacing,
                             scores.space().ridge());
  mode.derivatives = derivatives_from(scores, all.free, mode.decay.settled);
}

/// Where longer chains run away from the mode, the posterior is pressed against that edge. This is
/// the nearest point on the way back to `safe` that can be measured; the chains go on from there,
/// and warn of their runaways. Test: "a poor MPLE does not end a fit".
inline Mode mode_at_edge(ScoreSampler& scores, const Vector& safe, int inner) {
  constexpr double first_retreat = 1.0 / 16;
  const Vector edge = approach_mode(scores, safe, safe, inner).free;
  const Index restarts = restarts_to_check(safe.size());
  for (double share = first_retreat; share < 1; share *= 2) {
    try {
      return measure_mode(scores, plus_scaled(edge, share, plus_scaled(safe, -1, edge)), inner,
                          restarts);
    } catch (const RunawayError&) {
      // Further back, then.
    }
  }
  return measure_mode(scores, safe, inner, restarts);
}

DAAVM_INLINE Mode find_mode_and_length(ScoreSampler& scores, const Vector& guess,
                                       const Vector& safe, std::optional<int> given) {
  // However short the user's length, this much is tried, so that the warning can advise one.
  constexpr int shortest_check = 16;
  const Index p = guess.size();
  try {
    Mode mode = find_mode(scores, allowed_start(scores, guess), safe,
                          given ? std::clamp(*given, shortest_check, longest_inner) : longest_inner,
                          given ? restarts_to_check(p) : restarts_for(p));
    if (!given) steady(mode, scores);
    return mode;
  } catch (const RunawayError&) {
    return mode_at_edge(scores, safe, shortest_check);
  }
}

DAAVM_INLINE int length_at_edges(ScoreSampler& scores, const Mode& mode, const Matrix& draws,
                                 int inner) {
  constexpr std::size_t one_in = 40;  // The edges are the ends of a 95% interval.
  // Few draws lie there, and the data are two standard deviations from typical, so that some drift
  // is only memory. The limits are looser than at the centre.
  constexpr double memory_limit = 1.6 * inner_tolerance;
  constexpr double drift_limit = 3 * inner_tolerance;
  constexpr int most_growth = 4;  // A decay is not trusted far beyond the cycles that it saw.

  const Matrix thetas = transposed(draws);
  const auto point = [&](Index i) {
    return scores.space().coordinates().to_free(column_of(thetas, i));
  };
  const Vector direction = product(mode.decay.settled.covariance, mode.decay.slowest);
  Vector depths(thetas.cols());
  for (Index i = 0; i < depths.size(); ++i) depths[i] = -direction.dot(point(i));
  const std::vector<Index> order = falling_order(depths);
  const std::size_t tail = order.size() / one_in;

  int longest = inner;
  for (const Index edge : {order[tail], order[order.size() - 1 - tail]}) {
    try {
      const auto length_from = [&](Index restarts) {
        return follow_restarts(scores, point(edge), inner, restarts)
            .length_for(memory_limit, drift_limit);
      };
      // The larger of noisy lengths is too long, so a quick look only calls for a careful one.
      if (length_from(restarts_to_check(thetas.rows())) <= longest) continue;
      longest = std::max(longest, length_from(2 * restarts_for(thetas.rows())));
    } catch (const RunawayError&) {
      // No length is right there. The chains count such draws, and warn.
    }
  }
  return std::min({longest, most_growth * inner, longest_inner});
}

}  // namespace daavm::detail
