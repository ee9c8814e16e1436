#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "daavm/models/points/chain_lengths.hpp"
#include "daavm/models/points/habitat.hpp"
#include "daavm/models/points/tallied_pattern.hpp"

namespace daavm::detail {

struct MarkedTask {
  const Arena& arena;
  const Habitat& habitat;
  const Tally& tally;
  Vector weights;         ///< Of the tally's statistics in log h.
  Vector log_activities;  ///< Of each type.
  Vector type_shares;     ///< Of the births that are proposed.
  bool has_types;
  std::size_t typical_points;
  std::size_t most_points;  ///< More than this is a runaway.
};

/// Geyer and Møller's chain for what the vector kernels do not take: types, steps, areas and tori.
/// With types, some proposals change a point's type where it stands, which needs no room for a
/// birth beside it.
class MarkedChain {
 public:
  MarkedChain(MarkedPattern& y, TallySpace& space, const MarkedTask& task)
      : y_(y),
        task_(task),
        habitat_(task.habitat),
        tallied_(task.arena, task.tally, std::max(task.typical_points, y.size()), space),
        log_area_(std::log(habitat_.domain.cover().area())) {
    tallied_.add_all(y);
  }

  void run(std::size_t proposals, Rng& rng) {
    constexpr std::size_t lead = 6;  // Proposals, which take about as long as a fetch or two.
    const bool is_large =
        task_.typical_points >= points_beyond_cache && task_.arena.reach.range > 0;
    std::array<Proposal, drawn_ahead> drawn{};
    while (proposals > 0) {
      const std::size_t count = std::min(drawn_ahead, proposals);
      for (std::size_t k = 0; k < count; ++k) drawn[k] = propose(y_.size() + k, rng);
      for (std::size_t k = 0; is_large && k < std::min(lead, count); ++k) prefetch(drawn[k]);
      for (std::size_t k = 0; k < count; ++k) {
        if (is_large && k + lead < count) prefetch(drawn[k + lead]);
        decide(drawn[k], rng);
      }
      proposals -= count;
    }
  }

 private:
  enum class Kind : std::uint8_t { birth, birth_nearby, death, retype };

  struct Proposal {
    Kind kind = Kind::birth;
    std::size_t index = SIZE_MAX;  ///< Of the point that it concerns, or of the parent.
    Point place{};                 ///< Of a birth, or the step from the parent.
  };

  /// `most` is as many points as there can be by its turn.
  Proposal propose(std::size_t most, Rng& rng) const {
    constexpr double retyped_share = 0.2;
    const double retypes = task_.type_shares.size() > 1 ? retyped_share : 0;
    const double u = rng.uniform();
    Proposal next;
    if (u < (1 + retypes) / 2) {
      next = {u < retypes ? Kind::retype : Kind::death,
              habitat_.fixed_points + uniform_below(most - habitat_.fixed_points, rng)};
    } else if (habitat_.draws_near(rng)) {
      next = {Kind::birth_nearby, uniform_below(most, rng), habitat_.draw_step(rng)};
    } else {
      return {.place = habitat_.domain.draw(rng)};
    }
    if (next.index < y_.size()) __builtin_prefetch(&y_.points[next.index]);
    return next;
  }

  [[gnu::always_inline]] void prefetch(const Proposal& proposal) const {
    const Point from = proposal.index < y_.size() ? y_.points[proposal.index] : Point{};
    tallied_.prefetch({from.x + proposal.place.x, from.y + proposal.place.y}, proposal.index);
    if (proposal.index < y_.types.size()) __builtin_prefetch(&y_.types[proposal.index]);
  }

  void decide(const Proposal& proposal, Rng& rng) {
    if (proposal.kind == Kind::birth) return try_birth(proposal.place, rng);
    const std::size_t first = proposal.kind == Kind::birth_nearby ? 0 : habitat_.fixed_points;
    if (y_.size() == first) return;
    // Either way, the index is uniform among the present points.
    const std::size_t index =
        proposal.index < y_.size() ? proposal.index : first + uniform_below(y_.size() - first, rng);
    if (proposal.kind == Kind::death) return try_death(index, rng);
    if (proposal.kind == Kind::retype) return try_retype(index, rng);
    const Point parent = y_.points[index];
    try_birth(wrapped({parent.x + proposal.place.x, parent.y + proposal.place.y}), rng);
  }

  [[nodiscard]] std::size_t free_points() const { return y_.size() - habitat_.fixed_points; }

  /// The log conditional intensity at the place last looked at, less the trend.
  [[nodiscard]] double log_intensity(int type) const {
    double sum = task_.log_activities[type];
    tallied_.changes(type, [&](Index k, double amount) { sum += task_.weights[k] * amount; });
    return sum;
  }

  /// The conditional intensity there, over the density with which its birth is proposed.
  [[nodiscard]] double birth_odds(int type, double log_trend, std::size_t parents) const {
    return std::exp(log_intensity(type) + log_trend + log_area_) /
           (task_.type_shares[type] * habitat_.birth_density(tallied_.neighbours(), parents));
  }

  [[nodiscard]] Point wrapped(Point p) const {
    if (!task_.arena.wraps) return p;
    const Box& box = task_.arena.box;
    return {p.x - box.width() * std::floor((p.x - box.low.x) / box.width()),
            p.y - box.height() * std::floor((p.y - box.low.y) / box.height())};
  }

  void try_birth(Point place, Rng& rng) {
    const double log_trend = habitat_.log_birth_trend(place);
    if (log_trend == -infinity || !tallied_.look(place)) return;
    int type = 0;
    for (double u = task_.has_types ? rng.uniform() : 0; type + 1 < task_.type_shares.size();) {
      if ((u -= task_.type_shares[type]) < 0) break;
      ++type;
    }
    if (!tallied_.admits(type)) return;
    const auto count = static_cast<double>(free_points() + 1);
    if (!(rng.uniform() * count < birth_odds(type, log_trend, y_.size()))) return;
    if (y_.size() >= task_.most_points) refuse_growth(task_.most_points);
    tallied_.add(type);
    y_.points.push_back(place);
    if (task_.has_types) y_.types.push_back(type);
  }

  void try_death(std::size_t victim, Rng& rng) {
    const Point place = y_.points[victim];
    tallied_.look(place, victim);
    const double odds = birth_odds(y_.type(victim), habitat_.log_trend(place), y_.size() - 1);
    if (rng.uniform() * odds >= static_cast<double>(free_points())) return;
    tallied_.remove();
    y_.points[victim] = y_.points.back();
    y_.points.pop_back();
    if (!task_.has_types) return;
    y_.types[victim] = y_.types.back();
    y_.types.pop_back();
  }

  void try_retype(std::size_t chosen, Rng& rng) {
    int& type = y_.types[chosen];
    const auto others = static_cast<std::size_t>(task_.type_shares.size() - 1);
    auto other = static_cast<int>(uniform_below(others, rng));
    if (other >= type) ++other;
    tallied_.look(y_.points[chosen], chosen);
    if (!tallied_.admits(other)) return;
    if (rng.uniform() < std::exp(log_intensity(other) - log_intensity(type))) {
      tallied_.retype(type = other);
    }
  }

  MarkedPattern& y_;
  const MarkedTask& task_;
  const Habitat& habitat_;
  TalliedPattern tallied_;
  double log_area_;
};

}  // namespace daavm::detail
