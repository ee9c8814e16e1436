#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "daavm/core/compiled.hpp"
#include "daavm/core/matrix_loops.hpp"
#include "daavm/diagnostics/inner_decay.hpp"

namespace daavm::detail {

DAAVM_INLINE int InnerDecay::length_for(double memory_limit, double drift_limit) const {
  constexpr double forgiven = 0.1;  // The limits are rough, so this much is not worth a cycle.
  constexpr double longest = 1e8;   // Small multiples of it still fit an int.
  const double time = std::max(memory.time_to(memory_limit), drift.time_to(drift_limit));
  return static_cast<int>(std::clamp(std::ceil(time - forgiven), 1.0, longest));
}

DAAVM_INLINE Matrix scores_between(std::span<const Matrix> paths, Index first, Index last) {
  const Index p = paths.front().rows();
  Matrix scores(p, (last - first) * std::ssize(paths));
  double* next = scores.data();
  for (const Matrix& path : paths) {
    next = std::copy(path.data() + first * p, path.data() + last * p, next);
  }
  return scores;
}

/// The symmetric part of the second moment at `lag`, over the stops from `settled` on.
inline Matrix lagged_moment(std::span<const Matrix> paths, Index settled, Index lag) {
  const Index stops = paths.front().cols();
  const Matrix early = scores_between(paths, settled, stops - lag);
  const Matrix late = scores_between(paths, settled + lag, stops);
  Matrix moment = symmetric_part(product(early, transposed(late)));
  moment /= static_cast<double>(early.cols());
  return moment;
}

/// The combination of whitened scores that is most correlated, at the first lag in the tail.
inline Vector slowest_direction(std::span<const Matrix> paths, Index settled) {
  Matrix covariance = lagged_moment(paths, settled, 0);
  for (Index i = 0; i < covariance.rows(); ++i) covariance(i, i) += negligible_level;
  const Matrix root = whitener(covariance);
  for (Index lag = 1;; ++lag) {
    const Spectrum parts = spectrum(in_basis(lagged_moment(paths, settled, lag), root));
    Index slowest = 0;
    for (Index i = 1; i < parts.values.size(); ++i) {
      if (std::abs(parts.values[i]) > std::abs(parts.values[slowest])) slowest = i;
    }
    if (std::abs(parts.values[slowest]) < tail_correlation || lag >= settled) {
      return product(root, column_of(parts.vectors, slowest));
    }
  }
}

/// The slowest autocorrelation at each lag, by cross-fitting: each half of the restarts chooses the
/// direction for the other, since one chosen on the same draws would look slower than it is.
/// Test: "independent draws show no memory and no drift, however many the parameters".
inline Vector memory_curve(std::span<const Matrix> paths, Index settled) {
  const std::array halves{paths.first(paths.size() / 2), paths.subspan(paths.size() / 2)};
  Vector curve = Vector::Zero(paths.front().cols() - settled - 1);
  for (std::size_t half = 0; half < 2; ++half) {
    const Vector direction = slowest_direction(halves[1 - half], settled);
    for (Index lag = 0; lag < curve.size(); ++lag) {
      curve[lag] += quadratic_form(lagged_moment(halves[half], settled, lag), direction);
    }
  }
  const double at_lag_zero = std::max(curve[0], negligible_level);
  for (Index lag = 1; lag < curve.size(); ++lag) curve[lag] = std::abs(curve[lag]) / at_lag_zero;
  curve[0] = 1;
  return curve;
}

/// How far the restarts' mean lies from the long-run mean at each stop, less sampling noise.
/// Test: "independent draws show no memory and no drift, however many the parameters".
inline Vector drift_curve(std::span<const Matrix> paths, const Vector& observed) {
  Vector curve(paths.front().cols() + 1);
  curve[0] = std::sqrt(observed.dot(observed));
  for (Index stop = 1; stop < curve.size(); ++stop) {
    const Moments moments = column_moments(scores_between(paths, stop - 1, stop));
    const double noise = diagonal_of(moments.covariance).sum() / static_cast<double>(paths.size());
    curve[stop] = std::sqrt(std::max(0.0, moments.mean.dot(moments.mean) - noise));
  }
  return curve;
}

DAAVM_INLINE InnerDecay measure_decay(std::vector<Matrix> paths, const Vector& observed,
                                      int spacing, const Vector& ridge) {
  // The noise floors of the curves, in units of 1 / sqrt(restarts). A squared distance in p
  // dimensions has an sd near sqrt(p), so the drift's floor also grows with the fourth root of p.
  constexpr double memory_noise = 1.8;
  constexpr double drift_noise = 3;
  constexpr double least_memory_noise = 0.12;  // Estimating the mean biases lower values.
  // A path is three lengths long, and its first is burn-in. The mean is more sensitive to what
  // remains of the drift, so it drops half.
  const Index stops = paths.front().cols();
  const Index settled = stops / 3;
  const Index settled_for_mean = stops / 2;

  InnerDecay result;
  result.settled = {column_moments(scores_between(paths, settled_for_mean, stops)).mean,
                    column_moments(scores_between(paths, settled, stops)).covariance};
  const Matrix root = whitener(plus_diagonal(result.settled.covariance, 1, ridge));
  const Matrix to_white = transposed(root);
  for (Matrix& path : paths) path = product(to_white, plus_columns(path, -1, result.settled.mean));

  const Vector memory = memory_curve(paths, settled);
  const Vector drift =
      drift_curve(paths, product(to_white, plus_scaled(observed, -1, result.settled.mean)));
  const double root_restarts = std::sqrt(paths.size());
  result.memory = memory_decay(memory, std::max(least_memory_noise, memory_noise / root_restarts));
  result.drift = drift_decay(
      drift, drift_noise * std::sqrt(std::sqrt(observed.size())) / root_restarts, result.memory);
  result.memory.rate /= spacing;
  result.drift.rate /= spacing;
  result.slowest = product(root, slowest_direction(paths, settled));
  for (Index stop = 0; stop < memory.size(); ++stop) {
    result.curve.push_back({static_cast<int>(stop) * spacing, memory[stop], drift[stop]});
  }
  return result;
}

}  // namespace daavm::detail
