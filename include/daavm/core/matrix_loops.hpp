#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "daavm/core/coordinates.hpp"
#include "daavm/core/symmetric.hpp"

// Small operations as plain loops, since each new Eigen expression costs compile time.

namespace daavm::detail {

/// x' A x.
inline double quadratic_form(const Matrix& a, const Vector& x) { return x.dot(product(a, x)); }

/// a + weight b, entry by entry.
inline Matrix plus_scaled(Matrix a, double weight, const Matrix& b) {
  for (Index i = 0; i < a.size(); ++i) a(i) += weight * b(i);
  return a;
}

inline Vector plus_scaled(Vector a, double weight, const Vector& b) {
  for (Index i = 0; i < a.size(); ++i) a[i] += weight * b[i];
  return a;
}

inline Vector entrywise_product(Vector a, const Vector& b) {
  for (Index i = 0; i < a.size(); ++i) a[i] *= b[i];
  return a;
}

/// A + weight x x'.
inline Matrix plus_outer(Matrix a, double weight, const Vector& x) {
  for (Index j = 0; j < x.size(); ++j) {
    for (Index i = 0; i < x.size(); ++i) a(i, j) += weight * (x[i] * x[j]);
  }
  return a;
}

inline Matrix plus_diagonal(Matrix a, double weight, const Vector& diagonal) {
  for (Index i = 0; i < diagonal.size(); ++i) a(i, i) += weight * diagonal[i];
  return a;
}

inline Vector diagonal_of(const Matrix& a) {
  Vector diagonal(a.rows());
  for (Index i = 0; i < a.rows(); ++i) diagonal[i] = a(i, i);
  return diagonal;
}

/// (A + A') / 2.
inline Matrix symmetric_part(Matrix a) {
  for (Index j = 0; j < a.cols(); ++j) {
    for (Index i = 0; i < j; ++i) a(i, j) = a(j, i) = (a(i, j) + a(j, i)) / 2;
  }
  return a;
}

inline Vector column_of(const Matrix& a, Index column) {
  Vector x(a.rows());
  for (Index i = 0; i < a.rows(); ++i) x[i] = a(i, column);
  return x;
}

inline void set_column(Matrix& a, Index column, const Vector& x) {
  for (Index i = 0; i < a.rows(); ++i) a(i, column) = x[i];
}

inline Matrix repeated_column(const Vector& x, Index copies) {
  Matrix a(x.size(), copies);
  for (Index column = 0; column < copies; ++column) set_column(a, column, x);
  return a;
}

/// A, with `weight` x added to each column.
inline Matrix plus_columns(Matrix a, double weight, const Vector& x) {
  for (Index j = 0; j < a.cols(); ++j) {
    for (Index i = 0; i < a.rows(); ++i) a(i, j) += weight * x[i];
  }
  return a;
}

/// The indices of `keys` from the largest to the smallest. Ties keep their order, and NaN counts
/// as minus infinity.
inline std::vector<Index> falling_order(Vector keys) {
  for (Index i = 0; i < keys.size(); ++i) {
    if (std::isnan(keys[i])) keys[i] = -infinity;
  }
  std::vector<Index> order(static_cast<std::size_t>(keys.size()));
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](Index a, Index b) { return keys[a] != keys[b] ? keys[a] > keys[b] : a < b; });
  return order;
}

}  // namespace daavm::detail
