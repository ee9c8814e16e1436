#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>

#include "daavm/pooled/features.hpp"
#include "daavm/sampler/blocks.hpp"

// Where the data are many, a contrast is a cubic in theta plus a little roughness, and the cubics
// of different data sets span few directions. Everything is projected on those by least squares.
// What that leaves out is then orthogonal to them, and hardly moves the posterior's mean or spread.

namespace daavm::detail {

inline Index cubic_terms(Index p) { return (p + 1) * (p + 2) * (p + 3) / 6; }

inline Vector cubic_monomials(const Vector& point) {
  const auto factor = [&](Index i) { return i == 0 ? 1 : point[i - 1]; };
  Vector values(cubic_terms(point.size()));
  for (Index i = 0, next = 0; i <= point.size(); ++i) {
    for (Index j = 0; j <= i; ++j) {
      for (Index k = 0; k <= j; ++k) values[next++] = factor(i) * factor(j) * factor(k);
    }
  }
  return values;
}

/// The matrix that gives a vector's least-squares coefficients on the rows of `basis`.
inline Matrix projector(const Matrix& basis) {
  return product(positive_inverse(outer_square(basis)), basis);
}

/// The leading principal components of the rows of `smooth`, as combinations of those rows: as
/// many as leave out a mean square under `most_left_out`.
inline Matrix leading_components(const Matrix& smooth, double most_left_out) {
  const Spectrum parts = spectrum(outer_square(smooth));
  Index first = 0;
  for (double left_out = parts.values[0];
       first + 1 < smooth.rows() &&
       left_out < most_left_out * static_cast<double>(smooth.size());) {
    left_out += parts.values[++first];
  }
  Matrix mixes(smooth.rows(), smooth.rows() - first);
  for (Index k = first; k < smooth.rows(); ++k) {
    const double scale = std::sqrt(static_cast<double>(smooth.cols()) / parts.values[k]);
    set_column(mixes, k - first, column_of(parts.vectors, k) * scale);
  }
  return transposed(mixes);
}

/// `contrasts` has a row for each trial and a column for each of `thetas`, which are `white` in the
/// coordinates of `laplace`, the centre first. Empty if they are not smooth enough.
inline std::optional<Features> smooth_features(const Matrix& contrasts, const Matrix& thetas,
                                               const Matrix& white, const Gaussian& laplace,
                                               const InnerChain& data) {
  // Mean squares. A contrast's own is several for each parameter, so what is left out changes the
  // posterior's variance by under 2%.
  constexpr double most_roughness_a_parameter = 0.04;
  constexpr double most_left_out = 0.01;
  constexpr Index anchors_a_feature = 3;  // With fewer, least squares magnifies the roughness.
  const Index p = white.rows();
  if (white.cols() < 2 * cubic_terms(p)) return std::nullopt;
  Matrix design(cubic_terms(p), white.cols());
  double radius = 0;
  for (Index j = 0; j < white.cols(); ++j) {
    set_column(design, j, cubic_monomials(column_of(white, j)));
    radius = std::max(radius, column_of(white, j).norm());
  }
  const Matrix cubics = product(contrasts, transposed(projector(design)));
  const Matrix smooth = product(cubics, design);
  const double roughness = plus_scaled(smooth, -1, contrasts).squaredNorm() /
                           static_cast<double>(contrasts.rows() * (design.cols() - design.rows()));
  if (!(roughness < most_roughness_a_parameter * static_cast<double>(p))) return std::nullopt;

  const Matrix coefficients = product(leading_components(smooth, most_left_out), cubics);
  const Matrix basis = product(coefficients, design);
  const Index anchors = std::min(1 + anchors_a_feature * basis.rows(), thetas.cols());
  // The data's own roughness is in every contrast, and so would not average out. It is in the
  // trials' mean too, which is known at all the points.
  const Vector mean = column_moments(transposed(contrasts)).mean;
  const Matrix from_anchors = projector(first_columns(basis, anchors));
  const Vector correction = plus_scaled(product(projector(basis), mean), -1,
                                        product(from_anchors, Vector(mean.head(anchors))));
  const Matrix at = first_columns(thetas, anchors);
  return Features{basis.rows(),
                  [=, at_data = data.log_h_each(at)](const InnerChain& y) {
                    Vector gaps = plus_scaled(y.log_h_each(at), -1, at_data);
                    for (Index j = gaps.size() - 1; j >= 0; --j) gaps[j] -= gaps[0];
                    return plus_scaled(product(from_anchors, gaps), 1, correction);
                  },
                  // A cubic says nothing beyond its points, which reach four or more sds out.
                  [=](const Vector& theta) -> Vector {
                    Vector point(p);
                    laplace.whiten(theta, point);
                    return product(coefficients, cubic_monomials(point)) *
                           (point.norm() <= radius ? 1 : not_a_number);
                  }};
}

}  // namespace daavm::detail
