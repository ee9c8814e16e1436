#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "daavm/core/matrix_loops.hpp"
#include "daavm/core/threads.hpp"
#include "daavm/pooled/cubic_fit.hpp"
#include "daavm/pooled/inner_chain.hpp"

// Reweighting needs log h of every record at every theta. What matters of it is the contrast
//
//   c(y, theta) = log h(y | theta) - log h(x | theta), less the same at the centre,
//
// and that is kept as a short dot product, weights(theta) . of(y).

namespace daavm::detail {

struct Features {
  Index rank = 0;
  std::function<Vector(const InnerChain&)> of;
  /// Not finite where the data rule theta out.
  std::function<Vector(const Vector& theta)> weights;
  /// For an exponential family: `of`, from the statistics less the data's.
  std::function<Vector(const Vector&)> of_statistics{};
  std::int64_t simulations = 0;
};

/// An exponential family's, whitened so that single precision can hold them.
inline Features statistics_features(const InnerChain& data, const Gaussian& laplace) {
  const Vector centre = laplace.centre();
  const Cholesky spread{scaled(laplace.covariance(), laplace.coordinates().slopes(centre))};
  const auto of_statistics = [root = transposed(spread.root())](const Vector& gap) {
    return product(root, gap);
  };
  return {centre.size(),
          [=, observed = data.statistics(centre)](const InnerChain& y) {
            return of_statistics(plus_scaled(y.statistics(centre), -1, observed));
          },
          [=, inverse = spread.inverse_root()](const Vector& theta) {
            return product(inverse, plus_scaled(theta, -1, centre));
          },
          of_statistics};
}

/// The root mean square error allowed in a contrast. It moves a log density by about its square.
inline constexpr double contrast_tolerance = 0.03;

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
    if (rest.norm() < contrast_tolerance * std::sqrt(entries)) return cross;
  }
  return std::nullopt;
}

/// Without statistics, a few thetas serve as anchors and a few simulated data sets as a basis. That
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

/// Points scattered a little more widely than `laplace`, in its whitened coordinates, with the
/// centre first.
inline Matrix trial_points(Index p, Index count, Rng rng) {
  constexpr double widening = 1.3;
  Matrix white = Matrix::Zero(p, count);
  for (Index i = p; i < white.size(); ++i) white(i) = widening * standard_normal(rng);
  return white;
}

/// Empty if no short dot product holds the contrasts. May throw a `RunawayError`.
inline std::optional<Features> cross_features(const ChainSource& source, const Gaussian& laplace,
                                              int inner, const SetupOptions& options) {
  // A rank of p is the least possible, and curvature in theta adds a few times as much.
  constexpr Index base_trials = 12;
  constexpr Index trials_a_parameter = 4;
  constexpr Index points_a_term = 3;
  constexpr Index most_points = 256;
  const Index p = laplace.dimension();
  const Index count = base_trials + trials_a_parameter * p;
  const Rng streams = Rng{options.seed}.stream("features");
  const Matrix white = trial_points(
      p, std::clamp(points_a_term * CubicFit::terms(p), 2 * count, most_points), streams);
  Matrix thetas(p, white.cols());
  Vector theta(p);
  for (Index j = 0; j < white.cols(); ++j) {
    laplace.unwhiten(column_of(white, j), theta);
    set_column(thetas, j, theta);
  }

  std::unique_ptr<InnerChain> data = source.start();
  const Vector at_data = data->log_h_each(thetas);
  if (!std::isfinite(at_data.sum())) return std::nullopt;
  std::vector<std::unique_ptr<InnerChain>> trials(static_cast<std::size_t>(count));
  Matrix contrasts(count, thetas.cols());
  parallel_for(count, options, [&](std::ptrdiff_t i) {
    Rng rng = streams.stream("trial", i);
    trials[i] = source.start();
    trials[i]->advance(column_of(thetas, i), inner, rng);
    const Vector gaps = plus_scaled(trials[i]->log_h_each(thetas), -1, at_data);
    for (Index j = 0; j < gaps.size(); ++j) contrasts(i, j) = gaps[j] - gaps[0];
  });
  if (!contrasts.allFinite()) return std::nullopt;
  const std::optional<Cross> cross = cross_approximation(contrasts);
  if (!cross) return std::nullopt;

  const auto exact =
      std::make_shared<const CrossFeatures>(*cross, thetas, std::move(trials), std::move(data));
  Features features{.rank = exact->rank(),
                    .of = [exact](const InnerChain& y) { return exact->of(y); },
                    .weights = [exact](const Vector& at) { return exact->weights(at); },
                    .simulations = count};
  // Where log h is dear the data are many, and then the weights are nearly cubic in theta.
  const CubicFit cubic{white, cross->right};
  if (cubic.error(cross->left) < contrast_tolerance) {
    features.weights = [exact, cubic, laplace](const Vector& at) -> Vector {
      Vector point(at.size());
      laplace.whiten(at, point);
      return cubic.covers(point) ? cubic(point, exact->rank()) : exact->weights(at);
    };
  }
  return features;
}

}  // namespace daavm::detail
