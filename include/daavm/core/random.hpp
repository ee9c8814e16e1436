#pragma once

#include <boost/random/exponential_distribution.hpp>
#include <boost/random/normal_distribution.hpp>

#include "daavm/core/rng.hpp"

namespace daavm::detail {

inline double standard_normal(Rng& rng) {
  return boost::random::normal_distribution<double>{}(rng);
}

inline double standard_exponential(Rng& rng) {
  return boost::random::exponential_distribution<double>{}(rng);
}

/// True with probability min(1, exp(log_ratio)).
inline bool metropolis_accepts(double log_ratio, Rng& rng) {
  return log_ratio >= 0 || standard_exponential(rng) > -log_ratio;
}

}  // namespace daavm::detail
