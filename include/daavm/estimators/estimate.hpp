#pragma once

#include <cstdint>

#include "daavm/core/gaussian.hpp"
#include "daavm/core/linalg.hpp"

namespace daavm {

/// A point estimate, with the inverse of its objective's curvature.
struct Estimate {
  Vector theta;
  Matrix covariance;
  std::int64_t simulations = 0;
};

namespace detail {

/// Where the posterior is, and what it cost to find out.
struct Located {
  Gaussian approximation;
  std::int64_t simulations = 0;
};

}  // namespace detail
}  // namespace daavm
