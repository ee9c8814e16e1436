#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "daavm/core/random.hpp"
#include "daavm/estimators/response_surface.hpp"

// The Laplace approximation of a log density that is seen only through noise. Finite differences
// would magnify that noise. Instead a response surface is fitted to points that are spread as
// widely as the density itself. Lengths are in the present approximation's standard deviations.

namespace daavm::detail {

/// A noisy log density at each column of `points`. Minus infinity may be bad luck.
using NoisyLogDensity = std::function<Vector(const Matrix& points)>;

/// A Gaussian that approximates a density around one of its modes.
struct LaplaceFit {
  Vector centre;
  Matrix covariance;
  double height = -infinity;  ///< The log density at the centre.
  bool converged = false;

  [[nodiscard]] double log_mass() const { return height + Cholesky{covariance}.log_volume(); }
  /// The Mahalanobis distance.
  [[nodiscard]] double distance(const Vector& point) const {
    const Vector offset = plus_scaled(point, -1, centre);
    return std::sqrt(offset.dot(Cholesky{covariance}.solve(offset)));
  }
};

/// Moves `laplace` by `share` of the way to a surface that was fitted in the coordinates of `root`.
/// Returns whether the two already agreed.
inline bool newton_update(const QuadraticFit& surface, const Matrix& root, double share,
                          LaplaceFit& laplace) {
  constexpr double trust_radius = 3;  // The points reach no further.
  // In one round an sd may double, or shrink about sixfold.
  constexpr double least_curvature = 0.25;
  constexpr double most_curvature = 32;
  // They agree if each variance is right within this factor, and the centre within this squared
  // distance for each parameter. The pilot corrects errors of that size.
  constexpr double agreed_factor = 2;
  constexpr double agreed_square = 0.2;
  // The next points reach further along the last move, so that a long ascent gathers speed.
  constexpr double momentum = 0.25;

  const Index p = root.rows();
  const Matrix axes = spectrum(surface.curvature(p)).vectors;
  const Matrix directions = product(root, axes);
  Matrix next_root = directions;
  Vector step(p);
  double squared_distance = 0;
  bool curvatures_agree = true;
  for (Index axis = 0; axis < p; ++axis) {
    // The linear terms give the slope along the axis, and the quadratic ones its curvature.
    Vector slope_terms = quadratic_terms(column_of(axes, axis));
    Vector curvature_terms = Vector::Zero(slope_terms.size());
    slope_terms[0] = 0;
    for (Index i = p + 1; i < slope_terms.size(); ++i) {
      curvature_terms[i] = -2 * slope_terms[i];
      slope_terms[i] = 0;
    }
    // Where the noise hides the curvature, the points are too close together, and must spread.
    const double expected = 1 / (1 + surface.variance(curvature_terms));
    const double curvature = std::max(surface.shrunk(curvature_terms, expected), least_curvature);
    step[axis] = surface.shrunk(slope_terms, 0) / curvature;
    squared_distance += curvature * step[axis] * step[axis];
    curvatures_agree =
        curvatures_agree && curvature > 1 / agreed_factor && curvature < agreed_factor;
    const double stretch = std::pow(std::min(curvature, most_curvature), -share / 2);
    for (Index i = 0; i < p; ++i) next_root(i, axis) *= stretch;
  }
  step *= share * std::min(1.0, trust_radius / std::sqrt(step.dot(step)));

  const Vector move = product(directions, step);
  laplace.centre = plus_scaled(laplace.centre, 1, move);
  laplace.covariance = plus_outer(outer_square(next_root), momentum, move);
  laplace.height = surface.coefficients[0];
  return curvatures_agree && squared_distance < agreed_square * static_cast<double>(p);
}

/// Moves `laplace` to the best points, as an evolution strategy does. It uses only their ranks, so
/// it copes far from the mode, where the noise is wild and many estimates are zero.
/// Test: "ranks lead the way where the noise is too wild for a response surface".
inline void rank_update(const Matrix& points, const Vector& values, LaplaceFit& laplace) {
  constexpr Index points_for_each_kept = 4;  // The usual truncation of an evolution strategy.
  // The weights of the old covariance and of the kept points'. They sum to less than 1, so that
  // the points gather when their ranks are pure noise.
  constexpr double old_weight = 0.3;
  constexpr double new_weight = 0.5;
  constexpr double shrink_if_all_zero = 3;  // Look nearer to the centre, which once was not zero.

  const std::vector<Index> order = falling_order(values);
  Index kept = values.size() / points_for_each_kept;
  while (kept > 0 && values[order[kept - 1]] == -infinity) --kept;
  if (kept == 0) {
    laplace.covariance /= shrink_if_all_zero;
    return;
  }
  const Vector centre = laplace.centre;
  laplace.covariance *= old_weight;
  for (Index rank = 0; rank < kept; ++rank) {
    const double weight = 2.0 * (kept - rank) / (kept * (kept + 1.0));
    const Vector offset = plus_scaled(column_of(points, order[rank]), -1, centre);
    laplace.centre = plus_scaled(laplace.centre, weight, offset);
    laplace.covariance = plus_outer(laplace.covariance, new_weight * weight, offset);
  }
  laplace.height = values[order[kept / 2]];
}

/// Normal points in antithetic pairs, which keep the slope and the skew out of the curvature.
inline Matrix antithetic_design(Index p, Rng& rng) {
  constexpr double sd = 1.2;  // A little wider than the density, to lift its fall above the noise.
  constexpr Index fewest_pairs = 16;
  const Index pairs = std::max(fewest_pairs, (p + 1) * (p + 2));  // Two for each coefficient.
  Matrix white(p, 2 * pairs);
  for (Index i = 0; i < p * pairs; ++i) {
    white(i) = sd * standard_normal(rng);
    white(i + p * pairs) = -white(i);
  }
  return white;
}

/// Ascends from `laplace` until the surfaces agree with it. It gives up if it reaches one of the
/// `known` modes, or lies far below one halfway. The height is minus infinity then, or if every
/// estimate was zero.
inline LaplaceFit fit_noisy_laplace(const NoisyLogDensity& log_density, LaplaceFit laplace,
                                    const std::vector<LaplaceFit>& known, Rng& rng) {
  // A start may need a dozen rounds to arrive, and more parameters need more.
  constexpr Index base_rounds = 24;
  constexpr Index rounds_a_parameter = 4;
  constexpr double captured_within = 3;  // One Newton step would reach the known mode.
  constexpr double hopeless_drop = 20;   // In log density.
  // One agreement could be chance. After it, updates go halfway, which averages the noise.
  constexpr int agreements_needed = 2;
  constexpr double averaging_share = 0.5;

  const Index p = laplace.centre.size();
  const Index most_rounds = base_rounds + rounds_a_parameter * p;
  laplace.height = -infinity;
  laplace.converged = false;
  for (int round = 0, agreements = 0; round < most_rounds && !laplace.converged; ++round) {
    for (const LaplaceFit& other : known) {
      if (other.converged && other.distance(laplace.centre) < captured_within) return {};
      if (2 * round >= most_rounds && laplace.height < other.height - hopeless_drop) return {};
    }
    const Matrix white = antithetic_design(p, rng);
    const Matrix root = Cholesky{laplace.covariance}.root();
    const Matrix points = plus_columns(product(root, white), 1, laplace.centre);
    const Vector values = log_density(points);

    LaplaceFit next = laplace;
    if (const auto surface = fit_quadratic(white, values)) {
      if (newton_update(*surface, root, agreements > 0 ? averaging_share : 1, next)) ++agreements;
      next.converged = agreements == agreements_needed;
    } else {
      rank_update(points, values, next);
    }
    if (!std::isfinite(next.centre.sum()) || !is_positive_definite(next.covariance)) break;
    laplace = next;
  }
  return laplace;
}

}  // namespace daavm::detail
