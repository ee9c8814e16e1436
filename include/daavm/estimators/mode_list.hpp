#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include "daavm/estimators/noisy_laplace.hpp"

namespace daavm::detail {

/// Two fits within this many standard deviations of each other describe one mode.
inline constexpr double same_mode_distance = 4;

/// `fits`, from the largest key to the smallest.
inline std::vector<LaplaceFit> sorted_fits(std::vector<LaplaceFit> fits, const Vector& keys) {
  std::vector<LaplaceFit> sorted;
  sorted.reserve(fits.size());
  for (const Index i : falling_order(keys)) sorted.push_back(std::move(fits[i]));
  return sorted;
}

/// Keeps `modes` in falling order of mass. Of two fits to one mode, a converged one is kept.
inline void add_mode(const LaplaceFit& found, std::vector<LaplaceFit>& modes) {
  if (found.height == -infinity) return;
  const auto twin = std::find_if(modes.begin(), modes.end(), [&](const LaplaceFit& other) {
    return std::max(other.distance(found.centre), found.distance(other.centre)) <
           same_mode_distance;
  });
  if (twin == modes.end()) {
    modes.push_back(found);
  } else if (!twin->converged) {
    *twin = found;
  }
  Vector masses(std::ssize(modes));
  for (Index i = 0; i < masses.size(); ++i) masses[i] = modes[i].log_mass();
  modes = sorted_fits(std::move(modes), masses);
}

/// Whether a search from `candidate` would only find `mode` again: it lies on the mode, or iterated
/// filtering has left it as low as the mode's flank would be.
inline bool accounts_for(const LaplaceFit& mode, const LaplaceFit& candidate, bool was_filtered) {
  // A flank is taken to fall a quarter as fast as the Gaussian, which allows for a curved ridge.
  constexpr double flank_curvature = 0.25;
  constexpr double hopeless_drop = 150;  // Filtering leaves a real rival higher than this.
  if (!mode.converged) return false;
  const double distance = mode.distance(candidate.centre);
  const double flank_drop = std::min(flank_curvature * distance * distance / 2, hopeless_drop);
  return distance < same_mode_distance ||
         (was_filtered && mode.height - candidate.height > flank_drop);
}

/// Searches from far out on both sides of the best mode, along each parameter's regression line. A
/// curved ridge can lead to a minor mode that no start fell near. `spread` is the prior's.
/// Test: "a minor mode is found along the ridge of the best one".
inline void search_along_ridges(const std::function<LaplaceFit(const LaplaceFit&)>& search_from,
                                const Vector& spread, std::vector<LaplaceFit>& modes) {
  constexpr double reach = 13;       // In sds: beyond the mode's own pull, and beyond any chain's.
  constexpr double loosening = 0.3;  // So far out, the ridge has left the mode's correlations.
  // As shares of the prior's spread. A sharply determined parameter has no room to curve, and the
  // chains cover a vague one.
  constexpr double sharpest = 0.04;
  constexpr double vaguest = 0.2;

  const LaplaceFit best = modes.front();
  const Matrix loose = plus_diagonal(best.covariance, loosening, diagonal_of(best.covariance));
  for (Index j = 0; j < best.centre.size(); ++j) {
    const double sd = std::sqrt(best.covariance(j, j));
    if (sd < sharpest * spread[j] || sd > vaguest * spread[j]) continue;
    for (const double sds : {-reach, reach}) {
      const Vector start = plus_scaled(best.centre, sds / sd, column_of(best.covariance, j));
      add_mode(search_from({start, loose}), modes);
    }
  }
}

}  // namespace daavm::detail
