#pragma once

#include <functional>
#include <optional>

#include "daavm/core/model_calls.hpp"
#include "daavm/estimators/estimate.hpp"

namespace daavm::detail {

using ScalarFunction = std::function<double(const Vector&)>;

/// Central differences with the given steps. A derivative that would leave the function's support
/// is left at zero.
Expansion expand_numerically(const ScalarFunction& function, const Vector& point,
                             const Vector& steps);

Expansion sum_of(const Expansion& a, const Expansion& b);

/// The log prior density of the free coordinates, at the point that stands for `theta`.
double free_log_prior(const Prior& prior, const Vector& theta);

/// Where an estimator searches: free coordinates, and the prior on them if there is one.
class SearchSpace {
 public:
  explicit SearchSpace(Coordinates coordinates);
  explicit SearchSpace(const Prior& prior);

  [[nodiscard]] Index dimension() const { return coordinates_.dimension(); }
  [[nodiscard]] const Coordinates& coordinates() const { return coordinates_; }
  /// A rough prior sd for each free coordinate.
  [[nodiscard]] const Vector& scales() const { return scales_; }

  [[nodiscard]] bool allows(const Vector& theta) const;

  /// Steps for differencing a function of the free coordinates.
  [[nodiscard]] Vector difference_steps(const Vector& free) const;

  /// Keeps those steps well inside a mode of about this precision. An empty one changes nothing.
  /// Test: "an exact likelihood is differenced within its own width".
  void narrow_to(const Matrix& precision);

  /// A little precision for each coordinate, which keeps a flat direction finite.
  [[nodiscard]] Vector ridge() const;

  /// The log prior of the free coordinates; zero if there is none.
  [[nodiscard]] Expansion prior_expansion(const Vector& free) const;

  /// Adds to a Hessian in the free coordinates the chain rule's second term, where that makes it
  /// more concave. Next to a bound it is most of the curvature.
  /// Test: "the curvature next to a bound includes the chain rule's second term".
  void add_chain_rule_term(Expansion& expansion, const Vector& theta) const;

  /// `step`, shortened so that no logarithm or logit leaps to where its function is flat.
  /// Test: "Newton's method does not leap along a logarithm".
  [[nodiscard]] Vector limited(Vector step) const;

  /// The estimate of theta that a point and a precision in the free coordinates give.
  [[nodiscard]] Estimate estimate(const Vector& free, const Matrix& precision) const;

 private:
  Coordinates coordinates_;
  Vector scales_;
  Vector longest_steps_;
  std::optional<Prior> prior_;
};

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
Vector checked_start(const SearchSpace& space, const Vector& theta);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/estimators/search_space.ipp"
#endif
