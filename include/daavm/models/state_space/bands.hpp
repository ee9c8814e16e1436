#pragma once

#include <algorithm>

#include "daavm/core/linalg.hpp"

namespace daavm::detail {

/// The 2.5%, 50% and 97.5% points of each row. With 199 columns they are exact order statistics.
inline Matrix row_bands(const Matrix& values) {
  Matrix bands(values.rows(), 3);
  for (Index t = 0; t < values.rows(); ++t) {
    Vector sorted = values.row(t);
    std::sort(sorted.begin(), sorted.end());
    const Index tail = std::max<Index>((sorted.size() + 1) / 40 - 1, 0);
    bands.row(t) << sorted[tail], sorted[sorted.size() / 2], sorted[sorted.size() - 1 - tail];
  }
  return bands;
}

}  // namespace daavm::detail
