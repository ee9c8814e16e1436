#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <vector>

#include "daavm/core/fit_result.hpp"
#include "daavm/core/symmetric.hpp"

// How fast an inner chain forgets the data, from the scores along restarts. Measuring 0.05
// directly would take thousands of restarts, so each decay is fitted where it is large and
// extrapolated.

namespace daavm::detail {

/// The scores at the stops in [first, last) of all paths, side by side.
inline Matrix pooled(std::span<const Matrix> paths, Index first, Index last) {
  const Index width = last - first;
  Matrix scores(paths.front().rows(), width * std::ssize(paths));
  for (Index column = 0; const Matrix& path : paths) {
    scores.middleCols(column, width) = path.middleCols(first, width);
    column += width;
  }
  return scores;
}

/// exp(log_amplitude - rate * time), capped at `peak`.
struct Decay {
  double log_amplitude = 0;
  double rate = 1;
  double peak = 1;

  [[nodiscard]] double at(double time) const {
    return std::min(peak, std::exp(log_amplitude - rate * time));
  }
  [[nodiscard]] double time_to(double level) const {
    return std::max(0.0, (log_amplitude - std::log(level)) / rate);
  }
};

/// The least-squares line through the logarithms of curve[first..last], weighted by their
/// precision. Its rate is held between `slowest` and `fastest`.
inline Decay fit_decay(const Vector& curve, Index first, Index last, double slowest,
                       double fastest) {
  const Index count = last - first + 1;
  const Eigen::ArrayXd values = curve.segment(first, count).array();
  const Eigen::ArrayXd weights = values.square() / values.square().sum();
  const Eigen::ArrayXd times = Eigen::ArrayXd::LinSpaced(count, first, last);
  const double mean_time = (weights * times).sum();
  const double mean_log = (weights * values.log()).sum();
  const double slope = count < 2 ? fastest
                                 : -(weights * (times - mean_time) * values.log()).sum() /
                                       (weights * (times - mean_time).square()).sum();
  const double rate = std::clamp(slope, std::min(slowest, fastest), fastest);
  return {mean_log + rate * mean_time, rate, curve.maxCoeff()};
}

/// The symmetric part of the second moment at `lag`, over the stops from `settled` on.
inline Matrix lagged_moment(std::span<const Matrix> paths, Index settled, Index lag) {
  const Index stops = paths.front().cols();
  const Matrix early = pooled(paths, settled, stops - lag);
  const Matrix products = early * pooled(paths, settled + lag, stops).transpose();
  return (products + products.transpose()) / (2 * static_cast<double>(early.cols()));
}

/// The combination of whitened scores that is most correlated, at the lag where that nears a half.
inline Vector slowest_direction(std::span<const Matrix> paths, Index settled) {
  const Index p = paths.front().rows();
  const Matrix root = whitener(lagged_moment(paths, settled, 0) + 1e-3 * Matrix::Identity(p, p));
  for (Index lag = 1;; ++lag) {
    const Spectrum parts = spectrum(in_basis(lagged_moment(paths, settled, lag), root));
    Index slowest = 0;
    if (parts.values.cwiseAbs().maxCoeff(&slowest) < 0.5 || lag >= settled) {
      return root * Vector(parts.vectors.col(slowest));
    }
  }
}

/// The slowest autocorrelation at each lag. Each half of the restarts chooses the direction for
/// the other, since a direction chosen on the same draws would look slower than it is.
inline Vector memory_curve(std::span<const Matrix> paths, Index settled) {
  const std::array halves{paths.first(paths.size() / 2), paths.subspan(paths.size() / 2)};
  Vector curve = Vector::Zero(paths.front().cols() - settled - 1);
  for (std::size_t half = 0; half < 2; ++half) {
    const Vector direction = slowest_direction(halves[1 - half], settled);
    for (Index lag = 0; lag < curve.size(); ++lag) {
      curve[lag] += direction.dot(lagged_moment(halves[half], settled, lag) * direction);
    }
  }
  curve = curve.cwiseAbs() / std::max(curve[0], 1e-3);
  curve[0] = 1;
  return curve;
}

/// How far the restarts' mean lies from the long-run mean at each stop, less sampling noise.
inline Vector drift_curve(std::span<const Matrix> paths, const Vector& observed) {
  Vector curve(paths.front().cols() + 1);
  curve[0] = observed.norm();
  for (Index stop = 1; stop < curve.size(); ++stop) {
    const Moments moments = column_moments(pooled(paths, stop - 1, stop));
    const double noise = moments.covariance.trace() / static_cast<double>(paths.size());
    curve[stop] = std::sqrt(std::max(0.0, moments.mean.squaredNorm() - noise));
  }
  return curve;
}

/// Values under `noise` tell nothing. The rate stays within a factor of 2.5 of a pure geometric
/// decay's, so that a few noisy lags cannot pass for a plateau; a real one outlasts the curve, and
/// is then measured again at a longer scale.
inline Decay memory_decay(const Vector& curve, double noise) {
  Index last = 1;
  while (last + 1 < curve.size() && curve[last] > noise && curve[last + 1] > noise &&
         curve[last + 1] < curve[last] + noise / 4) {
    ++last;
  }
  // Faster modes steepen the first lags, so the fit leaves out those above a half.
  Index first = 1;
  while (first + 2 < last && curve[first] > 0.5) ++first;
  const Vector floored = curve.cwiseMax(1e-3).cwiseMin(0.99);
  const Index middle = (first + last) / 2;
  const double geometric = -std::log(floored[middle]) / static_cast<double>(middle);
  return fit_decay(floored, first, last, geometric / 2.5, geometric);
}

/// Drift is taken to fall no faster than memory does. Values under `noise` tell nothing.
inline Decay drift_decay(const Vector& curve, double noise, const Decay& memory) {
  Index peak = 0;
  if (curve.maxCoeff(&peak) < noise)
    return {std::log(std::max(curve[0], 1e-3)), memory.rate, noise};
  Index last = peak;
  while (last + 1 < curve.size() && curve[last + 1] >= noise) ++last;
  Index first = peak;
  // The tail's rate is wanted, so the fit starts late, but early enough to see a clear fall.
  while (first + 1 < last && curve[first] > 6 * noise && curve[first + 1] > 3 * curve[last])
    ++first;
  // Too small a fall gives no rate of its own, unless it lasts well beyond the memory.
  const bool has_rate = curve[first] > 2 * curve[last] || memory.at(last - first) < 0.2;
  if (!has_rate) first = std::max(first, last - 1);
  return fit_decay(
      curve, first, last,
      has_rate ? std::min(memory.rate, 1.0 / static_cast<double>(last + 1)) : memory.rate,
      memory.rate);
}

/// What restarts at one theta show. Times are in cycles.
struct InnerDecay {
  Decay memory;
  Decay drift;
  std::vector<InnerPoint> curve;
  Moments settled;  ///< Of the score, once the restarts have forgotten the data.
  Vector slowest;   ///< The combination of scores with the longest memory.

  /// The shortest length that brings memory and drift down to these limits.
  [[nodiscard]] int length_for(double memory_limit, double drift_limit) const {
    const double time = std::max(memory.time_to(memory_limit), drift.time_to(drift_limit));
    // The limits are rough, so a tenth of a cycle over is not worth a whole one.
    return static_cast<int>(std::clamp(std::ceil(time - 0.1), 1.0, 1e8));
  }
};

/// `paths` holds each restart's scores, `spacing` cycles apart, and `observed` the data's. Their
/// last two thirds count as settled. Variation under `ridge` is too small to matter.
inline InnerDecay measure_decay(std::vector<Matrix> paths, const Vector& observed, int spacing,
                                const Vector& ridge) {
  const Index stops = paths.front().cols();
  const Index settled = stops / 3;
  InnerDecay result;
  result.settled = column_moments(pooled(paths, settled, stops));
  result.settled.mean = pooled(paths, stops / 2, stops).rowwise().mean();
  const Matrix root = whitener(result.settled.covariance + Matrix(ridge.asDiagonal()));
  const Matrix to_white = root.transpose();
  for (Matrix& path : paths) path = to_white * Matrix(path.colwise() - result.settled.mean);

  const Vector memory = memory_curve(paths, settled);
  const Vector drift = drift_curve(paths, to_white * Vector(observed - result.settled.mean));
  const double noise = 3 * std::pow(observed.size(), 0.25) / std::sqrt(paths.size());
  result.memory = memory_decay(memory, std::max(0.12, 1.8 / std::sqrt(paths.size())));
  result.drift = drift_decay(drift, noise, result.memory);
  result.memory.rate /= spacing;
  result.drift.rate /= spacing;
  result.slowest = root * slowest_direction(paths, settled);
  for (Index stop = 0; stop < memory.size(); ++stop) {
    result.curve.push_back({static_cast<int>(stop) * spacing, memory[stop], drift[stop]});
  }
  return result;
}

}  // namespace daavm::detail
