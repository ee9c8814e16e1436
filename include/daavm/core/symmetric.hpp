#pragma once

#include "daavm/core/compiled.hpp"
#include "daavm/core/linalg.hpp"

// Small dense matrices, whose rows may be in very different units. Each form of an Eigen product or
// decomposition takes seconds to compile, so the library has one of each, here.

namespace daavm::detail {

Matrix product(const Matrix& left, const Matrix& right);
Vector product(const Matrix& left, const Vector& right);
Matrix transposed(const Matrix& matrix);
/// A A'.
Matrix outer_square(const Matrix& matrix);

/// A = L L'. It reads the lower triangle of A. Unless `ok()`, the other members mean nothing.
class Cholesky {
 public:
  explicit Cholesky(Matrix symmetric);

  /// Whether A is positive definite.
  [[nodiscard]] bool ok() const { return ok_; }
  /// L.
  [[nodiscard]] const Matrix& root() const { return root_; }
  /// Solves L X = `columns`.
  [[nodiscard]] Matrix whiten(Matrix columns) const;
  /// Solves L' x = `white`.
  [[nodiscard]] Vector back_substitute(Vector white) const;
  /// Solves A x = `values`.
  [[nodiscard]] Vector solve(const Vector& values) const;
  [[nodiscard]] Matrix inverse_root() const;
  [[nodiscard]] Matrix inverse() const;
  /// Half the log determinant.
  [[nodiscard]] double log_volume() const;

 private:
  Matrix root_;
  bool ok_;
};

/// Eigenvalues in rising order, and their vectors as columns.
struct Spectrum {
  Vector values;
  Matrix vectors;
};

Spectrum spectrum(const Matrix& symmetric);

/// The factors that give `symmetric` a diagonal of ones, where it is not zero.
Vector unit_scales(const Matrix& symmetric);

/// D A D, where D has `scales` on its diagonal.
Matrix scaled(const Matrix& symmetric, const Vector& scales);

/// B' A B: the quadratic form A on the combinations that are B's columns.
Matrix in_basis(const Matrix& symmetric, const Matrix& basis);

/// A matrix W for which W' A W is the identity, after A's eigenvalues have been made positive.
Matrix whitener(const Matrix& symmetric);

/// The inverse, after the eigenvalues have been made positive.
Matrix positive_inverse(const Matrix& symmetric);

bool is_positive_definite(const Matrix& symmetric);

/// Half the log determinant: the log of the volume that a Gaussian fills, up to a constant.
double log_volume(const Matrix& covariance);

/// The mean and covariance of the columns.
struct Moments {
  Vector mean;
  Matrix covariance;
};

Moments column_moments(const Matrix& samples);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/core/symmetric.ipp"
#endif
