#pragma once

#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "daavm/core/compiled.hpp"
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
  /// The log of the integral of the density over its support. Only the evidence needs it.
  std::optional<double> log_normaliser{};
};

/// The prior of a parameter vector: `Prior{Normal{0, 3}, Uniform{0, 2}}`.
class Prior {
 public:
  Prior(std::initializer_list<Marginal> marginals) : Prior(std::vector<Marginal>(marginals)) {}

  explicit Prior(const std::vector<Marginal>& marginals);

  explicit Prior(const MultivariateNormal& normal);

  explicit Prior(CustomPrior custom);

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
  [[nodiscard]] double log_density(const Vector& theta) const;

  /// Subtract this from `log_density` for a density that integrates to 1 over the support. Empty
  /// for a custom prior that gave none, or that has been cut down since.
  [[nodiscard]] std::optional<double> log_normaliser() const;

  /// This prior, cut down to the ranges where a model is defined.
  [[nodiscard]] Prior restricted_to(const Coordinates& allowed) const;

 private:
  Prior(CustomPrior custom, const std::string& text);

  static CustomPrior normal_density(const MultivariateNormal& normal);

  std::vector<Marginal> marginals_;
  std::function<double(const Vector&)> joint_;
  Vector location_;
  Vector spread_;
  Coordinates support_;
  std::vector<std::string> texts_;
  std::optional<double> joint_normaliser_;
  std::optional<Gaussian> normal_;  ///< A multivariate normal's law, to weigh what a cut leaves.
};

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/core/prior.ipp"
#endif
