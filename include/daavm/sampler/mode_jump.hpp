#pragma once

#include <algorithm>
#include <boost/random/gamma_distribution.hpp>
#include <cmath>
#include <vector>

#include "daavm/core/gaussian.hpp"
#include "daavm/core/symmetric.hpp"
#include "daavm/estimators/estimate.hpp"

namespace daavm::detail {

/// An independence proposal that carries a chain between modes: a mixture of Student t laws, one
/// for each. The weights are the roots of the modes' rough masses, so a minor one is left promptly.
class ModeJump {
 public:
  ModeJump() = default;

  ModeJump(const std::vector<RoughMode>& modes, const Coordinates& coordinates)
      : white_(coordinates.dimension()) {
    for (const RoughMode& mode : modes) {
      const double weight = std::exp((mode.log_mass - modes.front().log_mass) / 2);
      const double volume = std::exp(log_volume(mode.covariance));
      parts_.push_back({{mode.centre, mode.covariance, coordinates}, weight, weight / volume});
      total_weight_ += weight;
    }
  }

  /// Whether this step is to be a jump. With under two modes it never is, and draws nothing.
  bool is_due(Rng& rng) const { return parts_.size() > 1 && rng.uniform() < share; }

  /// Sets `to`, and returns log q(from) - log q(to).
  double propose(const Vector& from, Vector& to, Rng& rng) {
    auto part = parts_.begin();
    for (double rest = total_weight_ * rng.uniform(); part + 1 != parts_.end(); ++part) {
      rest -= part->weight;
      if (rest < 0) break;
    }
    const double scale =
        std::sqrt(dof / boost::random::gamma_distribution<double>{dof / 2, 2}(rng));
    for (double& value : white_) value = scale * standard_normal(rng);
    part->shape.unwhiten(white_, to);
    return log_density(from) - log_density(to);
  }

 private:
  static constexpr double share = 0.3;
  static constexpr double dof = 5;

  struct Part {
    Gaussian shape;
    double weight = 0;
    double height = 0;  ///< In proportion to its weighted density at its centre.
  };

  double log_density(const Vector& theta) {
    double density = 0;
    for (const Part& part : parts_) {
      part.shape.whiten(theta, white_);
      density += part.height * std::pow(1 + white_.squaredNorm() / dof, -(dof + white_.size()) / 2);
    }
    return std::log(density) - parts_.front().shape.coordinates().log_jacobian(theta);
  }

  std::vector<Part> parts_;
  double total_weight_ = 0;
  Vector white_;
};

}  // namespace daavm::detail
