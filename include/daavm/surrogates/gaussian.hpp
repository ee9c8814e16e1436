#pragma once

#include <string_view>
#include <utility>

#include "daavm/core/gaussian.hpp"
#include "daavm/estimators/estimate.hpp"

namespace daavm {

/// A Gaussian stand-in for the posterior.
class GaussianSurrogate {
 public:
  static constexpr std::string_view name = "gaussian";

  GaussianSurrogate(const Vector& mean, const Matrix& covariance)
      : GaussianSurrogate(Gaussian{mean, covariance}) {}

  /// The paper's form: an estimate with its own standard errors.
  explicit GaussianSurrogate(const Estimate& estimate)
      : GaussianSurrogate(estimate.theta, estimate.covariance) {}

  /// A finite `dof` gives it the tails of a Student t, which cannot trap a chain.
  explicit GaussianSurrogate(Gaussian gaussian, double dof = detail::infinity)
      : gaussian_(std::move(gaussian)), dof_(dof) {
    if (!(dof > 0)) throw InputError("a surrogate's degrees of freedom must be positive");
  }

  [[nodiscard]] const Gaussian& approximation() const { return gaussian_; }
  [[nodiscard]] Vector scratch() const { return Vector::Zero(gaussian_.dimension()); }

  [[nodiscard]] double log_density(const Vector& theta, Vector& white) const {
    if (theta.size() != gaussian_.dimension()) throw InputError("theta has the wrong size");
    return gaussian_.log_density(theta, white, dof_);
  }

  [[nodiscard]] double log_density(const Vector& theta) const {
    Vector white = scratch();
    return log_density(theta, white);
  }

 private:
  Gaussian gaussian_;
  double dof_;
};

}  // namespace daavm
