#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "daavm/sampler/blocks.hpp"

namespace daavm::detail {

DAAVM_INLINE Vector leading_part(const Vector& whole, Index count) {
  Vector part(count);
  std::copy_n(whole.data(), count, part.data());
  return part;
}

DAAVM_INLINE Vector with_leading_part(Vector whole, const Vector& part) {
  std::copy_n(part.data(), part.size(), whole.data());
  return whole;
}

DAAVM_INLINE Matrix first_columns(const Matrix& matrix, Index count) {
  Matrix part(matrix.rows(), count);
  std::copy_n(matrix.data(), part.size(), part.data());
  return part;
}

DAAVM_INLINE Gaussian leading_marginal(const Gaussian& law, Index count) {
  Matrix covariance(count, count);
  std::vector<Interval> ranges;
  for (Index i = 0; i < count; ++i) {
    ranges.push_back(law.coordinates()[i]);
    for (Index j = 0; j < count; ++j) covariance(i, j) = law.covariance()(i, j);
  }
  return {leading_part(law.mean(), count), covariance, Coordinates{ranges}};
}

DAAVM_INLINE Gaussian with_leading_marginal(const Gaussian& all, const Gaussian& leading) {
  const Index count = leading.dimension();
  Matrix covariance = all.covariance();
  Coordinates coordinates = all.coordinates();
  for (Index i = 0; i < count; ++i) {
    coordinates = coordinates.with(i, leading.coordinates()[i]);
    for (Index j = 0; j < all.dimension(); ++j) {
      covariance(i, j) = covariance(j, i) = j < count ? leading.covariance()(i, j) : 0;
    }
  }
  return {with_leading_part(all.mean(), leading.mean()), covariance, coordinates};
}

DAAVM_INLINE void slice_sample(Vector& theta, Index first, const Prior& prior,
                               const std::function<double(const Vector&)>& log_h, Rng& rng) {
  constexpr double width_in_sds = 2;  // A logarithm or a logit is taken to have an sd of 1.
  constexpr int most_tries = 200;     // By then the interval is narrower than rounding.
  const auto log_posterior = [&] {
    const double value = log_prior(prior, theta);
    return value > -infinity ? value + log_h(theta) : value;
  };
  double here = log_posterior();
  for (Index i = first; i < theta.size(); ++i) {
    const Interval& range = prior.support()[i];
    const double value = theta[i];
    const double start = range.to_free(value);
    const double level = here + std::log(range.slope(value)) - standard_exponential(rng);
    const double width = width_in_sds * (range.is_whole_line() ? prior.spread()[i] : 1);
    double low = start - width * rng.uniform();
    double high = low + width;
    for (int tries = 0; tries < most_tries; ++tries) {
      const double free = low + (high - low) * rng.uniform();
      theta[i] = range.from_free(free);
      const double there = log_posterior();
      if (there > -infinity && there + std::log(range.slope(theta[i])) > level) {
        here = there;
        break;
      }
      theta[i] = value;
      (free < start ? low : high) = free;
    }
  }
}

}  // namespace daavm::detail
