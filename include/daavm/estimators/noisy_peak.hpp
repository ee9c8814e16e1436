#pragma once

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <optional>
#include <vector>

#include "daavm/core/coordinates.hpp"
#include "daavm/core/random.hpp"
#include "daavm/core/symmetric.hpp"

// The peak and curvature of a log density that is seen only through noise. Finite differences would
// magnify that noise. Instead a quadratic is fitted to points that are spread as widely as the
// density itself, and it is believed only as far as it stands out from its own standard errors.

namespace daavm::detail {

/// A noisy log density at each column of `points`. Minus infinity may be bad luck.
using NoisyLogDensity = std::function<Vector(const Matrix& points)>;

/// A Gaussian bump.
struct Peak {
  Vector centre;
  Matrix covariance;
  double height = -infinity;
  bool settled = false;  ///< The climb to it ended because the fits agreed.

  [[nodiscard]] double log_mass() const { return height + log_volume(covariance); }
  /// In standard deviations.
  [[nodiscard]] double distance(const Vector& point) const {
    return std::sqrt((point - centre).dot(covariance.llt().solve(point - centre)));
  }
};

/// 1, each coordinate, and each product of two.
inline Vector quadratic_terms(const Vector& z) {
  const Index p = z.size();
  Vector terms((p + 1) * (p + 2) / 2);
  terms[0] = 1;
  terms.segment(1, p) = z;
  for (Index i = 0, next = p + 1; i < p; ++i) {
    for (Index j = 0; j <= i; ++j) terms[next++] = z[i] * z[j];
  }
  return terms;
}

/// The coefficients of `quadratic_terms`, and their covariance.
struct QuadraticFit {
  Vector coefficients;
  Matrix covariance;
  double residual_variance = 0;

  [[nodiscard]] Matrix curvature(Index p) const {
    Matrix half = Matrix::Zero(p, p);
    for (Index i = 0, next = p + 1; i < p; ++i) {
      for (Index j = 0; j <= i; ++j) half(i, j) = -coefficients[next++];
    }
    return half + half.transpose();
  }

  [[nodiscard]] double variance(const Vector& contrast) const {
    return contrast.dot(covariance * contrast);
  }

  /// The estimate of `contrast . coefficients`, drawn to `expected` as far as noise could explain.
  [[nodiscard]] double believed(const Vector& contrast, double expected) const {
    const double surprise = contrast.dot(coefficients) - expected;
    const double noise = 2 * variance(contrast);
    return surprise * surprise > noise ? expected + surprise - noise / surprise : expected;
  }
};

/// Points far below the rest count for less: there the noise is larger, and the quadratic worse.
/// Empty if most values are minus infinity, or the quadratic misses them by several units.
inline std::optional<QuadraticFit> fit_quadratic(const Matrix& points, const Vector& values) {
  std::vector<double> sorted(values.begin(), values.end());
  std::ranges::sort(sorted);
  if (sorted[sorted.size() / 2] == -infinity) return std::nullopt;
  const double upper_quartile = sorted[sorted.size() * 3 / 4];

  const Index terms = quadratic_terms(points.col(0)).size();
  Matrix design = Matrix::Zero(terms, values.size());
  Vector response = Vector::Zero(values.size());
  Index used = 0;
  for (Index i = 0; i < values.size(); ++i) {
    if (values[i] == -infinity) continue;
    const double weight = 1 / (1 + std::max(0.0, upper_quartile - values[i]) / 6);
    design.col(i) = weight * quadratic_terms(points.col(i));
    response[i] = weight * (values[i] - upper_quartile);
    ++used;
  }
  const Eigen::LLT<Matrix> normal{design * design.transpose()};
  if (normal.info() != Eigen::Success) return std::nullopt;
  QuadraticFit fit{normal.solve(design * response), normal.solve(Matrix::Identity(terms, terms))};
  fit.residual_variance = (response - design.transpose() * fit.coefficients).squaredNorm() /
                          static_cast<double>(used - terms);
  fit.covariance *= fit.residual_variance;
  fit.coefficients[0] = std::min(fit.coefficients[0] + upper_quartile, sorted.back() + 1);
  return fit.residual_variance < 9 ? std::optional{fit} : std::nullopt;
}

/// Moves `peak` towards the quadratic that was fitted in the coordinates of `root`, by `share` of
/// the way. Returns whether the two already agreed.
inline bool follow_quadratic(const QuadraticFit& fit, const Matrix& root, double share,
                             Peak& peak) {
  constexpr double longest_step = 3;
  const Index p = root.rows();
  const Matrix axes = spectrum(fit.curvature(p)).vectors;
  Vector curvatures(p);
  Vector step(p);
  for (Index axis = 0; axis < p; ++axis) {
    const Vector ahead = quadratic_terms(axes.col(axis));
    const Vector behind = quadratic_terms(-axes.col(axis));
    const Vector bend = 2 * quadratic_terms(Vector::Zero(p)) - ahead - behind;
    // Where the noise hides the bend, the points are too close together, and must spread.
    curvatures[axis] = std::max(fit.believed(bend, 1 / (1 + fit.variance(bend))), 0.25);
    step[axis] = fit.believed((ahead - behind) / 2, 0) / curvatures[axis];
  }
  const bool agreed = step.dot(curvatures.cwiseProduct(step)) < 0.2 * static_cast<double>(p) &&
                      curvatures.minCoeff() > 0.5 && curvatures.maxCoeff() < 2;
  step *= share * std::min(1.0, longest_step / step.norm());

  const Matrix directions = root * axes;
  const Matrix scaled =
      directions * curvatures.array().min(32).pow(-share / 2).matrix().asDiagonal();
  const Vector move = directions * step;
  peak.centre += move;
  // The next points reach further along the way just come, so that a long climb gathers speed.
  peak.covariance = scaled * scaled.transpose() + 0.25 * move * move.transpose();
  peak.height = fit.coefficients[0];
  return agreed;
}

/// Moves `peak` to the best quarter of the points, as an evolution strategy does. It uses only
/// their ranks, so it copes far from the top, where the noise is wild and many estimates are zero.
inline void follow_best(const Matrix& points, const Vector& values, Peak& peak) {
  std::vector<Index> order(static_cast<std::size_t>(values.size()));
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::ranges::greater{}, [&](Index i) { return values[i]; });
  const Index best = std::min(values.size() / 4, (values.array() > -infinity).count());
  if (best == 0) {
    peak.covariance /= 3;
    return;
  }
  Vector move = Vector::Zero(points.rows());
  Matrix spread = Matrix::Zero(points.rows(), points.rows());
  for (Index rank = 0; rank < best; ++rank) {
    const double weight = 2.0 * (best - rank) / (best * (best + 1.0));
    const Vector offset = points.col(order[rank]) - peak.centre;
    move += weight * offset;
    spread += weight * offset * offset.transpose();
  }
  peak.centre += move;
  peak.covariance = 0.3 * peak.covariance + 0.5 * spread;
  peak.height = values[order[best / 2]];
}

/// Climbs from `peak` until two fits have agreed with it. It gives up if it reaches one of the
/// `known` peaks, or lies far below one halfway. The height is minus infinity then, or if every
/// estimate was zero.
inline Peak climb_noisy_peak(const NoisyLogDensity& log_density, Peak peak,
                             const std::vector<Peak>& known, Rng& rng) {
  constexpr double reach = 1.2;
  const Index p = peak.centre.size();
  const Index most_rounds = 24 + 4 * p;
  Matrix white(p, 2 * std::max<Index>(16, (p + 1) * (p + 2)));
  peak.height = -infinity;
  peak.settled = false;
  for (int round = 0, agreements = 0; round < most_rounds && !peak.settled; ++round) {
    const auto outdoes = [&](const Peak& other) {
      return (other.settled && other.distance(peak.centre) < 3) ||
             (2 * round >= most_rounds && peak.height < other.height - 20);
    };
    if (std::ranges::any_of(known, outdoes)) return {};
    // Opposite pairs keep the slope out of the curvature, and the skew too.
    for (double& z : white.leftCols(white.cols() / 2).reshaped()) z = reach * standard_normal(rng);
    white.rightCols(white.cols() / 2) = -white.leftCols(white.cols() / 2);
    const Matrix root = peak.covariance.llt().matrixL();
    const Matrix points = (root * white).colwise() + peak.centre;
    const Vector values = log_density(points);

    Peak next = peak;
    if (const auto fit = fit_quadratic(white, values)) {
      agreements += follow_quadratic(*fit, root, agreements > 0 ? 0.5 : 1, next) ? 1 : 0;
      next.settled = agreements == 2;
    } else {
      follow_best(points, values, next);
    }
    if (!next.centre.allFinite() || !is_positive_definite(next.covariance)) break;
    peak = next;
  }
  return peak;
}

}  // namespace daavm::detail
