#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "daavm/core/rng.hpp"
#include "daavm/models/points/chain_lengths.hpp"
#include "daavm/models/points/habitat.hpp"
#include "daavm/models/points/scan.hpp"

namespace daavm::detail {

struct BirthDeathTask {
  const Window& window;
  const Potential& potential;
  Reach reach;
  ScanKernel kernel;
  std::size_t typical_points;
  std::size_t most_points;           ///< More than this is a runaway.
  const Habitat* habitat = nullptr;  ///< Without one, births are uniform and there is no trend.
};

/// Geyer and Møller's chain: a birth at a uniform place or the death of a uniform point, equally
/// often. A few proposals are scanned together, which keeps the vector units busy, and then decided
/// in turn. One that an accepted move has overtaken is scanned again, so the law is unchanged.
class BirthDeathChain {
 public:
  /// Works out the sums of `points` afresh.
  BirthDeathChain(PointPattern& points, BirthDeathSpace& space, const BirthDeathTask& task)
      : points_(points),
        space_(space),
        task_(task),
        settings_(task.potential, task.reach, lay_out(points, space, task)),
        habitat_(task.habitat),
        is_large_(task.typical_points >= points_beyond_cache),
        fixed_(habitat_ != nullptr ? habitat_->fixed_points : 0),
        log_mean_(task.potential.log_activity +
                  std::log((habitat_ != nullptr ? habitat_->domain.cover() : task.window).area())),
        weight_(std::max(task.potential.weight, -1e30)),
        squared_influence_(std::pow((settings_.keeps_sums() ? 2.001 : 1.001) * task.reach.range +
                                        4 / settings_.ticks_per_unit,
                                    2)),
        // A longer batch saves overhead, but more of it is overtaken.
        usual_batch_(static_cast<std::size_t>(
            std::clamp(std::sqrt(task.window.area() / (2 * squared_influence_)), 1.0,
                       double{longest_batch}))) {
    if (settings_.keeps_sums()) find_sums();
  }

  void run(std::size_t proposals, Rng& rng) {
    while (proposals > 0) {
      const std::size_t drawn = std::min(is_large_ ? drawn_ahead : batch_size(), proposals);
      propose(drawn, rng);
      for (std::size_t done = 0; done < drawn;) {
        const std::span<Move> moves = batch(done, drawn);
        scan(moves, {});
        decide(moves, done, drawn, rng);
        done += moves.size();
      }
      proposals -= drawn;
    }
  }

 private:
  static constexpr std::size_t longest_batch = 8;
  static constexpr std::size_t no_anchor = SIZE_MAX;

  /// The victim of a death, or the parent of a birth and the step from it.
  struct Anchor {
    std::size_t index = 0;
    Point step{};
  };

  /// Puts `points` in the grid, and returns its ticks per unit of length.
  static double lay_out(const PointPattern& points, BirthDeathSpace& space,
                        const BirthDeathTask& task) {
    space.grid.reset(task.window, task.reach.range, std::max(task.typical_points, points.size()));
    space.slots.clear();
    for (const Point& p : points) space.slots.push_back(space.grid.insert(p, 0));
    return space.grid.ticks_per_unit();
  }

  void find_sums() {
    for (std::size_t done = 0; done < points_.size();) {
      const std::span<Move> moves = batch(0, points_.size() - done);
      for (std::size_t k = 0; k < moves.size(); ++k) {
        moves[k].point = points_[done + k];
        const std::size_t later = done + k + longest_batch;
        if (is_large_ && later < points_.size()) space_.grid.prefetch(points_[later], true);
      }
      scan(moves, {});
      for (const Move& move : moves) space_.grid.sum(space_.slots[done++]) = move.own_sum;
    }
  }

  /// In a crowded grid one scan fills many vectors, and a batch would only take memory.
  [[nodiscard]] std::size_t batch_size() const {
    return space_.grid.overflow_blocks() > 16 + points_.size() / 64 ? 1 : usual_batch_;
  }

  /// The moves to scan together, from `first` on and before `end`.
  std::span<Move> batch(std::size_t first, std::size_t end) {
    const std::size_t size = std::min(batch_size(), end - first);
    space_.neighbours.fit((size + 1) * (9 + space_.grid.overflow_blocks() + size));
    return {&moves_[first], size};
  }

  void scan(std::span<Move> moves, NeighbourList::Mark from) {
    task_.kernel.scan(space_.grid, settings_, moves, space_.neighbours, from);
  }

  /// A victim or a parent is drawn among all the points that there could be by its turn.
  void propose(std::size_t count, Rng& rng) {
    static_assert(drawn_ahead <= 64, "a bit tells each birth from a death");
    const std::uint64_t everyone = UINT64_MAX >> (64 - count);
    const std::uint64_t births = rng() & everyone;
    const std::size_t most = points_.size() + static_cast<std::size_t>(std::popcount(births));
    for (std::uint64_t left = births; left != 0; left &= left - 1) {
      const auto k = static_cast<std::size_t>(std::countr_zero(left));
      moves_[k].sign = 1;
      if (habitat_ != nullptr && habitat_->draws_near(rng)) {
        anchors_[k] = {uniform_below(most, rng), habitat_->draw_step(rng)};
        moves_[k].point = place_of(anchors_[k]);
      } else {
        anchors_[k].index = no_anchor;
        moves_[k].point = habitat_ != nullptr ? habitat_->domain.draw(rng) : task_.window.draw(rng);
      }
    }
    for (std::uint64_t left = everyone ^ births; left != 0; left &= left - 1) {
      const auto k = static_cast<std::size_t>(std::countr_zero(left));
      anchors_[k] = {fixed_ + uniform_below(most - fixed_, rng)};
      moves_[k].sign = -1;
      moves_[k].point = place_of(anchors_[k]);
    }
    for (std::size_t k = 0; is_large_ && k < std::min(count, longest_batch); ++k) prefetch(k);
  }

  [[gnu::always_inline]] void prefetch(std::size_t k) const {
    space_.grid.prefetch(moves_[k].point, settings_.keeps_sums());
    if (anchors_[k].index < points_.size()) __builtin_prefetch(&space_.slots[anchors_[k].index]);
  }

  [[nodiscard]] Point place_of(const Anchor& anchor) const {
    if (anchor.index >= points_.size()) return task_.window.bounds().low;
    return {points_[anchor.index].x + anchor.step.x, points_[anchor.index].y + anchor.step.y};
  }

  /// The log of the mean number of points, if all places were like the move's and none interacted.
  [[nodiscard]] double log_mean_at(const Move& move) const {
    if (habitat_ == nullptr) return log_mean_;
    return log_mean_ + (move.sign > 0 ? habitat_->log_birth_trend(move.point)
                                      : habitat_->log_trend(move.point));
  }

  /// The Hastings ratio, but for the number of points and the density of births.
  [[nodiscard]] double odds(const Move& move, double log_mean) const {
    if (move.blocked && move.sign > 0) return 0;
    return std::exp(static_cast<float>(weight_ * move.change + move.sign * log_mean));
  }

  /// `done` of the `drawn` moves come before these.
  void decide(std::span<Move> moves, std::size_t done, std::size_t drawn, Rng& rng) {
    const NeighbourList::Mark spare = moves.back().end;
    std::array<double, longest_batch> chances{};
    for (std::size_t k = 0; k < moves.size(); ++k) chances[k] = log_mean_at(moves[k]);
    for (std::size_t k = 0; k < moves.size(); ++k) chances[k] = odds(moves[k], chances[k]);
    accepted_count_ = 0;
    for (std::size_t k = 0; k < moves.size(); ++k) {
      if (is_large_ && done + k + longest_batch < drawn) prefetch(done + k + longest_batch);
      Move& move = moves[k];
      Anchor& anchor = anchors_[done + k];
      const bool birth = move.sign > 0;
      const bool is_anchored = anchor.index != no_anchor;
      const std::size_t first = birth ? 0 : fixed_;
      if (is_anchored && points_.size() == first) continue;
      if ((is_anchored && retarget(move, anchor, first, rng)) || overtaken(move.point)) {
        scan({&move, 1}, spare);
        chances[k] = odds(move, log_mean_at(move));
      }
      auto count =
          static_cast<double>(std::ssize(points_) - std::int64_t(fixed_) + (birth ? 1 : 0));
      if (habitat_ != nullptr) {
        count *= habitat_->birth_density(move.end.neighbour - move.begin.neighbour,
                                         points_.size() - (birth ? 0 : 1));
      }
      const double u = rng.uniform();
      if (!(birth ? u * count < chances[k] : u < chances[k] * count)) continue;
      accepted_[accepted_count_++] = move.point;
      if (settings_.keeps_sums()) task_.kernel.apply(space_.grid, move, space_.neighbours);
      birth ? add(move) : remove(anchor.index);
    }
  }

  /// Makes the anchor uniform among the present points from `first` on. True if the move is then
  /// not the one that was scanned.
  bool retarget(Move& move, Anchor& anchor, std::size_t first, Rng& rng) const {
    if (anchor.index >= points_.size()) {
      anchor.index = first + uniform_below(points_.size() - first, rng);
    }
    const Point place = place_of(anchor);
    return std::exchange(move.point, place) != place;
  }

  [[nodiscard]] bool overtaken(Point p) const {
    double nearest = infinity;
    for (const Point& other : std::span{accepted_.data(), accepted_count_})
      nearest = std::min(nearest, squared_distance(p, other));
    return nearest <= squared_influence_;
  }

  void add(const Move& move) {
    if (points_.size() >= task_.most_points) refuse_growth(task_.most_points);
    space_.slots.push_back(space_.grid.insert(move.point, move.own_sum));
    points_.push_back(move.point);
  }

  void remove(std::size_t victim) {
    space_.grid.erase(space_.slots[victim]);
    space_.slots[victim] = space_.slots.back();
    space_.slots.pop_back();
    points_[victim] = points_.back();
    points_.pop_back();
  }

  PointPattern& points_;
  BirthDeathSpace& space_;
  BirthDeathTask task_;
  ScanSettings settings_;
  const Habitat* habitat_;
  bool is_large_;
  std::size_t fixed_;
  double log_mean_;           ///< Of the number of points, without interaction.
  double weight_;             ///< Finite, even for a gamma of 0.
  double squared_influence_;  ///< A move changes the effect of no move that is further away.
  std::size_t usual_batch_;
  std::array<Move, drawn_ahead> moves_{};
  std::array<Anchor, drawn_ahead> anchors_{};
  std::array<Point, longest_batch> accepted_{};
  std::size_t accepted_count_ = 0;
};

/// A cycle is as many proposals as the task's typical points.
inline void run_birth_death(PointPattern& points, BirthDeathSpace& space,
                            const BirthDeathTask& task, int cycles, Rng& rng) {
  // The sums start afresh this often, so their rounding cannot build up.
  constexpr int cycles_per_refresh = 32;
  for (int left = cycles; left > 0; left -= cycles_per_refresh) {
    const auto now = static_cast<std::size_t>(std::min(left, cycles_per_refresh));
    BirthDeathChain{points, space, task}.run(now * task.typical_points, rng);
  }
}

}  // namespace daavm::detail
