#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "daavm/core/prior.hpp"
#include "daavm/core/prior_mass.hpp"
#include "daavm/core/symmetric.hpp"

namespace daavm {

DAAVM_INLINE Prior::Prior(const std::vector<Marginal>& marginals)
    : location_(std::ssize(marginals)), spread_(std::ssize(marginals)) {
  std::vector<Interval> ranges;
  for (const Marginal& marginal : marginals) {
    std::visit(
        [&](const auto& law) {
          if (!law.valid()) {
            throw InputError("the prior " + law.text() + " needs " + law.requirement);
          }
          location_[std::ssize(ranges)] = law.location();
          spread_[std::ssize(ranges)] = law.spread();
          ranges.push_back(law.support());
          texts_.push_back(law.text());
        },
        marginal);
  }
  support_ = Coordinates{ranges};
  marginals_ = marginals;
}

DAAVM_INLINE Prior::Prior(const MultivariateNormal& normal)
    : Prior(normal_density(normal), "multivariate normal") {
  normal_.emplace(normal.mean, normal.covariance);
}

DAAVM_INLINE Prior::Prior(CustomPrior custom) : Prior(std::move(custom), "custom") {}

DAAVM_INLINE double Prior::log_density(const Vector& theta) const {
  if (theta.size() != dimension()) {
    throw InputError("theta has " + std::to_string(theta.size()) + " values, but the prior has " +
                     std::to_string(dimension()));
  }
  if (!support_.contains(theta)) return -detail::infinity;
  if (joint_) return joint_(theta);
  double sum = 0;
  for (Index i = 0; const Marginal& marginal : marginals_) {
    sum += std::visit([&](const auto& law) { return law.log_density(theta[i]); }, marginal);
    ++i;
  }
  return sum;
}

DAAVM_INLINE std::optional<double> Prior::log_normaliser() const {
  if (joint_ && !normal_) return joint_normaliser_;
  double sum = normal_ ? detail::log_mass(*normal_, support_) : 0;
  for (Index i = 0; const Marginal& marginal : marginals_) {
    sum +=
        std::visit([&](const auto& law) { return detail::log_mass(law, support_[i]); }, marginal);
    ++i;
  }
  return std::isfinite(sum) ? std::optional{sum} : std::nullopt;
}

DAAVM_INLINE Prior Prior::restricted_to(const Coordinates& allowed) const {
  Prior cut = *this;
  std::vector<Interval> ranges;
  for (Index i = 0; i < dimension(); ++i) {
    const Interval range{std::max(support_[i].low, allowed[i].low),
                         std::min(support_[i].high, allowed[i].high)};
    if (range.low >= range.high) {
      throw InputError("the prior " + texts_[ranges.size()] + " gives no weight to (" +
                       detail::to_text(allowed[i].low) + ", " + detail::to_text(allowed[i].high) +
                       "), where parameter " + std::to_string(i + 1) + " must lie");
    }
    cut.spread_[i] = std::min(spread_[i], range.high - range.low);
    if (!range.contains(location_[i])) {
      cut.location_[i] = location_[i] <= range.low ? range.low + cut.spread_[i] / 2
                                                   : range.high - cut.spread_[i] / 2;
    }
    ranges.push_back(range);
  }
  cut.support_ = Coordinates{ranges};
  if (cut.support_ != support_) cut.joint_normaliser_.reset();
  return cut;
}

DAAVM_INLINE Prior::Prior(CustomPrior custom, const std::string& text)
    : joint_(std::move(custom.log_density)),
      location_(std::move(custom.location)),
      spread_(custom.spread.size() > 0 ? custom.spread : Vector::Ones(location_.size())),
      support_(custom.support.empty() ? Coordinates::identity(location_.size())
                                      : Coordinates{custom.support}),
      texts_(static_cast<std::size_t>(location_.size()), text),
      joint_normaliser_(custom.log_normaliser) {
  if (!joint_ || spread_.size() != dimension() || support_.dimension() != dimension() ||
      !std::ranges::all_of(spread_, detail::is_positive)) {
    throw InputError(
        "a custom prior needs a function, and a location, positive spread and support of one "
        "size");
  }
  if (!std::isfinite(log_density(location_))) {
    throw InputError("a custom prior's log density must be finite at its location");
  }
}

DAAVM_INLINE CustomPrior Prior::normal_density(const MultivariateNormal& normal) {
  const Gaussian checked{normal.mean, normal.covariance};
  const Matrix precision = detail::Cholesky{checked.covariance()}.inverse();
  return {[mean = normal.mean, precision](const Vector& theta) {
            double form = 0;
            for (Index i = 0; i < mean.size(); ++i) {
              form += (theta[i] - mean[i]) * precision.col(i).dot(theta - mean);
            }
            return -0.5 * form;
          },
          normal.mean, normal.covariance.diagonal().cwiseSqrt()};
}

}  // namespace daavm
