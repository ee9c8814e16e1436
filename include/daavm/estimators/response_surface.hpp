#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "daavm/core/coordinates.hpp"
#include "daavm/core/matrix_loops.hpp"
#include "daavm/estimators/shrinkage.hpp"

// A quadratic response surface, fitted to a log density that is seen only through noise.

namespace daavm::detail {

/// 1, each coordinate, and each product of two.
inline Vector quadratic_terms(const Vector& z) {
  const Index p = z.size();
  Vector terms((p + 1) * (p + 2) / 2);
  terms[0] = 1;
  for (Index i = 0, next = p + 1; i < p; ++i) {
    terms[i + 1] = z[i];
    for (Index j = 0; j <= i; ++j) terms[next++] = z[i] * z[j];
  }
  return terms;
}

/// The coefficients of `quadratic_terms`, and their covariance.
struct QuadraticFit {
  Vector coefficients;
  Matrix covariance;

  /// Minus the Hessian.
  [[nodiscard]] Matrix curvature(Index p) const {
    Matrix result(p, p);
    for (Index i = 0, next = p + 1; i < p; ++i) {
      for (Index j = 0; j <= i; ++j) result(i, j) = result(j, i) = -coefficients[next++];
      result(i, i) *= 2;
    }
    return result;
  }

  [[nodiscard]] double variance(const Vector& contrast) const {
    return quadratic_form(covariance, contrast);
  }

  /// The estimate of `contrast . coefficients`, shrunk to `expected` as far as noise could explain.
  /// Test: "a response surface is believed only beyond its standard errors".
  [[nodiscard]] double shrunk(const Vector& contrast, double expected) const {
    constexpr double caution = 2;  // Five in six differences that are pure noise then vanish.
    const double surprise = contrast.dot(coefficients) - expected;
    const double weight = shrinkage_weight(surprise * surprise, caution * variance(contrast));
    return weight > 0 ? expected + weight * surprise : expected;
  }
};

/// Weighted least squares on the columns of `points`. Empty if most values are minus infinity, or
/// the quadratic misses them by several units.
inline std::optional<QuadraticFit> fit_quadratic(const Matrix& points, const Vector& values) {
  // A point this far below the upper quartile has half the weight: there the noise is larger, and
  // the quadratic worse.
  constexpr double half_weight_drop = 6;
  constexpr double largest_residual_variance = 9;  // With more, ranks are the better guide.
  constexpr double most_above_best = 1;            // The height is not extrapolated far.

  const Index n = values.size();
  const std::vector<Index> order = falling_order(values);
  const auto from_lowest = [&](Index rank) { return values[order[n - 1 - rank]]; };
  if (from_lowest(n / 2) == -infinity) return std::nullopt;
  const double upper_quartile = from_lowest(n * 3 / 4);

  const Index terms = quadratic_terms(column_of(points, 0)).size();
  Matrix design = Matrix::Zero(terms, n);
  Vector response = Vector::Zero(n);
  Index used = 0;
  for (Index i = 0; i < n; ++i) {
    if (values[i] == -infinity) continue;
    const double weight = 1 / (1 + std::max(0.0, upper_quartile - values[i]) / half_weight_drop);
    Vector regressors = quadratic_terms(column_of(points, i));
    regressors *= weight;
    set_column(design, i, regressors);
    response[i] = weight * (values[i] - upper_quartile);
    ++used;
  }
  const Cholesky normal{outer_square(design)};
  if (!normal.ok()) return std::nullopt;
  QuadraticFit fit{normal.solve(product(design, response)), normal.inverse()};
  const Vector residuals = plus_scaled(response, -1, product(transposed(design), fit.coefficients));
  const double residual_variance = residuals.dot(residuals) / static_cast<double>(used - terms);
  if (!(residual_variance < largest_residual_variance)) return std::nullopt;
  fit.covariance *= residual_variance;
  fit.coefficients[0] =
      std::min(fit.coefficients[0] + upper_quartile, values[order[0]] + most_above_best);
  return fit;
}

}  // namespace daavm::detail
