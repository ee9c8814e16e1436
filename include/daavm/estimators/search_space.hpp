#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>

#include "daavm/core/model_calls.hpp"
#include "daavm/core/symmetric.hpp"
#include "daavm/estimators/estimate.hpp"

namespace daavm::detail {

/// Central differences with the given steps. A derivative that would leave the function's support
/// is left at zero.
inline Expansion expand_numerically(const std::function<double(const Vector&)>& function,
                                    const Vector& point, const Vector& steps) {
  const Index p = point.size();
  Expansion result{function(point), Vector::Zero(p), Matrix::Zero(p, p)};
  if (!std::isfinite(result.value)) return result;
  const auto at = [&](Index i, double along_i, Index j, double along_j) {
    Vector moved = point;
    moved[i] += along_i * steps[i];
    moved[j] += along_j * steps[j];
    return function(moved);
  };
  const auto finite = [](double value) { return std::isfinite(value) ? value : 0; };
  for (Index i = 0; i < p; ++i) {
    result.gradient[i] = finite((at(i, 1, i, 0) - at(i, -1, i, 0)) / (2 * steps[i]));
    for (Index j = 0; j <= i; ++j) {
      const double twist = at(i, 1, j, 1) - at(i, 1, j, -1) - at(i, -1, j, 1) + at(i, -1, j, -1);
      result.hessian(i, j) = result.hessian(j, i) = finite(twist / (4 * steps[i] * steps[j]));
    }
  }
  return result;
}

/// Where an estimator searches: free coordinates, and the prior on them if there is one.
class SearchSpace {
 public:
  explicit SearchSpace(Coordinates coordinates)
      : coordinates_(std::move(coordinates)), scales_(Vector::Ones(coordinates_.dimension())) {}

  explicit SearchSpace(const Prior& prior) : SearchSpace(prior.support()) {
    prior_ = prior;
    for (Index i = 0; i < dimension(); ++i) {
      if (coordinates_[i].is_whole_line()) scales_[i] = prior.spread()[i];
    }
  }

  [[nodiscard]] Index dimension() const { return coordinates_.dimension(); }
  [[nodiscard]] const Coordinates& coordinates() const { return coordinates_; }
  /// A rough prior sd for each free coordinate.
  [[nodiscard]] const Vector& scales() const { return scales_; }

  [[nodiscard]] bool allows(const Vector& theta) const {
    return prior_ ? log_prior(*prior_, theta) > -infinity : coordinates_.contains(theta);
  }

  /// Steps for differencing a function of the free coordinates.
  [[nodiscard]] Vector difference_steps(const Vector& free) const {
    const Vector steps = 1e-4 * scales_.cwiseMin(free.cwiseAbs().cwiseMax(1.0));
    return longest_steps_.size() > 0 ? steps.cwiseMin(longest_steps_) : steps;
  }

  /// Keeps those steps well inside a peak of about this precision. An empty one changes nothing.
  void narrow_to(const Matrix& precision) { longest_steps_ = 0.01 * unit_scales(precision); }

  /// A little precision for each coordinate, which keeps a flat direction finite.
  [[nodiscard]] Vector ridge() const { return (prior_ ? 1e-3 : 1e-12) / scales_.array().square(); }

  /// The log prior of the free coordinates; zero if there is none.
  [[nodiscard]] Expansion prior_expansion(const Vector& free) const {
    if (!prior_) return {0, Vector::Zero(dimension()), Matrix::Zero(dimension(), dimension())};
    const auto density = [&](const Vector& point) {
      const Vector theta = coordinates_.from_free(point);
      const double value = log_prior(*prior_, theta);
      return value > -infinity ? value + coordinates_.log_jacobian(theta) : value;
    };
    Expansion result = expand_numerically(density, free, 1e-3 * scales_);
    result.hessian.diagonal() -= ridge();
    return result;
  }

  /// Adds to a Hessian in the free coordinates what their own bending contributes, where that
  /// makes it more concave. Next to a bound it is most of the curvature.
  void add_bending(Expansion& expansion, const Vector& theta) const {
    for (Index i = 0; i < dimension(); ++i) {
      expansion.hessian(i, i) +=
          std::min(0.0, expansion.gradient[i] * coordinates_[i].bend(theta[i]));
    }
  }

  /// `step`, shortened so that no logarithm or logit moves by more than 2.
  [[nodiscard]] Vector tamed(const Vector& step) const {
    double longest = 2;
    for (Index i = 0; i < dimension(); ++i) {
      if (!coordinates_[i].is_whole_line()) longest = std::max(longest, std::abs(step[i]));
    }
    return step * (2 / longest);
  }

  /// The estimate of theta that a point and a precision in the free coordinates give.
  [[nodiscard]] Estimate estimate(const Vector& free, const Matrix& precision) const {
    const Vector theta = coordinates_.from_free(free);
    return {theta, scaled(positive_inverse(precision), coordinates_.slopes(theta))};
  }

 private:
  Coordinates coordinates_;
  Vector scales_;
  Vector longest_steps_;
  std::optional<Prior> prior_;
};

inline Expansion sum_of(const Expansion& a, const Expansion& b) {
  return {a.value + b.value, a.gradient + b.gradient, a.hessian + b.hessian};
}

/// The space where a model is defined, with no prior.
template <Model M>
SearchSpace model_space(const M& model) {
  if constexpr (BoundedModel<M>) {
    return SearchSpace{Coordinates{model.support()}};
  } else {
    return SearchSpace{Coordinates::identity(std::ssize(model.parameter_names()))};
  }
}

/// The free coordinates of a start that the user gave, or an error that says what is wrong.
inline Vector checked_start(const SearchSpace& space, const Vector& theta) {
  if (theta.size() != space.dimension() || !space.allows(theta)) {
    throw InputError("the start, " + theta_text(theta) + ", must have " +
                     std::to_string(space.dimension()) + " values and lie inside the support");
  }
  return space.coordinates().to_free(theta);
}

}  // namespace daavm::detail
