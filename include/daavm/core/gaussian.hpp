#pragma once

#include <Eigen/Cholesky>
#include <cmath>
#include <string>
#include <utility>

#include "daavm/core/coordinates.hpp"
#include "daavm/core/errors.hpp"
#include "daavm/core/linalg.hpp"
#include "daavm/core/random.hpp"

namespace daavm {

namespace detail {

/// The log density of the standard multivariate t, up to a constant; normal if `dof` is infinite.
inline double log_student(const Vector& white, double dof) {
  if (dof == infinity) return -0.5 * white.squaredNorm();
  return -0.5 * (dof + static_cast<double>(white.size())) * std::log1p(white.squaredNorm() / dof);
}

}  // namespace detail

/// A law for theta whose free coordinates are jointly normal. The mean and covariance are those
/// of the free coordinates, which are theta itself unless `coordinates` is given.
class Gaussian {
 public:
  Gaussian(const Vector& mean, const Matrix& covariance)
      : Gaussian(mean, covariance, Coordinates::identity(mean.size())) {}

  Gaussian(Vector mean, Matrix covariance, Coordinates coordinates)
      : mean_(std::move(mean)),
        covariance_(std::move(covariance)),
        coordinates_(std::move(coordinates)) {
    const Index p = mean_.size();
    if (p == 0 || covariance_.rows() != p || covariance_.cols() != p ||
        coordinates_.dimension() != p) {
      throw InputError("a Gaussian with a mean of size " + std::to_string(p) +
                       " needs a square covariance and coordinates of that size, at least 1");
    }
    const Eigen::LLT<Matrix> cholesky{covariance_};
    if (!mean_.allFinite() || !covariance_.allFinite() || cholesky.info() != Eigen::Success ||
        !covariance_.isApprox(covariance_.transpose(), 1e-8)) {
      throw InputError(
          "a Gaussian needs a finite mean and a symmetric, positive definite covariance");
    }
    root_ = cholesky.matrixL();
    inverse_root_ = cholesky.matrixL().solve(Matrix::Identity(p, p));
  }

  [[nodiscard]] Index dimension() const { return mean_.size(); }
  [[nodiscard]] const Vector& mean() const { return mean_; }
  [[nodiscard]] const Matrix& covariance() const { return covariance_; }
  [[nodiscard]] const Coordinates& coordinates() const { return coordinates_; }
  /// The mean, mapped back to theta.
  [[nodiscard]] Vector centre() const { return coordinates_.from_free(mean_); }

  /// Sets `white`, which must have theta's size, to the standard normal vector behind `theta`.
  void whiten(const Vector& theta, Vector& white) const {
    for (Index i = 0; i < dimension(); ++i) white[i] = coordinates_[i].to_free(theta[i]) - mean_[i];
    for (Index i = dimension() - 1; i >= 0; --i) {
      white[i] = inverse_root_.row(i).head(i + 1).dot(white.head(i + 1));
    }
  }

  /// The inverse of `whiten`. The two vectors must be distinct.
  void unwhiten(const Vector& white, Vector& theta) const {
    for (Index i = 0; i < dimension(); ++i) {
      const double free = mean_[i] + root_.row(i).head(i + 1).dot(white.head(i + 1));
      theta[i] = coordinates_[i].from_free(free);
    }
  }

  /// The log density of theta, up to a constant. `white` is scratch space of theta's size. A finite
  /// `dof` gives the Student t law with this centre and scale instead.
  [[nodiscard]] double log_density(const Vector& theta, Vector& white,
                                   double dof = detail::infinity) const {
    if (!coordinates_.contains(theta)) return -detail::infinity;
    whiten(theta, white);
    return detail::log_student(white, dof) - coordinates_.log_jacobian(theta);
  }

  [[nodiscard]] double log_density(const Vector& theta) const {
    Vector white(dimension());
    return log_density(theta, white);
  }

  [[nodiscard]] Vector draw(Rng& rng) const {
    Vector white(dimension());
    for (double& value : white) value = detail::standard_normal(rng);
    Vector theta(dimension());
    unwhiten(white, theta);
    return theta;
  }

 private:
  using RowMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

  Vector mean_;
  Matrix covariance_;
  Coordinates coordinates_;
  RowMatrix root_;
  RowMatrix inverse_root_;
};

}  // namespace daavm
