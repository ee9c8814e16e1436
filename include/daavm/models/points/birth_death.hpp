#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/errors.hpp"
#include "daavm/core/rng.hpp"
#include "daavm/models/points/scan.hpp"

namespace daavm::detail {

struct BirthDeathTask {
  const Window& window;
  const Potential& potential;
  Reach reach;
  ScanKernel kernel;
  std::size_t typical_points;
  std::size_t most_points;  ///< More than this is a runaway.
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
        log_mean_(task.potential.log_activity + std::log(task.window.area())),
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
      const std::span<Move> moves = next_batch(proposals);
      propose(moves, rng);
      scan(moves, {});
      decide(moves, rng);
      proposals -= moves.size();
    }
  }

 private:
  static constexpr std::size_t longest_batch = 8;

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
      const std::span<Move> moves = next_batch(points_.size() - done);
      for (std::size_t k = 0; k < moves.size(); ++k) moves[k].point = points_[done + k];
      scan(moves, {});
      for (const Move& move : moves) space_.grid.sum(space_.slots[done++]) = move.own_sum;
    }
  }

  /// In a crowded grid one scan fills many vectors, and a batch would only take memory.
  std::span<Move> next_batch(std::size_t wanted) {
    const std::size_t overflow = space_.grid.overflow_blocks();
    const bool crowded = overflow > 16 + points_.size() / 64;
    const std::size_t size = std::min(crowded ? 1 : usual_batch_, wanted);
    space_.neighbours.fit((size + 1) * (9 + overflow + size));
    return {moves_.data(), size};
  }

  void scan(std::span<Move> moves, Neighbours::Mark from) {
    task_.kernel.scan(space_.grid, settings_, moves, space_.neighbours, from);
  }

  static std::size_t below(std::size_t count, Rng& rng) {
    return static_cast<std::size_t>(
        static_cast<std::int64_t>(rng.uniform() * static_cast<double>(std::int64_t(count))));
  }

  /// A victim is drawn among all the points that there could be by its turn.
  void propose(std::span<Move> moves, Rng& rng) {
    const std::uint64_t everyone = (1U << moves.size()) - 1;
    const std::uint64_t births = rng() & everyone;
    std::size_t most = points_.size();
    for (std::uint64_t left = births; left != 0; left &= left - 1, ++most) {
      Move& move = moves[static_cast<std::size_t>(std::countr_zero(left))];
      move.sign = 1;
      move.point = task_.window.draw(rng);
    }
    for (std::uint64_t left = everyone ^ births; left != 0; left &= left - 1) {
      const auto k = static_cast<std::size_t>(std::countr_zero(left));
      victims_[k] = below(most, rng);
      moves[k].sign = -1;
      moves[k].point =
          victims_[k] < points_.size() ? points_[victims_[k]] : task_.window.bounds().low;
    }
  }

  /// The Hastings ratio, but for the number of points.
  [[nodiscard]] double odds(const Move& move) const {
    if (move.blocked && move.sign > 0) return 0;
    return std::exp(static_cast<float>(weight_ * move.change + move.sign * log_mean_));
  }

  void decide(std::span<Move> moves, Rng& rng) {
    const Neighbours::Mark spare = moves.back().end;
    std::array<double, longest_batch> chances{};
    for (std::size_t k = 0; k < moves.size(); ++k) chances[k] = odds(moves[k]);
    accepted_count_ = 0;
    for (std::size_t k = 0; k < moves.size(); ++k) {
      Move& move = moves[k];
      const bool birth = move.sign > 0;
      const auto count = static_cast<double>(std::ssize(points_));
      if (!birth && points_.empty()) continue;
      if ((!birth && retarget(move, victims_[k], rng)) || overtaken(move.point)) {
        scan({&move, 1}, spare);
        chances[k] = odds(move);
      }
      const double u = rng.uniform();
      if (birth ? u * (count + 1) >= chances[k] : u >= chances[k] * count) continue;
      accepted_[accepted_count_++] = move.point;
      if (settings_.keeps_sums()) task_.kernel.apply(space_.grid, move, space_.neighbours);
      birth ? add(move) : remove(victims_[k]);
    }
  }

  /// Makes `victim` uniform among the present points. True if it is not the one that was scanned.
  bool retarget(Move& move, std::size_t& victim, Rng& rng) const {
    if (victim >= points_.size()) victim = below(points_.size(), rng);
    return std::exchange(move.point, points_[victim]) != points_[victim];
  }

  [[nodiscard]] bool overtaken(Point p) const {
    double nearest = infinity;
    for (const Point& other : std::span{accepted_.data(), accepted_count_})
      nearest = std::min(nearest, squared_distance(p, other));
    return nearest <= squared_influence_;
  }

  void add(const Move& move) {
    if (points_.size() >= task_.most_points) {
      throw RunawayError("the simulated pattern grew past " + std::to_string(task_.most_points) +
                         " points; lower the intensity or the attraction");
    }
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
  double log_mean_;           ///< Of the number of points, without interaction.
  double weight_;             ///< Finite, even for a gamma of 0.
  double squared_influence_;  ///< A move changes the effect of no move that is further away.
  std::size_t usual_batch_;
  std::array<Move, longest_batch> moves_{};
  std::array<std::size_t, longest_batch> victims_{};
  std::array<Point, longest_batch> accepted_{};
  std::size_t accepted_count_ = 0;
};

}  // namespace daavm::detail
