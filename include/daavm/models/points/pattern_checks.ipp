#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "daavm/core/compiled.hpp"
#include "daavm/core/text.hpp"
#include "daavm/models/points/pattern_checks.hpp"
#include "daavm/models/points/point_index.hpp"

namespace daavm::detail {

inline std::string point_text(Point p) {
  return "(" + to_exact_text(p.x) + ", " + to_exact_text(p.y) + ")";
}

/// The first point that has an earlier one within `distance`, and the first such earlier one.
inline std::optional<ClosePair> first_pair_within(const PointPattern& points, double distance) {
  const PointIndex index{points, distance};
  std::optional<ClosePair> first;
  for (std::uint32_t row = 0; row < points.size() && !first; ++row) {
    index.for_each_near(points[row], [&](std::size_t i, double apart) {
      const auto other = static_cast<std::uint32_t>(index.row(i));
      if (other < (first ? first->first : row)) first = ClosePair{other, row, apart};
    });
  }
  return first;
}

DAAVM_INLINE std::string name_points(const PointSource& source,
                                     const std::vector<std::size_t>& rows) {
  std::vector<std::string> numbers;
  numbers.reserve(rows.size());
  for (const std::size_t row : rows) {
    numbers.push_back(std::to_string(source.lines.empty() ? row + 1 : source.lines.at(row)));
  }
  return (source.file.empty() ? "" : source.file + ", ") +
         (source.lines.empty() ? "point" : "line") + (rows.size() > 1 ? "s " : " ") +
         join(numbers, " and ");
}

DAAVM_INLINE void require_inside(const PointPattern& points, const Window& window,
                                 const PointSource& source) {
  if (points.size() > max_points) {
    throw InputError("a pattern can have at most " + std::to_string(max_points) + " points");
  }
  const auto outside = [&](Point p) { return !is_finite(p) || !window.contains(p); };
  const auto first = std::ranges::find_if(points, outside);
  if (first == points.end()) return;
  const auto more = std::count_if(first + 1, points.end(), outside);
  throw InputError(name_points(source, {static_cast<std::size_t>(first - points.begin())}) + ": " +
                   point_text(*first) +
                   (is_finite(*first) ? " lies outside the window" : " is not finite") +
                   (more > 0 ? ", and " + std::to_string(more) + " more do not lie in it" : ""));
}

DAAVM_INLINE std::vector<Warning> check_pattern(const PointPattern& points, const Window& window,
                                                Reach reach, const PointSource& source) {
  require_inside(points, window, source);
  const std::optional<ClosePair> pair =
      first_pair_within(points, std::max(reach.hard_core, window.bounds().rounding()));
  if (!pair) return {};
  const std::string both = name_points(source, {pair->first, pair->second}) + ": ";
  if (pair->distance > window.bounds().rounding()) {
    throw InputError(both + "the points are " + to_text(pair->distance) +
                     " apart, within the hard core of " + to_text(reach.hard_core) +
                     ", so the likelihood is zero; choose a smaller hard core");
  }
  const std::string equal = both + "both points are at " + point_text(points[pair->first]);
  if (reach.has_hard_core()) {
    throw InputError(equal + ", so the likelihood is zero; remove or move one");
  }
  return {{"duplicate_points",
           equal + "; equal points count as close pairs, so remove any that are repeated records"}};
}

}  // namespace daavm::detail
