#pragma once

#include <cmath>
#include <string>
#include <utility>

#include "daavm/core/gaussian.hpp"
#include "daavm/core/symmetric.hpp"

namespace daavm {

namespace detail {

DAAVM_INLINE double log_student(const Vector& white, double dof) {
  if (dof == infinity) return -0.5 * white.squaredNorm();
  return -0.5 * (dof + static_cast<double>(white.size())) * std::log1p(white.squaredNorm() / dof);
}

/// Up to what printing a matrix to eight digits would change.
inline bool is_symmetric(const Matrix& matrix) {
  constexpr double tolerance = 1e-8;
  return Matrix(matrix - transposed(matrix)).norm() <= tolerance * matrix.norm();
}

/// Entry i of a lower triangular matrix times `vector`, where `rows` is that matrix transposed.
inline double lower_row_times(const Matrix& rows, Index i, const Vector& vector) {
  return rows.col(i).head(i + 1).dot(vector.head(i + 1));
}

}  // namespace detail

DAAVM_INLINE Gaussian::Gaussian(const Vector& mean, const Matrix& covariance)
    : Gaussian(mean, covariance, Coordinates::identity(mean.size())) {}

DAAVM_INLINE Gaussian::Gaussian(Vector mean, Matrix covariance, Coordinates coordinates)
    : mean_(std::move(mean)),
      covariance_(std::move(covariance)),
      coordinates_(std::move(coordinates)) {
  const Index p = mean_.size();
  if (p == 0 || covariance_.rows() != p || covariance_.cols() != p ||
      coordinates_.dimension() != p) {
    throw InputError("a Gaussian with a mean of size " + std::to_string(p) +
                     " needs a square covariance and coordinates of that size, at least 1");
  }
  const detail::Cholesky cholesky{covariance_};
  if (!mean_.allFinite() || !covariance_.allFinite() || !cholesky.ok() ||
      !detail::is_symmetric(covariance_)) {
    throw InputError(
        "a Gaussian needs a finite mean and a symmetric, positive definite covariance");
  }
  root_rows_ = detail::transposed(cholesky.root());
  inverse_root_rows_ = detail::transposed(cholesky.inverse_root());
}

DAAVM_INLINE Vector Gaussian::centre() const { return coordinates_.from_free(mean_); }

DAAVM_INLINE void Gaussian::whiten(const Vector& theta, Vector& white) const {
  for (Index i = 0; i < dimension(); ++i) white[i] = coordinates_[i].to_free(theta[i]) - mean_[i];
  for (Index i = dimension() - 1; i >= 0; --i) {
    white[i] = detail::lower_row_times(inverse_root_rows_, i, white);
  }
}

DAAVM_INLINE void Gaussian::unwhiten(const Vector& white, Vector& theta) const {
  for (Index i = 0; i < dimension(); ++i) {
    theta[i] = coordinates_[i].from_free(mean_[i] + detail::lower_row_times(root_rows_, i, white));
  }
}

DAAVM_INLINE double Gaussian::log_density(const Vector& theta, Vector& white, double dof) const {
  if (!coordinates_.contains(theta)) return -detail::infinity;
  whiten(theta, white);
  return detail::log_student(white, dof) - coordinates_.log_jacobian(theta);
}

DAAVM_INLINE double Gaussian::log_density(const Vector& theta) const {
  Vector white(dimension());
  return log_density(theta, white);
}

DAAVM_INLINE Vector Gaussian::draw(Rng& rng) const {
  Vector white(dimension());
  for (double& value : white) value = detail::standard_normal(rng);
  Vector theta(dimension());
  unwhiten(white, theta);
  return theta;
}

}  // namespace daavm
