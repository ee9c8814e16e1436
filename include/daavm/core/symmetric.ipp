#pragma once

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <utility>

#include "daavm/core/symmetric.hpp"

namespace daavm::detail {

/// With a unit diagonal, an eigenvalue under the first is rounding error, and one under the second
/// may be.
inline constexpr double least_eigenvalue = 1e-13;
inline constexpr double least_sure_eigenvalue = 1e-11;

DAAVM_INLINE Matrix product(const Matrix& left, const Matrix& right) {
  Matrix result(left.rows(), right.cols());
  result.noalias() = left * right;
  return result;
}

DAAVM_INLINE Vector product(const Matrix& left, const Vector& right) {
  Vector result = Vector::Zero(left.rows());
  for (Index j = 0; j < left.cols(); ++j) result += right[j] * left.col(j);
  return result;
}

DAAVM_INLINE Matrix transposed(const Matrix& matrix) { return matrix.transpose(); }

DAAVM_INLINE Matrix outer_square(const Matrix& matrix) {
  return product(matrix, transposed(matrix));
}

DAAVM_INLINE Cholesky::Cholesky(Matrix symmetric) : root_(std::move(symmetric)) {
  ok_ = Eigen::LLT<Eigen::Ref<Matrix>>{root_}.info() == Eigen::Success;
  for (Index j = 1; j < root_.cols(); ++j) std::fill_n(&root_(0, j), j, 0.0);
}

DAAVM_INLINE Matrix Cholesky::whiten(Matrix columns) const {
  root_.triangularView<Eigen::Lower>().solveInPlace(columns);
  return columns;
}

DAAVM_INLINE Vector Cholesky::back_substitute(Vector white) const {
  for (Index i = white.size() - 1; i >= 0; --i) {
    for (Index j = i + 1; j < white.size(); ++j) white[i] -= root_(j, i) * white[j];
    white[i] /= root_(i, i);
  }
  return white;
}

DAAVM_INLINE Vector Cholesky::solve(const Vector& values) const {
  return back_substitute(whiten(values));
}

DAAVM_INLINE Matrix Cholesky::inverse_root() const {
  return whiten(Matrix::Identity(root_.rows(), root_.rows()));
}

DAAVM_INLINE Matrix Cholesky::inverse() const { return outer_square(transposed(inverse_root())); }

DAAVM_INLINE double Cholesky::log_volume() const {
  double sum = 0;
  for (Index i = 0; i < root_.rows(); ++i) sum += std::log(root_(i, i));
  return sum;
}

/// Eigen's own two steps. Its one call for both compiles a blocked form of the last loop, which
/// takes longer than all the rest of this file.
DAAVM_INLINE Spectrum spectrum(const Matrix& symmetric) {
  const Index n = symmetric.rows();
  double size = 0;
  for (Index i = 0; i < symmetric.size(); ++i) size = std::max(size, std::abs(symmetric(i)));
  if (size == 0) size = 1;
  const Eigen::Tridiagonalization<Matrix> reduced{Matrix(symmetric / size)};
  const Matrix& packed = reduced.packedMatrix();
  Vector diagonal(n);
  Vector below(n - 1);
  for (Index i = 0; i < n; ++i) {
    diagonal[i] = packed(i, i);
    if (i + 1 < n) below[i] = packed(i + 1, i);
  }
  Eigen::SelfAdjointEigenSolver<Matrix> solver;
  solver.computeFromTridiagonal(diagonal, below);
  Spectrum parts{solver.eigenvalues() * size, solver.eigenvectors()};
  const Vector coefficients = reduced.householderCoefficients();
  for (Index column = 0; column < n; ++column) {
    double* const vector = &parts.vectors(0, column);
    for (Index k = n - 2; k >= 0; --k) {
      double along = vector[k + 1];
      for (Index i = k + 2; i < n; ++i) along += packed(i, k) * vector[i];
      along *= coefficients[k];
      vector[k + 1] -= along;
      for (Index i = k + 2; i < n; ++i) vector[i] -= along * packed(i, k);
    }
  }
  return parts;
}

DAAVM_INLINE Vector unit_scales(const Matrix& symmetric) {
  Vector scales(symmetric.rows());
  for (Index i = 0; i < scales.size(); ++i) {
    const double size = std::abs(symmetric(i, i));
    scales[i] = size > 0 ? 1 / std::sqrt(size) : 1;
  }
  return scales;
}

DAAVM_INLINE Matrix scaled(const Matrix& symmetric, const Vector& scales) {
  Matrix result = symmetric;
  for (Index j = 0; j < result.cols(); ++j) {
    for (Index i = 0; i < result.rows(); ++i) result(i, j) = scales[i] * result(i, j) * scales[j];
  }
  return result;
}

DAAVM_INLINE Matrix in_basis(const Matrix& symmetric, const Matrix& basis) {
  return product(transposed(basis), product(symmetric, basis));
}

DAAVM_INLINE Matrix whitener(const Matrix& symmetric) {
  const Vector scales = unit_scales(symmetric);
  auto [values, vectors] = spectrum(scaled(symmetric, scales));
  for (Index j = 0; j < vectors.cols(); ++j) {
    const double root = 1 / std::sqrt(std::max(std::abs(values[j]), least_eigenvalue));
    for (Index i = 0; i < vectors.rows(); ++i) vectors(i, j) = scales[i] * vectors(i, j) * root;
  }
  return std::move(vectors);
}

DAAVM_INLINE Matrix positive_inverse(const Matrix& symmetric) {
  return outer_square(whitener(symmetric));
}

DAAVM_INLINE bool is_positive_definite(const Matrix& symmetric) {
  return symmetric.allFinite() &&
         spectrum(scaled(symmetric, unit_scales(symmetric))).values[0] > least_sure_eigenvalue;
}

DAAVM_INLINE double log_volume(const Matrix& covariance) {
  return Cholesky{covariance}.log_volume();
}

DAAVM_INLINE Moments column_moments(const Matrix& samples) {
  Vector mean = Vector::Zero(samples.rows());
  for (Index j = 0; j < samples.cols(); ++j) mean += samples.col(j);
  mean /= static_cast<double>(samples.cols());
  Matrix centred = samples;
  for (Index j = 0; j < samples.cols(); ++j) centred.col(j) -= mean;
  Matrix covariance = outer_square(centred);
  covariance /= static_cast<double>(std::max<Index>(1, samples.cols() - 1));
  return {std::move(mean), std::move(covariance)};
}

}  // namespace daavm::detail
