#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "daavm/core/coordinates.hpp"

namespace daavm::detail {

/// The sum over i of exp(v . columns[i] + offsets[i]), as a function of v: nearly all the work of
/// reweighting. Single precision is ample beside the pool's own noise, and twice as fast.
class ExponentialSum {
 public:
  struct Value {
    double log_sum = 0;
    /// The sum of the squared shares, which is 1 over the effective number of terms.
    double concentration = 0;
  };

  ExponentialSum() = default;

  explicit ExponentialSum(const Matrix& columns)
      : rank_(columns.rows()),
        blocks_((columns.cols() + width - 1) / width),
        values_(static_cast<std::size_t>(blocks_ * (rank_ + 1) * width)) {
    for (Index i = 0; i < blocks_ * width; ++i) {
      at(0, i) = i < columns.cols() ? 0 : absent;
      for (Index k = 0; k < rank_ && i < columns.cols(); ++k) {
        at(k + 1, i) = static_cast<float>(columns(k, i));
      }
    }
  }

  void set_offset(Index i, double offset) { at(0, i) = static_cast<float>(offset); }

  /// `v` has a value for each row of the columns.
  [[nodiscard, gnu::flatten]] Value operator()(const double* v) const {
    float peak = absent;
    double sum = 0;
    double squares = 0;
    for (const float* block = values_.data(); block != values_.data() + values_.size();) {
      Block exponents = Block::Map(block);
      block += width;
      for (Index k = 0; k < rank_; ++k, block += width) {
        exponents += static_cast<float>(v[k]) * Block::Map(block);
      }
      if (const float highest = exponents.maxCoeff(); highest > peak) {
        const double shrink = std::exp(static_cast<double>(peak) - highest);
        sum *= shrink;
        squares *= shrink * shrink;
        peak = highest;
      }
      const Block terms = (exponents - peak).max(negligible).exp();
      sum += terms.sum();
      squares += terms.square().sum();
    }
    return {peak + std::log(sum), squares / (sum * sum)};
  }

 private:
  static constexpr Index width = 32;  ///< A block's exponents stay in registers.
  static constexpr float absent = -1e30F;
  static constexpr float negligible = -30;  ///< Its square is still a normal number.
  using Block = Eigen::Array<float, width, 1>;

  /// Row 0 is the offset.
  float& at(Index row, Index i) {
    return values_[static_cast<std::size_t>((i / width * (rank_ + 1) + row) * width + i % width)];
  }

  Index rank_ = 0;
  Index blocks_ = 0;
  std::vector<float> values_;
};

}  // namespace daavm::detail
