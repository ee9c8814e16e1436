#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "daavm/pooled/features.hpp"

namespace daavm::detail {

/// Adaptive cross approximation (Bebendorf, 2000): the matrix is nearly `left` times `right`, and
/// exactly so on the chosen rows and columns.
struct Cross {
  std::vector<Index> rows;
  std::vector<Index> columns;
  Matrix left;
  Matrix right;
};

/// Empty if the rank would leave too few rows to judge it by.
inline std::optional<Cross> cross_approximation(Matrix rest) {
  constexpr Index fewest_spare_rows = 6;
  constexpr double tolerance = 0.02;  // In root mean square. A log density is out by about as much.
  Cross cross{
      {}, {}, Matrix::Zero(rest.rows(), rest.rows()), Matrix::Zero(rest.rows(), rest.cols())};
  for (Index k = 0; k < rest.rows() - fewest_spare_rows; ++k) {
    const Index largest =
        std::max_element(rest.data(), rest.data() + rest.size(),
                         [](double a, double b) { return std::abs(a) < std::abs(b); }) -
        rest.data();
    const Index row = cross.rows.emplace_back(largest % rest.rows());
    const Index column = cross.columns.emplace_back(largest / rest.rows());
    if (rest(largest) == 0) return std::nullopt;
    for (Index i = 0; i < rest.rows(); ++i) cross.left(i, k) = rest(i, column);
    for (Index j = 0; j < rest.cols(); ++j) cross.right(k, j) = rest(row, j) / rest(largest);
    for (Index j = 0; j < rest.cols(); ++j) {
      for (Index i = 0; i < rest.rows(); ++i) rest(i, j) -= cross.left(i, k) * cross.right(k, j);
    }
    const auto entries = static_cast<double>((rest.rows() - k - 1) * (rest.cols() - k - 1));
    if (rest.norm() < tolerance * std::sqrt(entries)) return cross;
  }
  return std::nullopt;
}

/// A few thetas serve as anchors and a few simulated data sets as a basis. That
/// is exact for an exponential family in disguise, such as the Strauss process.
class CrossFeatures {
 public:
  /// `thetas` has the centre first.
  CrossFeatures(Cross cross, const Matrix& thetas, std::vector<std::unique_ptr<InnerChain>> trials,
                std::unique_ptr<InnerChain> data)
      : cross_(std::move(cross)), anchors_(thetas.rows(), rank() + 1), data_(std::move(data)) {
    const Vector centre = column_of(thetas, 0);
    set_column(anchors_, 0, centre);
    for (Index k = 0; k < rank(); ++k) {
      set_column(anchors_, k + 1, column_of(thetas, cross_.columns[k]));
      basis_.push_back(std::move(trials[cross_.rows[k]]));
      basis_at_centre_.push_back(basis_.back()->log_h(centre));
    }
    data_at_anchors_ = data_->log_h_each(anchors_);
  }

  [[nodiscard]] Index rank() const { return std::ssize(cross_.rows); }

  [[nodiscard]] Vector of(const InnerChain& y) const {
    const Vector gaps = plus_scaled(y.log_h_each(anchors_), -1, data_at_anchors_);
    Vector features(rank());
    for (Index k = 0; k < rank(); ++k) {
      features[k] = gaps[k + 1] - gaps[0];
      for (Index m = 0; m < k; ++m) features[k] -= features[m] * cross_.right(m, cross_.columns[k]);
    }
    return features;
  }

  [[nodiscard]] Vector weights(const Vector& theta) const {
    const double data_gain = data_->log_h(theta) - data_at_anchors_[0];
    Vector weights(rank());
    for (Index k = 0; k < rank(); ++k) {
      const Index row = cross_.rows[k];
      weights[k] = basis_[k]->log_h(theta) - basis_at_centre_[k] - data_gain;
      for (Index m = 0; m < k; ++m) weights[k] -= cross_.left(row, m) * weights[m];
      weights[k] /= cross_.left(row, k);
    }
    return weights;
  }

 private:
  Cross cross_;
  Matrix anchors_;
  std::unique_ptr<InnerChain> data_;
  Vector data_at_anchors_;
  std::vector<std::unique_ptr<InnerChain>> basis_;
  std::vector<double> basis_at_centre_;
};

}  // namespace daavm::detail
