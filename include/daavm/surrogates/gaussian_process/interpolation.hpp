#pragma once

#include <cmath>

#include "daavm/core/gaussian.hpp"
#include "daavm/core/symmetric.hpp"
#include "daavm/surrogates/gaussian_process/contrasts.hpp"
#include "daavm/surrogates/gaussian_process/kriging.hpp"

namespace daavm::detail::gp {

/// Without statistics, a draw costs a log h at every design point, which can be hundreds of times
/// its simulation. But a draw's contrast is usually close to quadratic in theta, and then a few
/// anchors among the points give it at all the others.
class Interpolation {
 public:
  static constexpr Index trial_draws = 4;

  /// Whether it would save two thirds of the work.
  static bool pays(const Matrix& points) { return 3 * anchor_count(points) < points.cols(); }

  Interpolation(const Matrix& points, const Gaussian& shape)
      : anchors_(spread(points, anchor_count(points))) {
    const Matrix at_anchors = transposed(terms_at(anchors_, shape));
    const Matrix least_squares = product(positive_inverse(outer_square(at_anchors)), at_anchors);
    to_points_ = product(terms_at(points, shape), least_squares);
  }

  /// Whether a few draws' contrasts, computed in full, are within 0.4 of their interpolation,
  /// in root mean square. The noise of an auxiliary draw at stage two is four times that.
  [[nodiscard]] bool is_accurate(const Contrasts& exact, const Matrix& points,
                                 const Rng& streams) const {
    const Matrix truth = exact(spread(points, trial_draws), points, streams);
    const Matrix at_anchors = transposed(spread(transposed(truth), anchors_.cols()));
    const Matrix guess = product(to_points_, at_anchors);
    return Matrix(guess - truth).squaredNorm() < 0.16 * static_cast<double>(truth.size());
  }

  /// As `exact`, at the points given to the constructor.
  [[nodiscard]] Matrix operator()(const Contrasts& exact, const Matrix& sources,
                                  const Rng& streams) const {
    const Matrix at_anchors = exact(sources, anchors_, streams);
    Matrix guess = product(to_points_, at_anchors);
    for (Index draw = 0; draw < guess.cols(); ++draw) {
      if (!std::isfinite(at_anchors.col(draw).sum())) guess.col(draw).setConstant(-infinity);
    }
    return guess;
  }

 private:
  static Index anchor_count(const Matrix& points) {
    return 2 * trend_terms(GpTrend::quadratic, points.rows());
  }

  /// `count` evenly spaced columns.
  static Matrix spread(const Matrix& columns, Index count) {
    Matrix chosen(columns.rows(), count);
    for (Index i = 0; i < count; ++i) chosen.col(i) = columns.col(i * columns.cols() / count);
    return chosen;
  }

  /// A row a point.
  static Matrix terms_at(const Matrix& points, const Gaussian& shape) {
    Matrix terms(points.cols(), trend_terms(GpTrend::quadratic, points.rows()));
    Vector white(points.rows());
    for (Index i = 0; i < points.cols(); ++i) {
      shape.whiten(points.col(i), white);
      Index term = 0;
      for_each_term(GpTrend::quadratic, white, [&](double value) { terms(i, term++) = value; });
    }
    return terms;
  }

  Matrix anchors_;
  Matrix to_points_;
};

}  // namespace daavm::detail::gp
