#pragma once

#include "daavm/core/compiled.hpp"
#include "daavm/models/points/interactions.hpp"

namespace daavm::detail {

DAAVM_INLINE Reach checked_reach(const std::string& name, double range) {
  if (!is_positive(range)) throw InputError("the " + name + " must be positive and finite");
  return {range};
}

DAAVM_INLINE Reach checked_reach(const std::string& name, double range, double hard_core) {
  if (!(hard_core >= 0 && hard_core < checked_reach(name, range).range)) {
    throw InputError("the hard core must be at least 0 and less than the " + name + ", " +
                     to_text(range));
  }
  return {range, hard_core};
}

/// Each point gives gamma^(`power` min(neighbours, `cap`)).
inline Interaction counting(Reach reach, double power, double cap, const Marginal& gamma) {
  return {
      .names = {"beta", "gamma"},
      .support = Coordinates{{positive_numbers,
                              std::visit([](const auto& law) { return law.support(); }, gamma)}},
      .reach = reach,
      .potential =
          [=](const Vector& theta) {
            return Potential{std::log(theta[0]), power * std::log(theta[1]), cap};
          },
      .priors = {gamma},
      .saturation = cap < infinity ? std::optional{cap} : std::nullopt,
      .weaken = [](Vector& theta) { theta[1] = 1; }};
}

DAAVM_INLINE Interaction interaction_of(const Strauss& strauss) {
  return counting(checked_reach("radius", strauss.radius), 0.5, infinity, Uniform{0, 1});
}

DAAVM_INLINE Interaction interaction_of(const StraussHard& strauss) {
  if (strauss.hard_core == 0) {
    throw InputError("the hard core must be positive; without one, use the Strauss model");
  }
  return counting(checked_reach("radius", strauss.radius, strauss.hard_core), 0.5, infinity,
                  LogNormal{0, 1.5});
}

DAAVM_INLINE Interaction interaction_of(const Geyer& geyer) {
  if (!is_positive(geyer.saturation)) {
    throw InputError("the saturation must be positive and finite");
  }
  return counting(checked_reach("radius", geyer.radius), 1, geyer.saturation, LogNormal{0, 1.5});
}

DAAVM_INLINE Interaction interaction_of(const AttractionRepulsion& settings) {
  if (!is_positive(settings.cap)) throw InputError("the cap must be positive and finite");
  const double room = settings.range - settings.hard_core;
  return {.names = {"lambda", "theta1", "theta2", "theta3"},
          .support =
              Coordinates{
                  {positive_numbers, {.low = 1}, {.low = settings.hard_core}, positive_numbers}},
          .reach = checked_reach("range", settings.range, settings.hard_core),
          .potential =
              [settings](const Vector& theta) {
                if (theta[2] == settings.hard_core) {
                  throw InputError("theta2 must exceed the hard core, " + to_text(theta[2]));
                }
                return Potential{
                    std::log(theta[0]), 1, settings.cap,
                    PeakedCurve::solve(settings.hard_core, theta[1], theta[2], theta[3])};
              },
          .priors = {Uniform{2e-4, 6e-4}, Uniform{1, 2}, Uniform{0, 20}, Uniform{0, 1}},
          // The mean count ties lambda to theta3 along a ridge that is straight in 1 / theta3.
          .reciprocals = {3},
          .mild = Eigen::Vector3d{1.5, settings.hard_core + room / 10, 50 / room},
          // Without a hard core, this draws the whole curve in to half its distances.
          .weaken =
              [settings](Vector& theta) {
                if (settings.hard_core > 0) return;
                theta[2] /= 2;
                theta[3] *= 2;
              }};
}

}  // namespace daavm::detail
