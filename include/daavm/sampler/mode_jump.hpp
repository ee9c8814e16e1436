#pragma once

#include <vector>

#include "daavm/core/compiled.hpp"
#include "daavm/core/gaussian.hpp"
#include "daavm/estimators/estimate.hpp"

namespace daavm::detail {

/// An independence proposal that carries a chain between modes: a mixture of Student t laws, one
/// for each. The weights are the roots of the modes' rough masses, so a minor one is left promptly.
class ModeJump {
 public:
  ModeJump() = default;

  ModeJump(const std::vector<RoughMode>& modes, const Coordinates& coordinates);

  /// Whether this step is to be a jump. With under two modes it never is, and draws nothing.
  bool is_due(Rng& rng) const { return parts_.size() > 1 && rng.uniform() < share; }

  /// Sets `to`, and returns log q(from) - log q(to).
  double propose(const Vector& from, Vector& to, Rng& rng);

 private:
  static constexpr double share = 0.3;
  static constexpr double dof = 5;

  struct Part {
    Gaussian shape;
    double weight = 0;
    double height = 0;  ///< In proportion to its weighted density at its centre.
  };

  double log_density(const Vector& theta);

  std::vector<Part> parts_;
  double total_weight_ = 0;
  Vector white_;
};

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/sampler/mode_jump.ipp"
#endif
