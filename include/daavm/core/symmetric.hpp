#pragma once

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <algorithm>

#include "daavm/core/linalg.hpp"

// Small symmetric matrices, whose rows may be in very different units.

namespace daavm::detail {

/// Eigenvalues in rising order, and their vectors as columns.
struct Spectrum {
  Vector values;
  Matrix vectors;
};

inline Spectrum spectrum(const Matrix& symmetric) {
  const Eigen::SelfAdjointEigenSolver<Matrix> solver{symmetric};
  return {solver.eigenvalues(), solver.eigenvectors()};
}

/// The factors that give `symmetric` a diagonal of ones, where it is not zero.
inline Vector unit_scales(const Matrix& symmetric) {
  const Vector size = symmetric.diagonal().cwiseAbs();
  return (size.array() > 0).select(size.cwiseSqrt().cwiseInverse(), 1.0);
}

inline Matrix scaled(const Matrix& symmetric, const Vector& scales) {
  return scales.asDiagonal() * symmetric * scales.asDiagonal();
}

/// B' A B: the quadratic form A on the combinations that are B's columns.
inline Matrix in_basis(const Matrix& symmetric, const Matrix& basis) {
  return Matrix(basis.transpose()) * Matrix(symmetric * basis);
}

/// A matrix W for which W' A W is the identity, after A's eigenvalues have been made positive.
inline Matrix whitener(const Matrix& symmetric) {
  const Vector scales = unit_scales(symmetric);
  const Spectrum parts = spectrum(scaled(symmetric, scales));
  const Vector roots = parts.values.cwiseAbs().cwiseMax(1e-13).cwiseSqrt().cwiseInverse();
  return scales.asDiagonal() * parts.vectors * roots.asDiagonal();
}

/// The inverse, after the eigenvalues have been made positive.
inline Matrix positive_inverse(const Matrix& symmetric) {
  const Matrix root = whitener(symmetric);
  return root * root.transpose();
}

inline bool is_positive_definite(const Matrix& symmetric) {
  return symmetric.allFinite() &&
         spectrum(scaled(symmetric, unit_scales(symmetric))).values[0] > 1e-11;
}

/// Half the log determinant: the log of the volume that a Gaussian fills, up to a constant.
inline double log_volume(const Matrix& covariance) {
  return covariance.llt().matrixLLT().diagonal().array().log().sum();
}

/// The mean and covariance of the columns.
struct Moments {
  Vector mean;
  Matrix covariance;
};

inline Moments column_moments(const Matrix& samples) {
  const Vector mean = samples.rowwise().mean();
  const Matrix centred = samples.colwise() - mean;
  const Matrix products = centred * centred.transpose();
  return {mean, products / static_cast<double>(std::max<Index>(1, samples.cols() - 1))};
}

}  // namespace daavm::detail
