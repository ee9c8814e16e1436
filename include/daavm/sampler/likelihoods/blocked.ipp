#pragma once

#include <cmath>

#include "daavm/sampler/likelihoods/blocked.hpp"

namespace daavm::detail {

DAAVM_INLINE Gaussian leading_marginal(const Gaussian& law, Index count) {
  Vector mean(count);
  Matrix covariance(count, count);
  std::vector<Interval> ranges;
  for (Index i = 0; i < count; ++i) {
    mean[i] = law.mean()[i];
    ranges.push_back(law.coordinates()[i]);
    for (Index j = 0; j < count; ++j) covariance(i, j) = law.covariance()(i, j);
  }
  return {mean, covariance, Coordinates{ranges}};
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
