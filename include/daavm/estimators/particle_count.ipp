#pragma once

#include <algorithm>
#include <cmath>

#include "daavm/core/compiled.hpp"
#include "daavm/core/coordinates.hpp"
#include "daavm/estimators/particle_count.hpp"

namespace daavm::detail {

DAAVM_INLINE double estimate_variance(const Vector& estimates) {
  // An estimate of zero counts as this far below the others' mean: one in 24 then exceeds the aim.
  constexpr double zero_deviation = 4;
  Index finite = 0;
  double sum = 0;
  for (Index i = 0; i < estimates.size(); ++i) {
    if (estimates[i] == -infinity) continue;
    ++finite;
    sum += estimates[i];
  }
  if (2 * finite <= estimates.size()) return infinity;
  const double mean = sum / static_cast<double>(finite);
  double squares = 0;
  for (Index i = 0; i < estimates.size(); ++i) {
    const double deviation = estimates[i] > -infinity ? estimates[i] - mean : zero_deviation;
    squares += deviation * deviation;
  }
  return squares / static_cast<double>(estimates.size() - 1);
}

DAAVM_INLINE int choose_particles(const std::function<Vector(int)>& estimates, int particles,
                                  int most, double aim) {
  // The variance falls as 1 / n only once it is small, so a jump is limited, and a long one is
  // measured again. Test: "the search for a particle count follows the variance up and down".
  constexpr double longest_jump = 8;
  constexpr int trusted_jump = 2;
  constexpr int most_rounds = 6;  // Four of the longest jumps span the whole range.
  constexpr int multiple = 16;    // So that no SIMD lane is idle.
  for (int round = 0; round < most_rounds; ++round) {
    const double factor =
        std::clamp(estimate_variance(estimates(particles)) / aim, 1 / longest_jump, longest_jump);
    const int measured = particles;
    particles = std::clamp(multiple * static_cast<int>(std::ceil(factor * measured / multiple)),
                           fewest_particles, most);
    if (particles <= trusted_jump * measured && trusted_jump * particles >= measured) break;
  }
  return particles;
}

}  // namespace daavm::detail
