#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>
#include <utility>
#include <vector>

#include "daavm/models/points/neighbour_grid.hpp"

namespace daavm::detail {

/// How much of a disc the equal discs round its neighbours cover. It is exact: Green's theorem
/// gives the rest from its edge, which is arcs of the disc's own circle and of theirs.
class DiscCover {
 public:
  /// As a share of the disc. The neighbours are those within twice the `radius`.
  double operator()(std::span<const Neighbour> neighbours, double radius) {
    // Discs this near, in radii, are one. Rounding would decide which of them has an arc.
    constexpr double same_place = 1e-9;
    centres_.clear();
    for (const Neighbour& neighbour : neighbours) {
      const Point centre{neighbour.step.x / radius, neighbour.step.y / radius};
      const auto is_same = [&](Point p) {
        return squared_distance(p, centre) < same_place * same_place;
      };
      if (is_same({})) return 1;
      if (squared_distance(centre, {}) < 4 && std::ranges::none_of(centres_, is_same)) {
        centres_.push_back(centre);
      }
    }
    if (centres_.empty()) return 0;
    // The nearest hide the most, so that many circles are done with early.
    std::ranges::sort(centres_, {}, [](Point p) { return squared_distance(p, {}); });

    double twice_free = 0;
    find_open_arcs({}, 0, pi);
    for (const auto& [from, to] : arcs_) twice_free += to - from;
    for (const Point& centre : centres_) {
      // Along an arc of this circle, the free part lies outside it, so the arc counts against.
      const double distance = std::sqrt(squared_distance(centre, {}));
      find_open_arcs(centre, std::atan2(-centre.y, -centre.x), std::acos(distance / 2));
      for (const auto& [from, to] : arcs_) {
        twice_free -= to - from - distance * (std::sin(to) - std::sin(from));
      }
    }
    return std::clamp(1 - twice_free / (2 * pi), 0.0, 1.0);
  }

 private:
  static constexpr double pi = std::numbers::pi;

  /// The parts of the unit circle round `centre` that lie within `half` of the angle `middle` and
  /// in no neighbour's disc. Their ends are measured from `middle`.
  void find_open_arcs(Point centre, double middle, double half) {
    arcs_.assign(1, {-half, half});
    for (const Point& other : centres_) {
      const double squared = squared_distance(centre, other);
      if (squared == 0 || squared >= 4) continue;
      double angle = std::atan2(other.y - centre.y, other.x - centre.x) - middle;
      if (std::abs(angle) > pi) angle -= std::copysign(2 * pi, angle);
      const double hidden = std::acos(std::sqrt(squared) / 2);
      cut(angle - hidden, angle + hidden);
      if (std::abs(angle) + hidden > pi) {
        angle -= std::copysign(2 * pi, angle);
        cut(angle - hidden, angle + hidden);
      }
      if (arcs_.empty()) return;
    }
  }

  void cut(double from, double to) {
    for (std::size_t i = arcs_.size(); i-- > 0;) {
      const auto [low, high] = arcs_[i];
      if (to <= low || from >= high) continue;
      arcs_[i] = arcs_.back();
      arcs_.pop_back();
      if (low < from) arcs_.emplace_back(low, from);
      if (to < high) arcs_.emplace_back(to, high);
    }
  }

  PointPattern centres_;  ///< In radii, from the disc's own.
  std::vector<std::pair<double, double>> arcs_;
};

}  // namespace daavm::detail
