#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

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
    constexpr double retyped_share = 0.2;
    const double retypes = task_.type_shares.size() > 1 ? retyped_share : 0;
    for (; proposals > 0; --proposals) {
      const double u = rng.uniform();
      if (u >= (1 + retypes) / 2) {
        try_birth(rng);
      } else if (free_points() > 0) {
        const std::size_t chosen = habitat_.fixed_points + uniform_below(free_points(), rng);
        u < retypes ? try_retype(chosen, rng) : try_death(chosen, rng);
      }
    }
  }

 private:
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

  void try_birth(Rng& rng) {
    Point place;
    if (habitat_.draws_near(rng)) {
      if (y_.points.empty()) return;
      const Point parent = y_.points[uniform_below(y_.size(), rng)];
      const Point step = habitat_.draw_step(rng);
      place = wrapped({parent.x + step.x, parent.y + step.y});
    } else {
      place = habitat_.domain.draw(rng);
    }
    const double log_trend = habitat_.log_birth_trend(place);
    if (log_trend == -infinity || !tallied_.look(place)) return;
    int type = 0;
    for (double u = task_.has_types ? rng.uniform() : 0; type + 1 < task_.type_shares.size();) {
      if ((u -= task_.type_shares[type]) < 0) break;
      ++type;
    }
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
