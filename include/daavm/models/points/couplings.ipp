#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/io/names.hpp"
#include "daavm/models/points/couplings.hpp"

namespace daavm::detail {

inline constexpr std::size_t max_pair_steps = 32;

inline void require_no_types(const TypeNames& types) {
  if (types.empty()) return;
  throw InputError(mention_option("marks") +
                   " goes only with the Poisson, hard-core and Strauss models, and not with steps");
}

/// No steps yet. A hard core of 0 is none.
inline Coupling pair_coupling(const TypeNames& types, double hard_core) {
  Coupling coupling;
  if (hard_core != 0) coupling.reach = {checked_reach("hard core", hard_core).range, hard_core};
  const std::size_t count = std::max<std::size_t>(1, types.size());
  coupling.tally = PairSteps{count, std::vector<std::vector<PairSteps::Step>>(count * count)};
  coupling.influence = coupling.reach.range;
  return coupling;
}

inline void add_step(Coupling& coupling, std::size_t a, std::size_t b, double radius,
                     const std::string& suffix) {
  const bool may_attract = coupling.reach.has_hard_core();
  checked_reach("radius", radius, may_attract ? coupling.reach.hard_core : 0);
  auto& pairs = std::get<PairSteps>(coupling.tally.value());
  pairs.steps[a * pairs.types + b].push_back({radius, coupling.size()});
  pairs.steps[b * pairs.types + a] = pairs.steps[a * pairs.types + b];
  coupling.names.push_back("gamma." + suffix);
  coupling.statistic_names.push_back("close_pairs." + suffix);
  coupling.support.push_back(may_attract ? positive_numbers : Interval{0, 1});
  coupling.priors.push_back(may_attract ? Marginal{LogNormal{0, 1.5}} : Uniform{0, 1});
  coupling.influence = coupling.reach.range = std::max(coupling.reach.range, radius);
}

DAAVM_INLINE Coupling coupling_of(NoInteraction /*none*/, const TypeNames& types) {
  return pair_coupling(types, 0);
}

DAAVM_INLINE Coupling coupling_of(const HardCore& core, const TypeNames& types) {
  return pair_coupling(types, checked_reach("hard core", core.hard_core).range);
}

DAAVM_INLINE Coupling coupling_of(const AreaInteraction& area, const TypeNames& types) {
  require_no_types(types);
  const double range = 2 * checked_reach("radius", area.radius).range;
  return {.names = {"eta"},
          .support = {positive_numbers},
          .priors = {LogNormal{0, 1.5}},
          .reach = {range},
          .tally = area,
          .statistic_names = {"covered_discs"},
          .influence = range};
}

DAAVM_INLINE Coupling coupling_of(const PairPiece& steps, const TypeNames& types) {
  require_no_types(types);
  if (steps.radii.empty() || steps.radii.size() > max_pair_steps ||
      std::ranges::adjacent_find(steps.radii, std::greater_equal<>{}) != steps.radii.end()) {
    throw InputError("a step function needs 1 to " + std::to_string(max_pair_steps) +
                     " radii, each larger than the last");
  }
  Coupling coupling = pair_coupling(types, steps.hard_core);
  std::get<PairSteps>(coupling.tally.value()).holds_ties = false;
  for (const double radius : steps.radii) {
    add_step(coupling, 0, 0, radius, std::to_string(coupling.size() + 1));
  }
  return coupling;
}

DAAVM_INLINE Coupling coupling_of(const MultiStrauss& strauss, const TypeNames& types) {
  if (types.empty()) throw InputError("a table of radii needs " + mention_option("marks"));
  if (strauss.radii.rows() != std::ssize(types) || strauss.radii.cols() != std::ssize(types)) {
    throw InputError("the table of radii needs a row and a column for each of " +
                     list_names(types));
  }
  const auto radius = [&](std::size_t a, std::size_t b) {
    const double value = strauss.radii(static_cast<Index>(a), static_cast<Index>(b));
    return std::isnan(value) ? 0 : value;
  };
  Coupling coupling = pair_coupling(types, strauss.hard_core);
  for (std::size_t a = 0; a < types.size(); ++a) {
    for (std::size_t b = a; b < types.size(); ++b) {
      if (radius(a, b) != radius(b, a)) {
        throw InputError("the table has two radii for " + in_quotes(types[a]) + " and " +
                         in_quotes(types[b]) + ", " + to_text(radius(a, b)) + " and " +
                         to_text(radius(b, a)));
      }
      if (radius(a, b) != 0) add_step(coupling, a, b, radius(a, b), types[a] + "." + types[b]);
    }
  }
  return coupling;
}

inline Coupling strauss_coupling(Interaction single, const TypeNames& types) {
  if (types.empty()) return scanned_coupling(std::move(single), types);
  const Matrix radii = Matrix::Constant(std::ssize(types), std::ssize(types), single.reach.range);
  return coupling_of(MultiStrauss{radii, std::max(single.reach.hard_core, 0.0)}, types);
}

DAAVM_INLINE Coupling coupling_of(const Strauss& strauss, const TypeNames& types) {
  return strauss_coupling(interaction_of(strauss), types);
}

DAAVM_INLINE Coupling coupling_of(const StraussHard& strauss, const TypeNames& types) {
  return strauss_coupling(interaction_of(strauss), types);
}

DAAVM_INLINE Potential probe_of(const Interaction& interaction) {
  const Coordinates& support = interaction.support;
  return interaction.potential(support.from_free(Vector::Constant(support.dimension(), 0.3)));
}

DAAVM_INLINE Coupling scanned_coupling(Interaction interaction, const TypeNames& types) {
  require_no_types(types);
  const Potential probe = probe_of(interaction);
  Coupling coupling{.names = {interaction.names.begin() + 1, interaction.names.end()},
                    .priors = interaction.priors,
                    .reach = interaction.reach,
                    .influence = (probe.cap < infinity ? 2 : 1) * interaction.reach.range};
  for (Index k = 1; k <= coupling.size(); ++k) coupling.support.push_back(interaction.support[k]);
  if (coupling.priors.size() > coupling.names.size())
    coupling.priors.erase(coupling.priors.begin());
  if (std::holds_alternative<NeighbourCount>(probe.curve)) {
    coupling.tally = interaction.potential(Vector::Constant(2, std::numbers::e));
    coupling.statistic_names = {interaction.saturation ? "saturated_neighbours" : "close_pairs"};
  }
  coupling.scanned = std::move(interaction);
  return coupling;
}

DAAVM_INLINE void Coupling::allow_for(double rounding) {
  if (reach.range > 0) reach.range += rounding;
  if (reach.hard_core > 0) reach.hard_core += rounding;
  if (auto* pairs = tally ? std::get_if<PairSteps>(&*tally) : nullptr) {
    for (std::vector<PairSteps::Step>& steps : pairs->steps) {
      for (PairSteps::Step& step : steps) step.radius += pairs->holds_ties ? rounding : -rounding;
    }
  }
}

DAAVM_INLINE void Coupling::add_to(Hash& hash) const {
  hash.add_each(names).add(reach.range).add(reach.hard_core);
  if (const auto* pairs = tally ? std::get_if<PairSteps>(&*tally) : nullptr) {
    for (const std::vector<PairSteps::Step>& steps : pairs->steps) {
      for (const PairSteps::Step& step : steps) hash.add(step.radius);
    }
  }
  if (!scanned) return;
  const Potential probe = probe_of(*scanned);
  hash.add(probe.cap);
  if (const auto* phi = std::get_if<CustomCurve>(&probe.curve)) {
    for (const double share : {0.1, 0.3, 0.6, 0.9}) hash.add((*phi)(share * reach.range));
  }
}

}  // namespace daavm::detail
