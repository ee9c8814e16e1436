#pragma once

#include <Eigen/Cholesky>

#include "daavm/core/compiled.hpp"
#include "daavm/core/coordinates.hpp"
#include "daavm/core/errors.hpp"
#include "daavm/core/linalg.hpp"
#include "daavm/core/random.hpp"

namespace daavm {

namespace detail {

/// The log density of the standard multivariate t, up to a constant; normal if `dof` is infinite.
double log_student(const Vector& white, double dof);

}  // namespace detail

/// A law for theta whose free coordinates are jointly normal. The mean and covariance are those
/// of the free coordinates, which are theta itself unless `coordinates` is given.
class Gaussian {
 public:
  Gaussian(const Vector& mean, const Matrix& covariance);
  Gaussian(Vector mean, Matrix covariance, Coordinates coordinates);

  [[nodiscard]] Index dimension() const { return mean_.size(); }
  [[nodiscard]] const Vector& mean() const { return mean_; }
  [[nodiscard]] const Matrix& covariance() const { return covariance_; }
  [[nodiscard]] const Coordinates& coordinates() const { return coordinates_; }
  /// The mean, mapped back to theta.
  [[nodiscard]] Vector centre() const;

  /// Sets `white`, which must have theta's size, to the standard normal vector behind `theta`.
  void whiten(const Vector& theta, Vector& white) const;
  /// The inverse of `whiten`. The two vectors must be distinct.
  void unwhiten(const Vector& white, Vector& theta) const;

  /// The log density of theta, up to a constant. `white` is scratch space of theta's size. A finite
  /// `dof` gives the Student t law with this centre and scale instead.
  [[nodiscard]] double log_density(const Vector& theta, Vector& white,
                                   double dof = detail::infinity) const;
  [[nodiscard]] double log_density(const Vector& theta) const;

  [[nodiscard]] Vector draw(Rng& rng) const;

 private:
  Vector mean_;
  Matrix covariance_;
  Coordinates coordinates_;
  /// The Cholesky factor and its inverse, transposed, so that a row of either is contiguous.
  Matrix root_rows_;
  Matrix inverse_root_rows_;
};

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/core/gaussian.ipp"
#endif
