#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "daavm/core/coordinates.hpp"
#include "daavm/models/points/point.hpp"

namespace daavm::detail {

struct Neighbour {
  std::uint32_t index;
  Point step;  ///< From the place that was asked about, by the shortest way.
  double squared_distance;
};

/// Finds neighbours in a changing pattern, in double precision. A cell's first three points share a
/// cache line, and a crowded cell chains further lines, of which only the last has room.
/// With a range of 0 there are no neighbours, and it keeps nothing.
class NeighbourGrid {
 public:
  static constexpr std::uint32_t nobody = UINT32_MAX;

  /// Empties it, and sizes it for about `points`. If it `wraps` round, as a torus, `range` must be
  /// under half of each side.
  void reset(const Box& box, double range, bool wraps, std::size_t points) {
    const auto count = static_cast<double>(range == 0 ? 1 : points + 1);
    const double side = std::max(range * (1 + 1e-9), std::sqrt(box.width() * box.height() / count));
    columns_ = static_cast<int>(std::clamp(box.width() / side, 1.0, count));
    rows_ = static_cast<int>(std::clamp(box.height() / side, 1.0, count));
    box_ = box;
    scale_ = {columns_ / box.width(), rows_ / box.height()};
    range_ = range;
    wraps_ = wraps;
    lines_.reserve(cell_at(0, rows_) +
                   points / 8);  // So that the first chained line copies nothing.
    lines_.assign(cell_at(0, rows_), {});
    spare_lines_.clear();
    slots_.clear();
  }

  /// `p` takes the next index.
  void push(Point p) {
    if (range_ == 0) return;
    std::uint32_t line = cell_of(p);
    while (lines_[line].next != 0) line = lines_[line].next;
    if (lines_[line].size() == line_size) line = extend(line);
    slots_.push_back(0);
    put(p, static_cast<std::uint32_t>(slots_.size() - 1), line * line_size + lines_[line].size());
  }

  /// The last point takes over the index.
  void erase(std::uint32_t index) {
    if (range_ == 0) return;
    const std::uint32_t hole = slots_[index];
    std::uint32_t tail = cell_of(lines_[hole / line_size].points[hole % line_size]);
    std::uint32_t before = tail;
    while (lines_[tail].next != 0) before = std::exchange(tail, lines_[tail].next);
    const std::uint32_t end = lines_[tail].size() - 1;
    put(lines_[tail].points[end], lines_[tail].indices[end], hole);
    lines_[tail].points[end] = nowhere;
    if (end == 0 && tail != before) spare_lines_.push_back(std::exchange(lines_[before].next, 0));
    if (index + 1 < slots_.size()) {
      const std::uint32_t slot = slots_[index] = slots_.back();
      lines_[slot / line_size].indices[slot % line_size] = index;
    }
    slots_.pop_back();
  }

  /// Lists the points within the range of `centre`, but for `self`.
  void find(Point centre, std::uint32_t self, std::vector<Neighbour>& found) const {
    found.clear();
    if (range_ == 0) return;
    const double squared_range = range_ * range_;
    const double margin = range_ * (1 + 1e-9);
    const auto span = [&](double offset, double scale, int cells) {
      const auto cell = [&](double at) {
        const double extra = wraps_ ? 1 : 0;
        // Truncation rounds down only what is positive.
        return static_cast<int>(std::clamp(at * scale, -extra, cells - 1 + extra) + 1) - 1;
      };
      return std::pair{cell(offset - margin), cell(offset + margin)};
    };
    const auto [left, right] = span(centre.x - box_.low.x, scale_.x, columns_);
    const auto [bottom, top] = span(centre.y - box_.low.y, scale_.y, rows_);
    for (int row = bottom; row <= top; ++row) {
      const int ups = static_cast<int>(row >= rows_) - static_cast<int>(row < 0);
      for (int column = left; column <= right; ++column) {
        const int rights = static_cast<int>(column >= columns_) - static_cast<int>(column < 0);
        const Point from{centre.x - rights * box_.width(), centre.y - ups * box_.height()};
        std::uint32_t at = cell_at(column - rights * columns_, row - ups * rows_);
        do {
          const Line& line = lines_[at];
#pragma GCC unroll 3
          for (std::uint32_t k = 0; k < line_size; ++k) {
            const Point step{line.points[k].x - from.x, line.points[k].y - from.y};
            const double squared = step.x * step.x + step.y * step.y;
            if (squared <= squared_range && line.indices[k] != self) {
              found.push_back({line.indices[k], step, squared});
            }
          }
          at = line.next;
        } while (at != 0);
      }
    }
  }

  /// Starts to fetch what a `find` at `centre` will read. GCC drops a call that does no more,
  /// unless it is inlined.
  [[gnu::always_inline]] void prefetch(Point centre) const {
    const std::uint32_t first = cell_of({centre.x - range_, centre.y - range_});
    const std::uint32_t last = cell_of({centre.x + range_, centre.y + range_});
    const auto columns = static_cast<std::uint32_t>(columns_);
    const std::uint32_t across = (last - first) % columns;
    for (std::uint32_t left = first; left <= last; left += columns) {
      for (const std::uint32_t k : {0U, across / 2, across}) __builtin_prefetch(&lines_[left + k]);
    }
  }

  /// The same for an `erase`, beyond that.
  [[gnu::always_inline]] void prefetch(std::size_t index) const {
    if (index < slots_.size()) __builtin_prefetch(&slots_[index]);
  }

 private:
  static constexpr std::uint32_t line_size = 3;
  static constexpr Point nowhere{infinity, 0};

  struct alignas(64) Line {
    std::array<Point, line_size> points{nowhere, nowhere, nowhere};
    std::array<std::uint32_t, line_size> indices{};
    std::uint32_t next = 0;  ///< 0 if there is none.

    [[nodiscard]] std::uint32_t size() const {
      std::uint32_t count = 0;
      for (const Point& p : points) count += p.x < infinity ? 1 : 0;
      return count;
    }
  };

  [[nodiscard]] std::uint32_t cell_at(int column, int row) const {
    return static_cast<std::uint32_t>(row * columns_ + column);
  }

  [[nodiscard]] std::uint32_t cell_of(Point p) const {
    const auto along = [](double cells, int count) {
      return static_cast<int>(std::min(std::max(cells, 0.0), count - 1.0));
    };
    return cell_at(along((p.x - box_.low.x) * scale_.x, columns_),
                   along((p.y - box_.low.y) * scale_.y, rows_));
  }

  void put(Point p, std::uint32_t index, std::uint32_t slot) {
    lines_[slot / line_size].points[slot % line_size] = p;
    lines_[slot / line_size].indices[slot % line_size] = index;
    slots_[index] = slot;
  }

  /// Chains an empty line to `line`, and returns it.
  std::uint32_t extend(std::uint32_t line) {
    if (spare_lines_.empty()) {
      spare_lines_.push_back(static_cast<std::uint32_t>(lines_.size()));
      lines_.emplace_back();
    }
    lines_[line].next = spare_lines_.back();
    spare_lines_.pop_back();
    return lines_[line].next;
  }

  Box box_{};
  Point scale_;
  double range_ = 0;
  bool wraps_ = false;
  int columns_ = 1;
  int rows_ = 1;
  std::vector<Line> lines_;  ///< Each cell's first, and then the others.
  std::vector<std::uint32_t> spare_lines_;
  std::vector<std::uint32_t> slots_;  ///< Where each point is among the lines.
};

}  // namespace daavm::detail
