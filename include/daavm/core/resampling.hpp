#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "daavm/core/linalg.hpp"

namespace daavm::detail {

/// Systematic resampling: row i gets n w[i] / sum(w) copies on average, and within 1 of that.
class Resampler {
 public:
  /// Picks the ancestors. The weights sum to `total`, which is positive, and `u` is a uniform.
  void choose(const Eigen::ArrayXd& weights, double total, double u) {
    const Index n = weights.size();
    Index last = n - 1;
    while (weights[last] == 0) --last;
    // Each row marks the first place that it could fill. If it gets none, the next row overwrites
    // the mark. No branch depends on the weights.
    ancestors_.assign(static_cast<std::size_t>(n + 2), 0);
    std::int32_t* const marks = ancestors_.data();
    const double scale = static_cast<double>(n) / total;
    double position = u;
    for (std::int32_t row = 0; row < last; ++row) {
      position += weights[row] * scale;
      marks[static_cast<Index>(position)] = row + 1;
    }
    ancestors_.resize(static_cast<std::size_t>(n));
    for (std::int32_t latest = 0; std::int32_t & mark : ancestors_) {
      mark = latest = std::max(latest, mark);
    }
  }

  [[nodiscard]] const std::vector<std::int32_t>& ancestors() const { return ancestors_; }

  /// Replaces each row of `rows` by its ancestor's. `spare` is space to reuse.
  void apply(Eigen::ArrayXXd& rows, Eigen::ArrayXXd& spare) const {
    spare.resize(rows.rows(), rows.cols());
    for (Index column = 0; column < rows.cols(); ++column) {
      const double* const from = rows.col(column).data();
      double* to = spare.col(column).data();
#pragma GCC unroll 4
      for (const std::int32_t ancestor : ancestors_) *to++ = from[ancestor];
    }
    rows.swap(spare);
  }

 private:
  std::vector<std::int32_t> ancestors_;
};

}  // namespace daavm::detail
