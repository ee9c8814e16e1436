#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "daavm/surrogates/gaussian_process/emulator.hpp"
#include "daavm/surrogates/gaussian_process/standard_design.hpp"

namespace daavm {

namespace detail::gp {

struct Emulator {
  /// The process is trusted a little past its furthest point, and above its highest.
  static constexpr double edge_margin = 1.25;
  static constexpr double height_margin = 2;
  static constexpr double tail_dof = 4;

  Emulator(const StandardDesign& design, Prior own_prior, GpTrend trend, const SetupOptions& setup)
      : prior(std::move(own_prior)),
        inputs(design),
        edge(edge_margin * design.radius),
        level(design.central_value),
        ceiling(design.values.maxCoeff() + height_margin),
        kriging(design.inputs, design.values.array() - level, trend, setup) {}

  [[nodiscard]] double predict(const Input& input) const {
    return std::min(level + kriging(input), ceiling);
  }

  Prior prior;
  Standardiser inputs;
  double edge;
  double level;
  double ceiling;  ///< No corner that the design left empty may stand far above all its points.
  Kriging kriging;
};

}  // namespace detail::gp

DAAVM_INLINE GaussianProcessSurrogate::GaussianProcessSurrogate(
    const Matrix& points, const Vector& log_likelihoods, const Prior& prior,
    const GaussianProcessOptions& options, const SetupOptions& setup,
    const std::optional<Coordinates>& coordinates)
    : emulator_(std::make_shared<const detail::gp::Emulator>(
          detail::gp::StandardDesign{points, log_likelihoods, prior, options,
                                     coordinates.value_or(prior.support())},
          prior, options.trend, setup)) {}

DAAVM_INLINE double GaussianProcessSurrogate::log_density(const Vector& theta) const {
  const double log_prior = emulator_->prior.log_density(theta);
  return log_prior == -detail::infinity ? log_prior : log_prior + log_likelihood(theta);
}

DAAVM_INLINE double GaussianProcessSurrogate::log_likelihood(const Vector& theta) const {
  const detail::gp::Input input = emulator_->inputs.standardise(theta);
  const double radius = input.norm();
  const double edge = emulator_->edge;
  if (!(radius < detail::infinity)) return -detail::infinity;
  if (radius <= edge) return emulator_->predict(input);
  const double power = static_cast<double>(input.size()) + detail::gp::Emulator::tail_dof;
  return emulator_->predict(input * (edge / radius)) - power * std::log(radius / edge);
}

DAAVM_INLINE bool GaussianProcessSurrogate::covers(const Vector& theta) const {
  return emulator_->inputs.standardise(theta).norm() <= emulator_->edge;
}

}  // namespace daavm
