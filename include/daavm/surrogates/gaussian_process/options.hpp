#pragma once

#include <optional>
#include <string>

#include "daavm/core/errors.hpp"
#include "daavm/core/hash.hpp"
#include "daavm/core/linalg.hpp"

namespace daavm {

/// Where the design points come from.
enum class GpDesign {
  avm,  ///< The states of a short AVM run.
  abc,  ///< A Latin hypercube in the box that approximate Bayesian computation accepts.
};

enum class GpTrend {
  quadratic,
  linear,  ///< The paper's, which has no intercept.
};

/// How the process measures distance.
enum class GpRange {
  shaped,     ///< By the design's covariance.
  isotropic,  ///< The paper's: one range for all parameters, each divided by its sd.
};

/// Whatever is left unset is chosen for you.
struct GaussianProcessOptions {
  GpDesign design = GpDesign::avm;
  std::optional<int> points{};   ///< The design's size. If unset, 100 a parameter, up to 1500.
  std::optional<int> samples{};  ///< The simulations that importance sampling uses, in all.
  GpTrend trend = GpTrend::quadratic;
  GpRange range = GpRange::shaped;
};

namespace detail::gp {

inline constexpr Index max_parameters = 40;
inline constexpr Index max_points = 4000;
inline constexpr Index min_samples = 40;
/// Design points times importance samples.
inline constexpr Index max_weights = 50'000'000;

constexpr Index trend_terms(GpTrend trend, Index parameters) {
  return trend == GpTrend::linear ? parameters : (parameters + 1) * (parameters + 2) / 2;
}

/// The trend's terms, and the sill, the range and the nugget.
constexpr Index fewest_points(GpTrend trend, Index parameters) {
  return trend_terms(trend, parameters) + 3;
}

inline void check_design_size(Index points, Index parameters, GpTrend trend) {
  if (parameters > max_parameters) {
    throw InputError("the Gaussian process takes at most " + std::to_string(max_parameters) +
                     " parameters; use the method gaussian");
  }
  if (points < fewest_points(trend, parameters) || points > max_points) {
    throw InputError("this Gaussian process needs between " +
                     std::to_string(fewest_points(trend, parameters)) + " and " +
                     std::to_string(max_points) + " distinct design points, but has " +
                     std::to_string(points));
  }
}

inline Hash& add_to(Hash& hash, const GaussianProcessOptions& options) {
  hash.add(static_cast<int>(options.design)).add(options.points.value_or(0));
  hash.add(options.samples.value_or(0)).add(static_cast<int>(options.trend));
  return hash.add(static_cast<int>(options.range));
}

}  // namespace detail::gp
}  // namespace daavm
