#pragma once

#include <cmath>
#include <concepts>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/distributions.hpp"
#include "daavm/core/errors.hpp"
#include "daavm/core/text.hpp"
#include "daavm/models/points/potential.hpp"

namespace daavm {

/// Goldstein and others' process, with parameters lambda, theta1, theta2 and theta3. h is lambda^n
/// times exp(min(S, cap)) for each point, where S sums log phi over the others within `range`.
struct AttractionRepulsion {
  double hard_core = 0;
  double range = 100;
  double cap = 1.2;
};

/// h is beta^n times gamma for each pair within `radius`. Gamma is at most 1.
struct Strauss {
  double radius = 0;
};

/// As `Strauss`, but no pair lies within `hard_core`, and so gamma may exceed 1.
struct StraussHard {
  double radius = 0;
  double hard_core = 0;
};

/// h is beta^n times gamma^min(t, saturation) for each point that has t others within `radius`.
struct Geyer {
  double radius = 0;
  double saturation = 1;
};

/// h is theta[0]^n times `phi(distance, theta)` for each pair within `range()`.
/// `parameter_names()` names all of theta. An optional `support()` gives each parameter's range as
/// `Coordinates`; without it all are positive.
template <class I>
concept PairInteraction = std::copy_constructible<I> &&
    requires(const I& interaction, double distance, const Vector& theta) {
  { interaction.parameter_names() } -> std::convertible_to<std::vector<std::string>>;
  { interaction.range() } -> std::convertible_to<double>;
  { interaction.phi(distance, theta) } -> std::convertible_to<double>;
};

namespace detail {

/// Any of the above, in the one form that a process keeps.
struct Interaction {
  std::vector<std::string> names;
  Coordinates support;
  Reach reach;
  std::function<Potential(const Vector&)> potential;
  std::vector<Marginal> priors{};  ///< The last parameters' defaults; the first may be left out.
  std::optional<double> saturation{};
  std::vector<Index> reciprocals{};
  Vector mild{};  ///< Where a search starts the last parameters, if they have units.
};

inline constexpr Interval positive_numbers{.low = 0};

inline Reach checked_reach(const std::string& name, double range) {
  if (!is_positive(range)) throw InputError("the " + name + " must be positive and finite");
  return {range};
}

inline Reach checked_reach(const std::string& name, double range, double hard_core) {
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
      .saturation = cap < infinity ? std::optional{cap} : std::nullopt};
}

inline Interaction interaction_of(const Strauss& strauss) {
  return counting(checked_reach("radius", strauss.radius), 0.5, infinity, Uniform{0, 1});
}

inline Interaction interaction_of(const StraussHard& strauss) {
  if (strauss.hard_core == 0) {
    throw InputError("the hard core must be positive; without one, use the Strauss model");
  }
  return counting(checked_reach("radius", strauss.radius, strauss.hard_core), 0.5, infinity,
                  LogNormal{0, 1.5});
}

inline Interaction interaction_of(const Geyer& geyer) {
  if (!is_positive(geyer.saturation)) {
    throw InputError("the saturation must be positive and finite");
  }
  return counting(checked_reach("radius", geyer.radius), 1, geyer.saturation, LogNormal{0, 1.5});
}

inline Interaction interaction_of(const AttractionRepulsion& settings) {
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
          .mild = Eigen::Vector3d{1.5, settings.hard_core + room / 10, 50 / room}};
}

template <PairInteraction I>
Interaction interaction_of(const I& pairs) {
  Interaction interaction{.names = pairs.parameter_names(),
                          .support = {},
                          .reach = checked_reach("range", pairs.range()),
                          .potential = [pairs](const Vector& theta) {
                            const auto phi = [pairs, theta](double distance) {
                              const double value = pairs.phi(distance, theta);
                              if (value >= 0 && value < infinity) return value;
                              throw ModelError("phi must be finite and at least 0, but is " +
                                               to_text(value) + " at distance " +
                                               to_text(distance));
                            };
                            return Potential{std::log(theta[0]), 0.5, infinity, CustomCurve{phi}};
                          }};
  if constexpr (requires { pairs.support(); }) {
    interaction.support = pairs.support();
  } else {
    interaction.support = Coordinates{std::vector(interaction.names.size(), positive_numbers)};
  }
  if (interaction.names.empty() ||
      std::ssize(interaction.names) != interaction.support.dimension() ||
      interaction.support[0].low < 0) {
    throw InputError(
        "a pair interaction needs a name and a range for each parameter, the first being the "
        "positive activity");
  }
  return interaction;
}

}  // namespace detail

/// A built-in interaction or a `PairInteraction`.
template <class I>
concept PointInteraction = requires(const I& interaction) {
  detail::interaction_of(interaction);
};

}  // namespace daavm
