#pragma once

#include <algorithm>
#include <cmath>

#include "daavm/core/coordinates.hpp"
#include "daavm/core/matrix_loops.hpp"
#include "daavm/core/symmetric.hpp"

namespace daavm::detail {

/// Least-squares cubics through several functions' values at the same points.
class CubicFit {
 public:
  static Index terms(Index p) { return (p + 1) * (p + 2) * (p + 3) / 6; }

  /// `points` has a column for each, and `values` a row for each function. With under two points a
  /// term nothing is fitted, and the error is infinite.
  CubicFit(const Matrix& points, const Matrix& values)
      : spare_points_(points.cols() - terms(points.rows())) {
    if (2 * spare_points_ < points.cols()) return;
    Matrix design(terms(points.rows()), points.cols());
    for (Index j = 0; j < points.cols(); ++j) {
      set_column(design, j, monomials(column_of(points, j)));
      radius_ = std::max(radius_, column_of(points, j).norm());
    }
    coefficients_ =
        product(product(values, transposed(design)), positive_inverse(outer_square(design)));
    residuals_ = plus_scaled(product(coefficients_, design), -1, values);
  }

  /// The root mean square error at a new point, over the combinations that are the rows of `mixes`.
  [[nodiscard]] double error(const Matrix& mixes) const {
    if (residuals_.size() == 0) return infinity;
    // Residuals are smaller than the errors by the share of points to spare, and a new point's
    // error is larger by as much again.
    const auto points = static_cast<double>(residuals_.cols());
    return product(mixes, residuals_).norm() *
           std::sqrt(points / static_cast<double>(mixes.rows())) /
           static_cast<double>(spare_points_);
  }

  [[nodiscard]] bool covers(const Vector& point) const { return point.norm() <= radius_; }

  /// The first `count` functions.
  [[nodiscard]] Vector operator()(const Vector& point, Index count) const {
    return product(coefficients_, monomials(point)).head(count);
  }

 private:
  static Vector monomials(const Vector& point) {
    const auto factor = [&](Index i) { return i == 0 ? 1 : point[i - 1]; };
    Vector values(terms(point.size()));
    for (Index i = 0, next = 0; i <= point.size(); ++i) {
      for (Index j = 0; j <= i; ++j) {
        for (Index k = 0; k <= j; ++k) values[next++] = factor(i) * factor(j) * factor(k);
      }
    }
    return values;
  }

  Index spare_points_;
  double radius_ = 0;
  Matrix coefficients_;
  Matrix residuals_;
};

}  // namespace daavm::detail
