#pragma once

#include <cmath>
#include <span>
#include <string>
#include <vector>

#include "daavm/core/errors.hpp"
#include "daavm/core/linalg.hpp"

namespace daavm::detail::ergm {

/// The geometric weights of the counts 1, 2, 3 and so on, with their derivatives in the decay.
class GeometricWeights {
 public:
  explicit GeometricWeights(double decay) : rest_(std::exp(-decay)) {}

  double weight = 0;
  double slope = 0;

  /// Moves to the next count; the first call gives that of 1.
  void next() {
    slope = rest_ * weight + (1 - rest_) * slope;
    weight = 1 + (1 - rest_) * weight;
  }

 private:
  double rest_;
};

/// A histogram whose coefficients are one parameter times the geometric weights of the next.
struct Curve {
  int first = 0;  ///< Its first statistic.
  int size = 0;
  Index parameter = 0;
};

/// The derivative of one statistic's coefficient in theta.
struct Slope {
  Index parameter = -1;  ///< -1 for an offset.
  double own = 1;
  double by_decay = 0;  ///< In the next parameter.
};

/// How theta gives the coefficients of all of a formula's statistics.
struct CoefficientLayout {
  std::vector<int> free;      ///< Each parameter's statistic, or -1 for those of a curve.
  std::vector<double> fixed;  ///< For each statistic: an offset's coefficient, or 0.
  std::vector<Curve> curves{};

  void check(const Vector& theta) const {
    if (theta.size() != std::ssize(free)) {
      throw InputError("the model has " + std::to_string(free.size()) +
                       " parameters, but theta has " + std::to_string(theta.size()));
    }
    for (const Curve& curve : curves) {
      if (theta[curve.parameter + 1] < 0) throw InputError("a decay cannot be negative");
    }
  }

  void fill(const Vector& theta, std::vector<double>& all) const {
    check(theta);
    all = fixed;
    for (Index at = 0; at < theta.size(); ++at) {
      if (free[at] >= 0) all[free[at]] = theta[at];
    }
    for (const Curve& curve : curves) {
      GeometricWeights weights(theta[curve.parameter + 1]);
      for (double& coefficient : std::span(all).subspan(curve.first, curve.size)) {
        weights.next();
        coefficient = theta[curve.parameter] * weights.weight;
      }
    }
  }

  [[nodiscard]] std::vector<Slope> slopes(const Vector& theta) const {
    std::vector<Slope> all(fixed.size());
    for (Index at = 0; at < theta.size(); ++at) {
      if (free[at] >= 0) all[free[at]].parameter = at;
    }
    for (const Curve& curve : curves) {
      GeometricWeights weights(theta[curve.parameter + 1]);
      for (Slope& slope : std::span(all).subspan(curve.first, curve.size)) {
        weights.next();
        slope = {curve.parameter, weights.weight, theta[curve.parameter] * weights.slope};
      }
    }
    return all;
  }

  /// Every coefficient at zero, and every decay at one that no formula is likely to fix.
  [[nodiscard]] Vector origin() const {
    constexpr double plain_decay = 0.618;
    Vector theta = Vector::Zero(std::ssize(free));
    for (const Curve& curve : curves) theta[curve.parameter + 1] = plain_decay;
    return theta;
  }
};

}  // namespace daavm::detail::ergm
