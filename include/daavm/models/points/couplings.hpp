#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "daavm/core/hash.hpp"
#include "daavm/models/points/gibbs_options.hpp"
#include "daavm/models/points/interactions.hpp"

// The interactions that only a `GibbsProcess` takes, and the one form in which it keeps them all.

namespace daavm {

/// The Poisson process.
struct NoInteraction {};

/// One distance for all pairs of points, or a symmetric table with a row for each type. 0 or NaN
/// is none.
struct PairDistances {
  PairDistances(double all = 0) : table(Matrix::Constant(1, 1, all)) {}
  PairDistances(Matrix by_type) : table(std::move(by_type)) {}

  Matrix table;
};

/// No pair lies within `hard_core`.
struct HardCore {
  PairDistances hard_core{};
};

/// h is beta^n eta^(n - A / (pi radius^2)), where A is the area of the union of the discs of
/// `radius` round the points, inside the window or not.
struct AreaInteraction {
  double radius = 0;
};

/// A step function: gamma.k for each pair nearer than the k-th of the rising `radii`, and not than
/// the one before. With types it is gamma.A.B.k. A gamma is bounded as `MultiStrauss`'s is.
struct PairPiece {
  std::vector<double> radii;
  PairDistances hard_core{};
};

/// gamma.A.B for each pair of the types A and B within their radius. It may exceed 1 only if A or B
/// has a hard core among its own points, as otherwise the process would not exist.
struct MultiStrauss {
  PairDistances radii;
  PairDistances hard_core{};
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
  std::vector<double> hard_cores{};        ///< For each ordered pair, if they differ. 0 is none.
};

/// What a point adds to an interaction's statistics.
using Tally = std::variant<PairSteps, AreaInteraction, Potential>;

/// An interaction without its activity.
struct Coupling {
  std::vector<std::string> names{};
  std::vector<Interval> support{};
  std::vector<Marginal> priors{};  ///< Empty for a user's own.
  Reach reach{};                   ///< Its hard core is the one that all types share.
  /// If set, log h is linear in the parameters' logarithms, and this tallies their statistics.
  std::optional<Tally> tally{};
  std::vector<std::string> statistic_names{};
  /// The form that the vector kernels take, if it has one.
  std::optional<Interaction> scanned{};
  /// Points further apart than this do not affect each other's conditional intensity.
  double influence = 0;
  bool ignores_types = false;

  [[nodiscard]] Index size() const { return std::ssize(names); }
  /// 0 if there is none.
  [[nodiscard]] double widest_hard_core() const;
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
Coupling scanned_coupling(Interaction interaction);

template <PointInteraction I>
Coupling coupling_of(const I& interaction, const TypeNames& /*types*/) {
  return scanned_coupling(interaction_of(interaction));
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
