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
#include "daavm/core/near_misses.hpp"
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
  /// Moves theta a step towards the Poisson process, if there is a way.
  std::function<void(Vector&)> weaken{};
};

inline constexpr Interval positive_numbers{.low = 0};

Reach checked_reach(const std::string& name, double range);

Reach checked_reach(const std::string& name, double range, double hard_core);

Interaction interaction_of(const Strauss& strauss);

Interaction interaction_of(const StraussHard& strauss);

Interaction interaction_of(const Geyer& geyer);

Interaction interaction_of(const AttractionRepulsion& settings);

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
  constexpr bool is_bounded = requires { pairs.support(); };
  DAAVM_REQUIRE_FORM(I, support, (), is_bounded, "Coordinates support() const");
  if constexpr (is_bounded) {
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

#ifndef DAAVM_COMPILED
#include "daavm/models/points/interactions.ipp"
#endif
