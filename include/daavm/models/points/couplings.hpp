#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "daavm/core/hash.hpp"
#include "daavm/models/points/gibbs_options.hpp"
#include "daavm/models/points/interactions.hpp"

// The interactions that only a `GibbsProcess` takes, and the one form in which it keeps them all.

namespace daavm {

/// The Poisson process.
struct NoInteraction {};

/// No pair lies within `hard_core`.
struct HardCore {
  double hard_core = 0;
};

/// h is beta^n eta^(n - A / (pi radius^2)), where A is the area of the union of the discs of
/// `radius` round the points, inside the window or not.
struct AreaInteraction {
  double radius = 0;
};

/// A step function: gamma.k for each pair nearer than the k-th of the rising `radii`, and not than
/// the one before. Without a hard core, each gamma is at most 1.
struct PairPiece {
  std::vector<double> radii;
  double hard_core = 0;
};

/// gamma.A.B for each pair of the types A and B within their radius. `radii` is symmetric, with a
/// row for each type; 0 or NaN is no interaction. Without a hard core, each gamma is at most 1.
struct MultiStrauss {
  Matrix radii;
  double hard_core = 0;
};

namespace detail {

/// Counts each pair under the first step of its types that holds it.
struct PairSteps {
  struct Step {
    double radius;
    Index statistic;
  };
  std::size_t types = 1;
  std::vector<std::vector<Step>> steps{};  ///< For each ordered pair of types.
  bool holds_ties = true;                  ///< Whether a pair at just the radius is within it.
};

/// What a point adds to an interaction's statistics.
using Tally = std::variant<PairSteps, AreaInteraction, Potential>;

/// An interaction without its activity.
struct Coupling {
  std::vector<std::string> names{};
  std::vector<Interval> support{};
  std::vector<Marginal> priors{};  ///< Empty for a user's own.
  Reach reach{};
  /// If set, log h is linear in the parameters' logarithms, and this tallies their statistics.
  std::optional<Tally> tally{};
  std::vector<std::string> statistic_names{};
  /// The form that the vector kernels take, if it has one.
  std::optional<Interaction> scanned{};
  /// Points further apart than this do not affect each other's conditional intensity.
  double influence = 0;

  [[nodiscard]] Index size() const { return std::ssize(names); }
  /// Lengths that differ by less than `rounding` count as equal from now on.
  void allow_for(double rounding);
  void add_to(Hash& hash) const;
};

/// The potential at a fixed theta, to see what kind it is.
Potential probe_of(const Interaction& interaction);

Coupling coupling_of(NoInteraction none, const TypeNames& types);
Coupling coupling_of(const HardCore& core, const TypeNames& types);
Coupling coupling_of(const AreaInteraction& area, const TypeNames& types);
Coupling coupling_of(const PairPiece& steps, const TypeNames& types);
Coupling coupling_of(const MultiStrauss& strauss, const TypeNames& types);
Coupling coupling_of(const Strauss& strauss, const TypeNames& types);
Coupling coupling_of(const StraussHard& strauss, const TypeNames& types);
Coupling scanned_coupling(Interaction interaction, const TypeNames& types);

template <PointInteraction I>
Coupling coupling_of(const I& interaction, const TypeNames& types) {
  return scanned_coupling(interaction_of(interaction), types);
}

}  // namespace detail

/// A `PointInteraction`, or one of those above.
template <class I>
concept GibbsInteraction = requires(const I& interaction, const detail::TypeNames& types) {
  detail::coupling_of(interaction, types);
};

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/points/couplings.ipp"
#endif
