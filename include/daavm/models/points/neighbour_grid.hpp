#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "daavm/models/points/point.hpp"

namespace daavm::detail {

struct Neighbour {
  std::uint32_t index;
  Point step;  ///< From the place that was asked about, by the shortest way.
  double squared_distance;
};

/// Finds neighbours in a changing pattern, in double precision. Each cell has a linked list.
/// With a range of 0 there are none, and it keeps nothing.
class NeighbourGrid {
 public:
  static constexpr std::uint32_t nobody = UINT32_MAX;

  /// Empties it, and sizes it for about `points`. If it `wraps` round, as a torus, `range` must be
  /// under half of each side.
  void reset(const Box& box, double range, bool wraps, std::size_t points) {
    const auto count = static_cast<double>(points + 1);
    const double side = std::max(range * (1 + 1e-9), std::sqrt(box.width() * box.height() / count));
    columns_ = static_cast<int>(std::clamp(box.width() / side, 1.0, count));
    rows_ = static_cast<int>(std::clamp(box.height() / side, 1.0, count));
    box_ = box;
    scale_ = {columns_ / box.width(), rows_ / box.height()};
    range_ = range;
    wraps_ = wraps;
    heads_.assign(static_cast<std::size_t>(columns_) * static_cast<std::size_t>(rows_), nobody);
    entries_.clear();
  }

  /// `p` takes the next index.
  void push(Point p) {
    if (range_ == 0) return;
    std::uint32_t& head = heads_[cell_of(p)];
    entries_.push_back({p, head});
    head = static_cast<std::uint32_t>(entries_.size() - 1);
  }

  /// The last point takes over the index.
  void erase(std::uint32_t index) {
    if (range_ == 0) return;
    link_to(index) = entries_[index].next;
    const auto last = static_cast<std::uint32_t>(entries_.size() - 1);
    if (index != last) {
      link_to(last) = index;
      entries_[index] = entries_[last];
    }
    entries_.pop_back();
  }

  /// Lists the points within the range of `centre`, but for `self`.
  void find(Point centre, std::uint32_t self, std::vector<Neighbour>& found) const {
    found.clear();
    if (range_ == 0) return;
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
        const std::size_t cell = cell_at(column - rights * columns_, row - ups * rows_);
        for (std::uint32_t i = heads_[cell]; i != nobody; i = entries_[i].next) {
          const Point step{entries_[i].point.x - from.x, entries_[i].point.y - from.y};
          const double squared = step.x * step.x + step.y * step.y;
          if (squared <= range_ * range_ && i != self) found.push_back({i, step, squared});
        }
      }
    }
  }

 private:
  struct Entry {
    Point point;
    std::uint32_t next;
  };

  [[nodiscard]] std::size_t cell_at(int column, int row) const {
    return static_cast<std::size_t>(row) * static_cast<std::size_t>(columns_) +
           static_cast<std::size_t>(column);
  }

  [[nodiscard]] std::size_t cell_of(Point p) const {
    return cell_at(std::clamp(static_cast<int>((p.x - box_.low.x) * scale_.x), 0, columns_ - 1),
                   std::clamp(static_cast<int>((p.y - box_.low.y) * scale_.y), 0, rows_ - 1));
  }

  std::uint32_t& link_to(std::uint32_t index) {
    std::uint32_t* link = &heads_[cell_of(entries_[index].point)];
    while (*link != index) link = &entries_[*link].next;
    return *link;
  }

  Box box_{};
  Point scale_;
  double range_ = 0;
  bool wraps_ = false;
  int columns_ = 1;
  int rows_ = 1;
  std::vector<std::uint32_t> heads_;
  std::vector<Entry> entries_;
};

}  // namespace daavm::detail
