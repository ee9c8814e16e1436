#pragma once

#include <cstdint>
#include <vector>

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

/// One of several modes, as a Gaussian in the prior's free coordinates.
struct RoughMode {
  Vector centre;
  Matrix covariance;
  double log_mass = 0;  ///< Up to a constant that the modes share.
};

/// Where the posterior is, and what it cost to find out.
struct Located {
  Gaussian approximation;
  std::int64_t simulations = 0;
  int particles = 0;               ///< For a `ParticleModel`.
  std::vector<RoughMode> modes{};  ///< All that were found, the heaviest first.
};

}  // namespace detail
}  // namespace daavm
