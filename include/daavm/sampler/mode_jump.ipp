#pragma once

#include <cmath>

#include "daavm/core/symmetric.hpp"
#include "daavm/sampler/mode_jump.hpp"
#include "daavm/sampler/student_draw.hpp"

namespace daavm::detail {

DAAVM_INLINE ModeJump::ModeJump(const std::vector<RoughMode>& modes, const Coordinates& coordinates)
    : white_(coordinates.dimension()) {
  for (const RoughMode& mode : modes) {
    const double weight = std::exp((mode.log_mass - modes.front().log_mass) / 2);
    const double volume = std::exp(log_volume(mode.covariance));
    parts_.push_back({{mode.centre, mode.covariance, coordinates}, weight, weight / volume});
    total_weight_ += weight;
  }
}

DAAVM_INLINE double ModeJump::propose(const Vector& from, Vector& to, Rng& rng) {
  auto part = parts_.begin();
  for (double rest = total_weight_ * rng.uniform(); part + 1 != parts_.end(); ++part) {
    rest -= part->weight;
    if (rest < 0) break;
  }
  draw_student(white_, dof, rng);
  part->shape.unwhiten(white_, to);
  return log_density(from) - log_density(to);
}

DAAVM_INLINE double ModeJump::log_density(const Vector& theta) {
  double density = 0;
  for (const Part& part : parts_) {
    part.shape.whiten(theta, white_);
    density += part.height * std::pow(1 + white_.squaredNorm() / dof, -(dof + white_.size()) / 2);
  }
  return std::log(density) - parts_.front().shape.coordinates().log_jacobian(theta);
}

}  // namespace daavm::detail
