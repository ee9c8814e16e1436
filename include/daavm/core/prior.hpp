#pragma once

#include <algorithm>
#include <concepts>
#include <functional>
#include <initializer_list>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "daavm/core/coordinates.hpp"
#include "daavm/core/distributions.hpp"
#include "daavm/core/errors.hpp"
#include "daavm/core/gaussian.hpp"

namespace daavm {

struct MultivariateNormal {
  Vector mean;
  Matrix covariance;
};

/// A prior given by the user's own function.
struct CustomPrior {
  /// Up to a constant, and minus infinity outside the support. Called from several threads.
  std::function<double(const Vector&)> log_density;
  Vector location;                  ///< A point inside the support, where searches start.
  Vector spread{};                  ///< A rough sd for each parameter; 1 if empty.
  std::vector<Interval> support{};  ///< Each parameter's range; the whole line if empty.
};

/// The prior of a parameter vector: `Prior{Normal{0, 3}, Uniform{0, 2}}`.
class Prior {
 public:
  Prior(std::initializer_list<Marginal> marginals) : Prior(std::vector<Marginal>(marginals)) {}

  explicit Prior(const std::vector<Marginal>& marginals)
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

  explicit Prior(const MultivariateNormal& normal)
      : Prior(normal_density(normal), "multivariate normal") {}

  explicit Prior(CustomPrior custom) : Prior(std::move(custom), "custom") {}

  [[nodiscard]] Index dimension() const { return location_.size(); }
  [[nodiscard]] const Coordinates& support() const { return support_; }
  /// A typical point inside the support.
  [[nodiscard]] const Vector& location() const { return location_; }
  /// A rough sd for each parameter.
  [[nodiscard]] const Vector& spread() const { return spread_; }
  /// Each parameter's prior; empty for a joint prior.
  [[nodiscard]] const std::vector<Marginal>& marginals() const { return marginals_; }
  /// Each parameter's prior in words, such as `normal(0,3)`.
  [[nodiscard]] const std::vector<std::string>& texts() const { return texts_; }

  /// Up to a constant, and minus infinity outside the support.
  [[nodiscard]] double log_density(const Vector& theta) const {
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

  /// This prior, cut down to the ranges where a model is defined.
  [[nodiscard]] Prior restricted_to(const Coordinates& allowed) const {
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
    return cut;
  }

 private:
  Prior(CustomPrior custom, const std::string& text)
      : joint_(std::move(custom.log_density)),
        location_(std::move(custom.location)),
        spread_(custom.spread.size() > 0 ? custom.spread : Vector::Ones(location_.size())),
        support_(custom.support.empty() ? Coordinates::identity(location_.size())
                                        : Coordinates{custom.support}),
        texts_(static_cast<std::size_t>(location_.size()), text) {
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

  static CustomPrior normal_density(const MultivariateNormal& normal) {
    const Gaussian checked{normal.mean, normal.covariance};
    const Index p = checked.dimension();
    const Matrix precision = normal.covariance.llt().solve(Matrix::Identity(p, p));
    return {[mean = normal.mean, precision](const Vector& theta) {
              double form = 0;
              for (Index i = 0; i < mean.size(); ++i) {
                form += (theta[i] - mean[i]) * precision.col(i).dot(theta - mean);
              }
              return -0.5 * form;
            },
            normal.mean, normal.covariance.diagonal().cwiseSqrt()};
  }

  std::vector<Marginal> marginals_;
  std::function<double(const Vector&)> joint_;
  Vector location_;
  Vector spread_;
  Coordinates support_;
  std::vector<std::string> texts_;
};

}  // namespace daavm
