#pragma once

#include <vector>

#include "daavm/core/linalg.hpp"
#include "daavm/services/results.hpp"

// Between Eigen's types and the plain lists of results.hpp.

namespace daavm::detail::services {

inline Numbers numbers_of(const Vector& values) { return {values.begin(), values.end()}; }

inline Vector vector_of(const Numbers& values) {
  return Eigen::Map<const Vector>(values.data(), std::ssize(values));
}

inline std::vector<Numbers> columns_of(const Matrix& values) {
  std::vector<Numbers> columns;
  for (Index column = 0; column < values.cols(); ++column) {
    const double* first = values.data() + column * values.rows();
    columns.emplace_back(first, first + values.rows());
  }
  return columns;
}

/// The columns must be of one length.
inline Matrix matrix_of(const std::vector<Numbers>& columns) {
  Matrix values(columns.empty() ? 0 : std::ssize(columns.front()), std::ssize(columns));
  for (Index at = 0; const Numbers& column : columns) {
    for (const double value : column) values(at++) = value;
  }
  return values;
}

}  // namespace daavm::detail::services
