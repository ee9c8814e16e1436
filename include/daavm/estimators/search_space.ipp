#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/core/matrix_loops.hpp"
#include "daavm/estimators/search_space.hpp"

namespace daavm::detail {

DAAVM_INLINE Expansion expand_numerically(const ScalarFunction& function, const Vector& point,
                                          const Vector& steps) {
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
      const double mixed = at(i, 1, j, 1) - at(i, 1, j, -1) - at(i, -1, j, 1) + at(i, -1, j, -1);
      result.hessian(i, j) = result.hessian(j, i) = finite(mixed / (4 * steps[i] * steps[j]));
    }
  }
  return result;
}

DAAVM_INLINE Expansion sum_of(const Expansion& a, const Expansion& b) {
  return {a.value + b.value, plus_scaled(a.gradient, 1, b.gradient),
          plus_scaled(a.hessian, 1, b.hessian)};
}

DAAVM_INLINE double free_log_prior(const Prior& prior, const Vector& theta) {
  const double value = log_prior(prior, theta);
  return value > -infinity ? value + prior.support().log_jacobian(theta) : value;
}

DAAVM_INLINE SearchSpace::SearchSpace(Coordinates coordinates)
    : coordinates_(std::move(coordinates)), scales_(Vector::Ones(coordinates_.dimension())) {}

DAAVM_INLINE SearchSpace::SearchSpace(const Prior& prior) : SearchSpace(prior.support()) {
  prior_ = prior;
  for (Index i = 0; i < dimension(); ++i) {
    if (coordinates_[i].is_whole_line()) scales_[i] = prior.spread()[i];
  }
}

DAAVM_INLINE bool SearchSpace::allows(const Vector& theta) const {
  return prior_ ? log_prior(*prior_, theta) > -infinity : coordinates_.contains(theta);
}

DAAVM_INLINE Vector SearchSpace::difference_steps(const Vector& free) const {
  // The fourth root of a double's precision balances a second difference's two errors.
  constexpr double relative_step = 1e-4;
  Vector steps(dimension());
  for (Index i = 0; i < dimension(); ++i) {
    steps[i] = relative_step * std::min(scales_[i], std::max(std::abs(free[i]), 1.0));
    if (longest_steps_.size() > 0) steps[i] = std::min(steps[i], longest_steps_[i]);
  }
  return steps;
}

DAAVM_INLINE void SearchSpace::narrow_to(const Matrix& precision) {
  constexpr double longest_in_sds = 0.01;  // Over so short a step a log density is quadratic.
  longest_steps_ = unit_scales(precision);
  longest_steps_ *= longest_in_sds;
}

DAAVM_INLINE Vector SearchSpace::ridge() const {
  constexpr double share_of_prior = 1e-3;  // Too little to narrow a posterior visibly.
  constexpr double without_prior = 1e-12;  // Too little to hide a maximum at infinity.
  Vector precisions(dimension());
  for (Index i = 0; i < dimension(); ++i) {
    precisions[i] = (prior_ ? share_of_prior : without_prior) / (scales_[i] * scales_[i]);
  }
  return precisions;
}

DAAVM_INLINE Expansion SearchSpace::prior_expansion(const Vector& free) const {
  constexpr double relative_step = 1e-3;  // A prior is smooth on its own scale.
  if (!prior_) return {0, Vector::Zero(dimension()), Matrix::Zero(dimension(), dimension())};
  Vector steps = scales_;
  steps *= relative_step;
  Expansion result = expand_numerically(
      [&](const Vector& point) { return free_log_prior(*prior_, coordinates_.from_free(point)); },
      free, steps);
  result.hessian = plus_diagonal(result.hessian, -1, ridge());
  return result;
}

DAAVM_INLINE void SearchSpace::add_chain_rule_term(Expansion& expansion,
                                                   const Vector& theta) const {
  for (Index i = 0; i < dimension(); ++i) {
    expansion.hessian(i, i) +=
        std::min(0.0, expansion.gradient[i] * coordinates_[i].bend(theta[i]));
  }
}

DAAVM_INLINE Vector SearchSpace::limited(Vector step) const {
  constexpr double longest_log_step = 2;  // A factor of 7: no expansion holds further.
  double longest = longest_log_step;
  for (Index i = 0; i < dimension(); ++i) {
    if (!coordinates_[i].is_whole_line()) longest = std::max(longest, std::abs(step[i]));
  }
  step *= longest_log_step / longest;
  return step;
}

DAAVM_INLINE Estimate SearchSpace::estimate(const Vector& free, const Matrix& precision) const {
  const Vector theta = coordinates_.from_free(free);
  return {theta, scaled(positive_inverse(precision), coordinates_.slopes(theta))};
}

DAAVM_INLINE Vector checked_start(const SearchSpace& space, const Vector& theta) {
  if (theta.size() != space.dimension() || !space.allows(theta)) {
    throw InputError("the start, " + theta_text(theta) + ", must have " +
                     std::to_string(space.dimension()) + " values and lie inside the support");
  }
  return space.coordinates().to_free(theta);
}

}  // namespace daavm::detail
