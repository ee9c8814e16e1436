#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <variant>
#include <vector>

#include "daavm/models/points/chain_lengths.hpp"
#include "daavm/models/points/couplings.hpp"
#include "daavm/models/points/disc_cover.hpp"
#include "daavm/models/points/neighbour_grid.hpp"

namespace daavm {

/// Points with types, which are numbered from 0. Their order carries no meaning, except that those
/// on which a border correction conditions come first.
struct MarkedPattern {
  PointPattern points;
  std::vector<int> types{};  ///< Empty if the process has no types.

  [[nodiscard]] std::size_t size() const { return points.size(); }
  [[nodiscard]] int type(std::size_t i) const { return types.empty() ? 0 : types[i]; }
};

namespace detail {

/// Where points lie, and how far they interact.
struct Arena {
  Box box;
  bool wraps;
  Reach reach;
};

struct TallySpace {
  NeighbourGrid grid;
  std::vector<Neighbour> close_by;
  std::vector<std::uint8_t> types;
  std::vector<double> sums;  ///< Of each point's neighbours' terms, under a cap.
  DiscCover cover;
};

/// Follows a pattern as it changes, and tells what one point adds to an interaction's statistics.
/// `look` at a place first: the other members then speak of that place.
class TalliedPattern {
 public:
  /// It starts empty. The tally and the space must outlive it.
  TalliedPattern(const Arena& arena, const Tally& tally, std::size_t points, TallySpace& space)
      : tally_(&tally),
        space_(&space),
        squared_core_(arena.reach.has_hard_core() ? std::pow(arena.reach.hard_core, 2) : -1) {
    space.grid.reset(arena.box, arena.reach.range, arena.wraps, points);
    space.types.clear();
    space.sums.clear();
    const auto* potential = std::get_if<Potential>(&tally);
    if (potential != nullptr && potential->cap < infinity) capped_ = potential;
    const auto* pairs = std::get_if<PairSteps>(&tally);
    if (pairs != nullptr && !pairs->hard_cores.empty()) cored_ = pairs;
  }

  void add_all(const MarkedPattern& y) {
    constexpr std::size_t lead = 8;
    const bool is_large = y.size() >= points_beyond_cache;
    for (std::size_t i = 0; i < y.size(); ++i) {
      if (is_large && i + lead < y.size()) space_->grid.prefetch(y.points[i + lead]);
      place_ = y.points[i];
      if (capped_ != nullptr) look(place_);
      add(y.type(i));
    }
  }

  /// Starts to fetch what a `look` with these arguments, and a change there, will read.
  [[gnu::always_inline]] void prefetch(Point place, std::size_t self) const {
    space_->grid.prefetch(place);
    space_->grid.prefetch(self);
  }

  /// At an empty place, or at the point `self`. False if another lies within the hard core that all
  /// types share.
  bool look(Point place, std::size_t self = NeighbourGrid::nobody) {
    place_ = place;
    self_ = static_cast<std::uint32_t>(self);
    space_->grid.find(place, self_, space_->close_by);
    return std::ranges::none_of(space_->close_by, [&](const Neighbour& neighbour) {
      return neighbour.squared_distance <= squared_core_;
    });
  }

  /// A point within the hard core of one of `type` here, or else null.
  [[nodiscard]] const Neighbour* obstacle(int type) const {
    for (const Neighbour& neighbour : space_->close_by) {
      double squared_core = squared_core_;
      if (cored_ != nullptr) {
        const double core = cored_->hard_cores[static_cast<std::size_t>(type) * cored_->types +
                                               space_->types[neighbour.index]];
        if (core > 0) squared_core = core * core;
      }
      if (neighbour.squared_distance <= squared_core) return &neighbour;
    }
    return nullptr;
  }

  /// Whether a point of `type` may be at a place that `look` allowed.
  [[nodiscard]] bool admits(int type) const {
    return cored_ == nullptr || obstacle(type) == nullptr;
  }

  [[nodiscard]] std::size_t neighbours() const { return space_->close_by.size(); }

  /// Calls `count(statistic, amount)` with the statistics with a point of `type` here, less those
  /// with none. A statistic may come several times.
  template <std::invocable<Index, double> Count>
  void changes(int type, const Count& count) const {
    if (space_->close_by.empty()) return;
    if (const auto* pairs = std::get_if<PairSteps>(tally_)) {
      const auto* row = &pairs->steps[static_cast<std::size_t>(type) * pairs->types];
      for (const Neighbour& neighbour : space_->close_by) {
        for (const PairSteps::Step& step : row[space_->types[neighbour.index]]) {
          if (neighbour.squared_distance > step.radius * step.radius) continue;
          count(step.statistic, 1);
          break;
        }
      }
      return;
    }
    const auto* area = std::get_if<AreaInteraction>(tally_);
    const double amount = area != nullptr ? space_->cover(space_->close_by, area->radius)
                                          : change_under(std::get<Potential>(*tally_));
    if (amount != 0) count(0, amount);
  }

  void add(int type) {
    if (capped_ != nullptr) space_->sums.push_back(shift_sums(1));
    space_->grid.push(place_);
    space_->types.push_back(static_cast<std::uint8_t>(type));
  }

  /// The last point takes over the index.
  void remove() {
    if (capped_ != nullptr) {
      shift_sums(-1);
      space_->sums[self_] = space_->sums.back();
      space_->sums.pop_back();
    }
    space_->grid.erase(self_);
    space_->types[self_] = space_->types.back();
    space_->types.pop_back();
  }

  void retype(int type) { space_->types[self_] = static_cast<std::uint8_t>(type); }

 private:
  [[nodiscard]] double change_under(const Potential& potential) const {
    const double sign = self_ == NeighbourGrid::nobody ? 1 : -1;
    double own = 0;
    double others = 0;
    for (const Neighbour& neighbour : space_->close_by) {
      const double term = potential.term(std::sqrt(neighbour.squared_distance));
      own += term;
      if (capped_ == nullptr) continue;
      const double sum = space_->sums[neighbour.index];
      others += sign * (potential.capped(sum + sign * term) - potential.capped(sum));
    }
    return potential.log_h(0, capped_ != nullptr ? potential.capped(own) + others : 2 * own);
  }

  /// Returns the sum of the point here.
  double shift_sums(double sign) {
    double own = 0;
    for (const Neighbour& neighbour : space_->close_by) {
      const double term = capped_->term(std::sqrt(neighbour.squared_distance));
      space_->sums[neighbour.index] += sign * term;
      own += term;
    }
    return own;
  }

  const Tally* tally_;
  TallySpace* space_;
  const Potential* capped_ = nullptr;
  const PairSteps* cored_ = nullptr;  ///< If pairs of types differ in their hard cores.
  double squared_core_;
  Point place_;
  std::uint32_t self_ = NeighbourGrid::nobody;
};

}  // namespace detail
}  // namespace daavm
