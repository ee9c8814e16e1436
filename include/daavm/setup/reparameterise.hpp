#pragma once

#include <cmath>
#include <vector>

#include "daavm/core/gaussian.hpp"
#include "daavm/core/matrix_loops.hpp"

// A Gaussian starts in the prior's free coordinates, which suit a search. These put a parameter on
// a scale where its posterior is more nearly normal. The model's word is taken before the pilot,
// since chains in the wrong scale stick and would not show the fault; the draws' word after it.

namespace daavm::detail {

/// `gaussian` in the reciprocals of `parameters`, by the delta method.
/// Test: "a parameter goes to its reciprocal only if it is well determined".
inline Gaussian in_reciprocals(Gaussian gaussian, const std::vector<Index>& parameters) {
  constexpr Interval reciprocal{.low = 0, .reciprocal = true};
  constexpr double largest_relative_sd = 0.2;  // With more, the reciprocal has a heavy tail.
  const Vector theta = gaussian.centre();
  for (const Index i : parameters) {
    const double slope = gaussian.coordinates()[i].slope(theta[i]);
    if (slope * std::sqrt(gaussian.covariance()(i, i)) > largest_relative_sd * theta[i]) continue;
    Vector factors = Vector::Ones(theta.size());
    factors[i] = slope / reciprocal.slope(theta[i]);
    const Coordinates changed = gaussian.coordinates().with(i, reciprocal);
    gaussian = {changed.to_free(theta), scaled(gaussian.covariance(), factors), changed};
  }
  return gaussian;
}

/// The moments of `draws`, a column each, in these coordinates.
inline Moments moments_in(const Coordinates& coordinates, Matrix draws) {
  for (Index i = 0; i < draws.cols(); ++i) {
    set_column(draws, i, coordinates.to_free(column_of(draws, i)));
  }
  return column_moments(draws);
}

/// The mean log density of `draws` under the Gaussian that fits them best in these coordinates, up
/// to a constant: the profile likelihood by which Box and Cox compare transformations.
inline double profile_log_likelihood(const Coordinates& coordinates, const Matrix& draws) {
  double value = -log_volume(moments_in(coordinates, draws).covariance);
  for (Index i = 0; i < draws.cols(); ++i) {
    value -= coordinates.log_jacobian(column_of(draws, i)) / static_cast<double>(draws.cols());
  }
  return value;
}

/// A logit stretches a posterior that reaches its bound into a long curved tail, where chains
/// stick. Such a parameter is better on its plain scale, for a step across the bound is rejected at
/// no cost. Test: "a parameter whose posterior reaches its bound loses its logit".
inline Gaussian without_poor_logits(const Gaussian& gaussian, const Matrix& draws, Rng rng) {
  constexpr double least_logit_variance = 0.2;  // Over a narrower range a logit is nearly linear.
  // A logit must fit this much better to stay, since the draws seldom reach the tail that it harms.
  constexpr double logit_handicap = 0.15;
  // The delta method fails for so wide a law, so draws carry it over. These fix an sd to 2%.
  constexpr Index carrying_draws = 2000;

  Coordinates chosen = gaussian.coordinates();
  for (Index i = 0; i < gaussian.dimension(); ++i) {
    const bool is_logit = chosen[i].has_low() && chosen[i].has_high();
    if (!is_logit || gaussian.covariance()(i, i) < least_logit_variance) continue;
    const Coordinates plain = chosen.with(i, Interval{});
    if (profile_log_likelihood(plain, draws) >
        profile_log_likelihood(chosen, draws) - logit_handicap) {
      chosen = plain;
    }
  }
  if (chosen == gaussian.coordinates()) return gaussian;
  Matrix sample(gaussian.dimension(), carrying_draws);
  for (Index i = 0; i < sample.cols(); ++i) set_column(sample, i, gaussian.draw(rng));
  const Moments moments = moments_in(chosen, sample);
  if (!is_positive_definite(moments.covariance)) return gaussian;
  return {moments.mean, moments.covariance, chosen};
}

}  // namespace daavm::detail
