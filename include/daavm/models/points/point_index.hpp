#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "daavm/core/linalg.hpp"
#include "daavm/models/points/point.hpp"

namespace daavm::detail {

struct ClosePair {
  std::uint32_t first;
  std::uint32_t second;
  double distance;
};

/// Finds the close points of a fixed pattern, in double precision and linear memory. It numbers
/// the points in its own order, cell by cell.
class PointIndex {
 public:
  PointIndex(const PointPattern& points, double range)
      : box_(Box::around(points)),
        squared_range_(range * range),
        scale_(1 / box_.side_for(static_cast<double>(points.size()), range * (1 + 1e-9))),
        columns_(static_cast<std::size_t>(box_.width() * scale_) + 3),
        starts_(columns_ * (static_cast<std::size_t>(box_.height() * scale_) + 3) + 1),
        sorted_(points.size()),
        rows_(points.size()) {
    for (const Point& point : points) ++starts_[cell_of(point)];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (auto row = static_cast<std::uint32_t>(points.size()); row-- > 0;) {
      const std::uint32_t place = --starts_[cell_of(points[row])];
      sorted_[place] = points[row];
      rows_[place] = row;
    }
  }

  [[nodiscard]] const PointPattern& points() const { return sorted_; }
  /// Where point `i` stood in the original pattern.
  [[nodiscard]] std::size_t row(std::size_t i) const { return rows_[i]; }

  /// Calls `visit(i, distance)` for each point within the range of `centre`.
  template <std::invocable<std::size_t, double> Visit>
  void for_each_near(Point centre, const Visit& visit) const {
    const std::size_t cell = cell_of({std::clamp(centre.x, box_.low.x, box_.high.x),
                                      std::clamp(centre.y, box_.low.y, box_.high.y)});
    for (const std::size_t middle : {cell - columns_, cell, cell + columns_}) {
      for (std::size_t i = starts_[middle - 1]; i < starts_[middle + 2]; ++i) {
        const double squared = squared_distance(centre, sorted_[i]);
        if (squared <= squared_range_) visit(i, std::sqrt(squared));
      }
    }
  }

  /// Hands `visit` every pair within the range once, a batch at a time.
  template <std::invocable<std::span<const ClosePair>> Visit>
  void for_each_batch(const Visit& visit) const {
    constexpr std::uint32_t longest_scan = 256;
    std::array<ClosePair, 2 * longest_scan + 1> batch{};
    std::size_t found = 0;
    const auto flush = [&] {
      batch[found].distance = 0;
      // Two square roots cost what one does.
      for (std::size_t k = 0; k < found; k += 2) {
        const Eigen::Array2d roots =
            Eigen::Array2d{batch[k].distance, batch[k + 1].distance}.sqrt();
        batch[k].distance = roots[0];
        batch[k + 1].distance = roots[1];
      }
      visit(std::span<const ClosePair>{batch.data(), std::exchange(found, 0)});
    };
    const auto scan = [&](std::uint32_t i, std::uint32_t begin, std::uint32_t end) {
      const Point centre = sorted_[i];
      const double squared_range = squared_range_;
      for (std::uint32_t j = begin; j < end;) {
        ClosePair* next = &batch[found];
        for (const std::uint32_t stop = std::min(end, j + longest_scan); j < stop; ++j) {
          // Writing every candidate costs less than a branch that cannot be predicted.
          const double squared = squared_distance(centre, sorted_[j]);
          *next = {i, j, squared};
          next += squared <= squared_range ? 1 : 0;
        }
        found = static_cast<std::size_t>(next - batch.data());
        if (found >= longest_scan) flush();
      }
    };
    for (std::uint32_t i = 0; i < sorted_.size(); ++i) {
      const std::size_t cell = cell_of(sorted_[i]);
      scan(i, i + 1, starts_[cell + 2]);
      scan(i, starts_[cell + columns_ - 1], starts_[cell + columns_ + 2]);
    }
    flush();
  }

 private:
  /// An empty cell lies on every side of the pattern.
  [[nodiscard]] std::size_t cell_of(Point p) const {
    const auto along = [&](double offset) {
      return static_cast<std::size_t>(static_cast<std::int64_t>(offset * scale_)) + 1;
    };
    return along(p.y - box_.low.y) * columns_ + along(p.x - box_.low.x);
  }

  Box box_;
  double squared_range_;
  double scale_;
  std::size_t columns_;
  std::vector<std::uint32_t> starts_;
  PointPattern sorted_;
  std::vector<std::uint32_t> rows_;
};

}  // namespace daavm::detail
