#pragma once

#include <array>
#include <boost/align/aligned_allocator.hpp>
#include <cstdint>
#include <vector>

#include "daavm/core/linalg.hpp"

namespace daavm::detail::potts {

using Color = std::uint8_t;
using Cells = std::vector<Color, boost::alignment::aligned_allocator<Color, 64>>;

inline constexpr Color hole = 255;
/// The sites that a kernel takes at a time, whatever the width of its vectors.
inline constexpr Index block = 64;

constexpr Index round_up(Index count, Index unit) { return (count + unit - 1) / unit * unit; }

/// Where a lattice's sites lie in memory: row by row inside a frame of holes, so that no kernel
/// needs a case for an edge. The stride is odd, so a cell's parity is its checkerboard colour.
struct Layout {
  Index rows = 0;
  Index columns = 0;

  [[nodiscard]] Index stride() const { return (columns + 2) | 1; }
  /// The cell of the first site. Whole blocks of either parity cover [begin, end).
  [[nodiscard]] Index begin() const { return round_up(stride() + 1, 2 * block); }
  [[nodiscard]] Index end() const { return begin() + round_up(rows * stride(), 2 * block); }
  [[nodiscard]] Index size() const { return end() + begin(); }
  [[nodiscard]] Index cell(Index row, Index column) const {
    return begin() + row * stride() + column;
  }
  bool operator==(const Layout&) const = default;
};

/// Which cells are neighbours. On a torus a side of 1 or 2 does not wrap: its ends are one site,
/// or neighbours already.
class Grid : public Layout {
 public:
  /// Pairs of cells `(first + k * step, second + k * step)`, for k below `count`.
  struct Pairs {
    Index first = 0;
    Index second = 0;
    Index step = 1;
    Index count = 0;
  };

  Grid(Layout layout, bool torus)
      : Layout(layout), rows_wrap_(torus && rows > 2), columns_wrap_(torus && columns > 2) {}

  /// Whether the last row is next to the first.
  [[nodiscard]] bool rows_wrap() const { return rows_wrap_; }
  [[nodiscard]] bool columns_wrap() const { return columns_wrap_; }

  /// The neighbours that lie on opposite edges.
  [[nodiscard]] std::array<Pairs, 2> wrapped_pairs() const {
    return {Pairs{cell(0, 0), cell(rows - 1, 0), 1, rows_wrap_ ? columns : 0},
            Pairs{cell(0, 0), cell(0, columns - 1), stride(), columns_wrap_ ? rows : 0}};
  }

  /// A missing neighbour is a cell of the frame.
  [[nodiscard]] std::array<Index, 4> neighbors(Index row, Index column) const {
    const auto wrapped = [](Index i, Index side, bool wraps) {
      if (wraps && i == side) return Index{0};
      return wraps && i < 0 ? side - 1 : i;
    };
    return {cell(wrapped(row - 1, rows, rows_wrap_), column),
            cell(wrapped(row + 1, rows, rows_wrap_), column),
            cell(row, wrapped(column - 1, columns, columns_wrap_)),
            cell(row, wrapped(column + 1, columns, columns_wrap_))};
  }

 private:
  bool rows_wrap_;
  bool columns_wrap_;
};

}  // namespace daavm::detail::potts
