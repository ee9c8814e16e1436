#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/models/points/couplings.hpp"
#include "daavm/models/points/pair_table.hpp"

namespace daavm::detail {

inline constexpr std::size_t max_pair_steps = 32;

/// Builds a coupling of hard cores and steps.
class PairBuilder {
 public:
  PairBuilder(const TypeNames& types, const PairDistances& hard_core)
      : types_(types), cores_(hard_core.table, types, "hard core") {
    const std::size_t count = pairs_.types = std::max<std::size_t>(1, types.size());
    pairs_.steps.resize(count * count);
    made_.reach = {cores_.most(), cores_.least() > 0 ? cores_.least() : Reach::no_hard_core};
    for (std::size_t k = 0; cores_.least() < cores_.most() && k < count * count; ++k) {
      pairs_.hard_cores.push_back(cores_(k / count, k % count));
    }
  }

  /// Each pair of types once, in the parameters' order.
  [[nodiscard]] std::vector<std::pair<std::size_t, std::size_t>> type_pairs() const {
    std::vector<std::pair<std::size_t, std::size_t>> all;
    for (std::size_t a = 0; a < pairs_.types; ++a) {
      for (std::size_t b = a; b < pairs_.types; ++b) all.emplace_back(a, b);
    }
    return all;
  }

  /// `label` follows the types in the gamma's name.
  void add_step(std::size_t a, std::size_t b, double radius, const std::string& label = "") {
    const std::string suffix = (types_.empty() ? "" : "." + types_[a] + "." + types_[b]) + label;
    checked_reach("radius of gamma" + suffix, radius, cores_(a, b));
    // A point then has a bounded number of the other type's within the radius.
    const bool may_attract = cores_(a, a) > 0 || cores_(b, b) > 0;
    pairs_.steps[a * pairs_.types + b].push_back({radius, made_.size()});
    pairs_.steps[b * pairs_.types + a] = pairs_.steps[a * pairs_.types + b];
    made_.names.push_back("gamma" + suffix);
    made_.statistic_names.push_back("close_pairs" + suffix);
    made_.support.push_back(may_attract ? positive_numbers : Interval{0, 1});
    made_.priors.push_back(may_attract ? Marginal{LogNormal{0, 1.5}} : Uniform{0, 1});
    made_.reach.range = std::max(made_.reach.range, radius);
  }

  [[nodiscard]] Coupling finish(bool holds_ties = true) {
    pairs_.holds_ties = holds_ties;
    made_.tally = std::move(pairs_);
    made_.influence = made_.reach.range;
    return std::move(made_);
  }

 private:
  const TypeNames& types_;
  PairTable cores_;
  PairSteps pairs_;
  Coupling made_;
};

DAAVM_INLINE Coupling coupling_of(NoInteraction /*none*/, const TypeNames& types) {
  return PairBuilder{types, {}}.finish();
}

DAAVM_INLINE Coupling coupling_of(const HardCore& core, const TypeNames& types) {
  Coupling coupling = PairBuilder{types, core.hard_core}.finish();
  checked_reach("hard core", coupling.reach.range);
  return coupling;
}

DAAVM_INLINE Coupling coupling_of(const AreaInteraction& area, const TypeNames& /*types*/) {
  const double range = 2 * checked_reach("radius", area.radius).range;
  return {.names = {"eta"},
          .support = {positive_numbers},
          .priors = {LogNormal{0, 1.5}},
          .reach = {range},
          .tally = area,
          .statistic_names = {"covered_discs"},
          .influence = range,
          .ignores_types = true};
}

DAAVM_INLINE Coupling coupling_of(const PairPiece& steps, const TypeNames& types) {
  if (steps.radii.empty() || steps.radii.size() > max_pair_steps ||
      std::ranges::adjacent_find(steps.radii, std::greater_equal<>{}) != steps.radii.end()) {
    throw InputError("a step function needs 1 to " + std::to_string(max_pair_steps) +
                     " radii, each larger than the last");
  }
  PairBuilder builder{types, steps.hard_core};
  for (const auto& [a, b] : builder.type_pairs()) {
    for (int k = 0; const double radius : steps.radii) {
      builder.add_step(a, b, radius, std::string(".").append(std::to_string(++k)));
    }
  }
  return builder.finish(false);
}

DAAVM_INLINE Coupling coupling_of(const MultiStrauss& strauss, const TypeNames& types) {
  if (types.empty()) throw InputError("a table of radii needs " + mention_option("marks"));
  const PairTable radii{strauss.radii.table, types, "radius"};
  PairBuilder builder{types, strauss.hard_core};
  for (const auto& [a, b] : builder.type_pairs()) {
    if (radii(a, b) > 0) builder.add_step(a, b, radii(a, b));
  }
  return builder.finish();
}

inline Coupling strauss_coupling(Interaction single, const TypeNames& types) {
  if (types.empty()) return scanned_coupling(std::move(single));
  return coupling_of(MultiStrauss{single.reach.range, std::max(single.reach.hard_core, 0.0)},
                     types);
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

DAAVM_INLINE Coupling scanned_coupling(Interaction interaction) {
  const Potential probe = probe_of(interaction);
  Coupling coupling{.names = {interaction.names.begin() + 1, interaction.names.end()},
                    .priors = interaction.priors,
                    .reach = interaction.reach,
                    .influence = (probe.cap < infinity ? 2 : 1) * interaction.reach.range,
                    .ignores_types = true};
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

DAAVM_INLINE double Coupling::widest_hard_core() const {
  const auto* pairs = tally ? std::get_if<PairSteps>(&*tally) : nullptr;
  if (pairs == nullptr || pairs->hard_cores.empty()) return std::max(reach.hard_core, 0.0);
  return std::ranges::max(pairs->hard_cores);
}

DAAVM_INLINE void Coupling::allow_for(double rounding) {
  if (reach.range > 0) reach.range += rounding;
  if (reach.hard_core > 0) reach.hard_core += rounding;
  if (auto* pairs = tally ? std::get_if<PairSteps>(&*tally) : nullptr) {
    for (std::vector<PairSteps::Step>& steps : pairs->steps) {
      for (PairSteps::Step& step : steps) step.radius += pairs->holds_ties ? rounding : -rounding;
    }
    for (double& core : pairs->hard_cores) core += core > 0 ? rounding : 0;
  }
}

DAAVM_INLINE void Coupling::add_to(Hash& hash) const {
  hash.add_each(names).add(reach.range).add(reach.hard_core);
  if (const auto* pairs = tally ? std::get_if<PairSteps>(&*tally) : nullptr) {
    for (const std::vector<PairSteps::Step>& steps : pairs->steps) {
      for (const PairSteps::Step& step : steps) hash.add(step.radius);
    }
    for (const double core : pairs->hard_cores) hash.add(core);
  }
  if (!scanned) return;
  const Potential probe = probe_of(*scanned);
  hash.add(probe.cap);
  if (const auto* phi = std::get_if<CustomCurve>(&probe.curve)) {
    for (const double share : {0.1, 0.3, 0.6, 0.9}) hash.add((*phi)(share * reach.range));
  }
}

}  // namespace daavm::detail
