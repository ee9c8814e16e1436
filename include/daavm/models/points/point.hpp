#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <string>
#include <vector>

namespace daavm {

struct Point {
  double x = 0;
  double y = 0;

  bool operator==(const Point&) const = default;
};

/// The order of the points carries no meaning.
using PointPattern = std::vector<Point>;

/// Where a pattern came from, so that a message can name a point.
struct PointSource {
  std::string file{};
  std::vector<std::size_t> lines{};  ///< Each point's line. If empty, points are numbered from 1.
};

namespace detail {

inline constexpr std::size_t max_points = 10'000'000;

inline bool is_finite(Point p) { return std::isfinite(p.x) && std::isfinite(p.y); }

inline double squared_distance(Point a, Point b) {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

/// The point that lies `share` of the way from `a` to `b`.
inline Point between(Point a, Point b, double share) {
  return {a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

struct Box {
  Point low;
  Point high;

  /// The smallest box that holds `points`.
  static Box around(std::span<const Point> points) {
    Box box = points.empty() ? Box{} : Box{points[0], points[0]};
    for (const Point& p : points) {
      box.low = {std::min(box.low.x, p.x), std::min(box.low.y, p.y)};
      box.high = {std::max(box.high.x, p.x), std::max(box.high.y, p.y)};
    }
    return box;
  }

  [[nodiscard]] double width() const { return high.x - low.x; }
  [[nodiscard]] double height() const { return high.y - low.y; }

  /// What the rounding of coordinates in this box can do to a distance. Lengths that differ by less
  /// count as equal, so a tie stays a tie when the whole pattern is shifted.
  [[nodiscard]] double rounding() const {
    return 4 * std::numeric_limits<double>::epsilon() * std::max({-low.x, -low.y, high.x, high.y});
  }

  /// The least side, from `side` upwards, at which `cells` squares cover this box and a margin of
  /// one square around it.
  [[nodiscard]] double side_for(double cells, double side) const {
    side = std::max(side, std::sqrt(width() * height() / cells));
    while ((width() / side + 3) * (height() / side + 3) > cells + 16) side *= 1.05;
    return side;
  }
};

}  // namespace detail
}  // namespace daavm
