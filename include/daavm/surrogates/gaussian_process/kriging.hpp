#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include "daavm/core/coordinates.hpp"
#include "daavm/core/progress.hpp"
#include "daavm/core/symmetric.hpp"
#include "daavm/surrogates/gaussian_process/line_sum.hpp"
#include "daavm/surrogates/gaussian_process/options.hpp"
#include "daavm/surrogates/gaussian_process/simplex.hpp"

namespace daavm::detail::gp {

/// A standardised parameter, which lives on the stack.
using Input = Eigen::Matrix<double, Eigen::Dynamic, 1, Eigen::ColMajor, max_parameters>;

/// Calls `visit` with each term of the trend at `input`, in a fixed order.
template <std::invocable<double> Visit>
void for_each_term(GpTrend trend, const Input& input, const Visit& visit) {
  for (const double value : input) visit(value);
  if (trend == GpTrend::linear) return;
  visit(1.0);
  for (Index i = 0; i < input.size(); ++i) {
    for (Index j = 0; j <= i; ++j) visit(input[i] * input[j]);
  }
}

/// The covariance of the process is `sill * (matern(distance / range) + nugget * [same point])`.
struct Hyperparameters {
  double range = 1;
  double nugget = 0;
};

/// The likelihood of the hyperparameters, with the trend and the sill at their best for each.
class Profile {
 public:
  /// `inputs` holds a row a point. One in `stride` is used.
  Profile(const Matrix& inputs, const Vector& values, GpTrend trend, Index stride) {
    const Index n = inputs.rows() / stride;
    distances_ = correlations_ = Matrix::Zero(n, n);
    columns_.resize(n, trend_terms(trend, inputs.cols()) + 1);
    for (Index i = 0; i < n; ++i) {
      const Input input = inputs.row(i * stride);
      for (Index j = i; j < n; ++j) {
        double squares = 0;
        for (Index k = 0; k < input.size(); ++k)
          squares += std::pow(inputs(j * stride, k) - input[k], 2);
        distances_(j, i) = std::sqrt(squares);
      }
      Index term = 0;
      for_each_term(trend, input, [&](double value) { columns_(i, term++) = value; });
      columns_(i, term) = values[i * stride];
    }
  }

  /// Up to a constant. The members below then describe this fit.
  double log_likelihood(const Hyperparameters& tried) {
    const Index n = distances_.rows();
    for (Index i = 0; i < n; ++i) {
      for (Index j = i; j < n; ++j) {
        const double scaled = distances_(j, i) * (std::numbers::sqrt3 / tried.range);
        correlations_(j, i) = (1 + scaled) * std::exp(-scaled);
      }
      correlations_(i, i) += tried.nugget;
    }
    if (!cholesky_.emplace(correlations_).ok()) return -infinity;

    // Generalised least squares. The ridge settles any term that the design cannot tell apart.
    const Matrix white = cholesky_->whiten(columns_);
    const Index terms = white.cols() - 1;
    Matrix normal = Matrix::Zero(terms, terms);
    coefficients_.resize(terms);
    for (Index i = 0; i < terms; ++i) {
      for (Index j = i; j < terms; ++j) normal(j, i) = white.col(j).dot(white.col(i));
      normal(i, i) = normal(i, i) * (1 + 1e-12) + 1e-200;
      coefficients_[i] = white.col(terms).dot(white.col(i));
    }
    coefficients_ = Cholesky{normal}.solve(coefficients_);
    residuals_ = white.col(terms);
    for (Index i = 0; i < terms; ++i) residuals_ -= coefficients_[i] * white.col(i);
    // The floor ends the search where the trend alone fits to within rounding.
    const double sill = residuals_.squaredNorm() / static_cast<double>(n) + 1e-18;
    const double value = -0.5 * static_cast<double>(n) * std::log(sill) - cholesky_->log_volume();
    return std::isnan(value) ? -infinity : value;
  }

  [[nodiscard]] const Vector& coefficients() const { return coefficients_; }
  /// What each point's correlation is multiplied by in a prediction.
  [[nodiscard]] Vector weights() const { return cholesky_->back_substitute(residuals_); }

 private:
  Matrix distances_;
  Matrix correlations_;
  Matrix columns_;  ///< The trend's terms, then the values.
  std::optional<Cholesky> cholesky_;
  Vector coefficients_;
  Vector residuals_;
};

/// The kriging mean of a Matérn 3/2 process with a nugget, fitted by maximum likelihood.
class Kriging {
 public:
  /// `inputs` holds a row a point, and its columns have a variance near 1.
  Kriging(const Matrix& inputs, const Vector& values, GpTrend trend,
          const SetupOptions& options = {})
      : trend_(trend) {
    const Index n = inputs.rows();
    const auto search = [&](Profile& profile, const Pair& start, double step) {
      const auto objective = [&](const Pair& at) {
        report_setup(options);
        // The penalty turns the search back at the bounds.
        return profile.log_likelihood(from_logs(at, inputs.cols())) -
               (at - bounded(at)).squaredNorm();
      };
      return bounded(maximise_pair(objective, start, step, 0.1));
    };
    // A factorisation costs n^3, so most of the search runs on a part of the points.
    Pair logs{0, -6};
    const Index stride = n / std::max<Index>(200, 2 * trend_terms(trend, inputs.cols()));
    if (stride > 1) {
      Profile part{inputs, values, trend, stride};
      logs = search(part, logs, 1);
    }
    Profile whole{inputs, values, trend, 1};
    hyper_ = from_logs(search(whole, logs, stride > 1 ? 0.5 : 1), inputs.cols());
    if (whole.log_likelihood(hyper_) == -infinity) {
      throw InputError(
          "no Gaussian process fits these design points; use another design or method");
    }
    coefficients_ = whole.coefficients();

    const Index padded = (n + batch - 1) / batch * batch;
    points_.setZero(padded, inputs.cols());
    points_.topRows(n) = inputs;
    weights_.setZero(padded);
    weights_.head(n) = whole.weights();
    if (inputs.cols() == 1) {
      std::vector<std::pair<double, double>> line(n);
      for (Index i = 0; i < n; ++i) line[i] = {inputs(i, 0) * rate(), weights_[i]};
      line_ = LineSum{std::move(line)};
    }
  }

  [[nodiscard]] const Hyperparameters& hyperparameters() const { return hyper_; }

  /// Takes time at most linear in the design, and allocates nothing.
  [[nodiscard, gnu::flatten]] double operator()(const Input& input) const {
    double mean = 0;
    Index term = 0;
    for_each_term(trend_, input, [&](double value) { mean += coefficients_[term++] * value; });
    if (input.size() == 1) return mean + line_(input[0] * rate());
    Batch sums = Batch::Zero();
    for (Index first = 0; first < points_.rows(); first += batch) {
      Batch squares = Batch::Zero();
      for (Index j = 0; j < input.size(); ++j) {
        squares += (Batch::Map(&points_(first, j)) - input[j]).square();
      }
      const Batch scaled = squares.sqrt() * rate();
      sums += Batch::Map(&weights_[first]) * (1 + scaled) * (-scaled).exp();
    }
    return mean + sums.sum();
  }

 private:
  static constexpr Index batch = 8;
  using Batch = Eigen::Array<double, batch, 1>;

  [[nodiscard]] double rate() const { return std::numbers::sqrt3 / hyper_.range; }

  /// The logs of the range, in units of the design's radius, and of the nugget.
  static Pair bounded(const Pair& logs) {
    return {std::clamp(logs[0], -3.0, 3.0), std::clamp(logs[1], -18.0, 5.0)};
  }

  static Hyperparameters from_logs(const Pair& logs, Index parameters) {
    return {std::exp(bounded(logs)[0]) * std::sqrt(parameters), std::exp(bounded(logs)[1])};
  }

  GpTrend trend_;
  Hyperparameters hyper_;
  Vector coefficients_;
  Matrix points_;
  Vector weights_;
  LineSum line_;  ///< The same sum, where there is one parameter.
};

}  // namespace daavm::detail::gp
