#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <vector>

#include "daavm/models/potts/layout.hpp"

namespace daavm::detail::potts {

/// Sites of which no two are neighbours: site i is `own[i]`, and its neighbours are
/// `around[k][i]`. The arrays run on to the end of a block.
struct Plane {
  Color* own;
  std::array<const Color*, 4> around;
  Index count;
};

/// A lattice split into two planes, of its even and its odd cells. All the neighbours of a plane's
/// sites lie at four fixed offsets in the other, so a plane is redrawn in whole vectors.
///
/// On a torus the frame holds copies of the opposite edges. An odd side joins sites of one plane,
/// so its last line is a seam. The seam keeps its colours while the planes are redrawn, and is
/// then gathered into small planes of its own: its even sites, its odd sites and its corner.
class Checkerboard {
 public:
  explicit Checkerboard(const Grid& grid) : grid_(grid), cells_(grid.size(), hole) {
    const Index last_row = grid.rows - 1;
    const Index last_column = grid.columns - 1;
    if (grid.rows_wrap()) {
      add_copy(grid.cell(-1, 0), grid.cell(last_row, 0), 1, grid.columns);
      add_copy(grid.cell(grid.rows, 0), grid.cell(0, 0), 1, grid.columns);
    }
    if (grid.columns_wrap()) {
      add_copy(grid.cell(0, -1), grid.cell(0, last_column), grid.stride(), grid.rows);
      add_copy(grid.cell(0, grid.columns), grid.cell(0, 0), grid.stride(), grid.rows);
    }
    const bool row_seam = grid.rows_wrap() && grid.rows % 2 == 1;
    const bool column_seam = grid.columns_wrap() && grid.columns % 2 == 1;
    const Index corners = Index{row_seam && column_seam};
    seam_.resize(row_seam || column_seam ? 2 + corners : 0);
    for (Index column = 0; row_seam && column < grid.columns - corners; ++column) {
      add_to_seam(column % 2, last_row, column);
    }
    for (Index row = 0; column_seam && row < grid.rows - corners; ++row) {
      add_to_seam(row % 2, row, last_column);
    }
    if (corners > 0) add_to_seam(2, last_row, last_column);
    for (SeamPart& part : seam_) {
      part.sites.shrink_to_fit();
      part.colors.assign(round_up(std::ssize(part.sites), block), hole);
    }
    if (!seam_.empty()) gathered_.fill(seam_[0].colors);
  }

  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] int seam_parts() const { return static_cast<int>(seam_.size()); }

  [[nodiscard]] Plane plane(int parity) {
    const auto at = [&](Index offset) { return &cells_[place(grid_.begin() + parity + offset)]; };
    return {at(0),
            {at(-grid_.stride()), at(-1), at(1), at(grid_.stride())},
            (grid_.end() - grid_.begin()) / 2};
  }

  /// Call it once the planes hold a new lattice.
  void begin_sweeps() {
    for (SeamPart& part : seam_) {
      for (Color* color = part.colors.data(); const SeamSite& site : part.sites) {
        *color++ = cells_[site.own];
      }
    }
    copy_edges(0);
    copy_edges(1);
  }

  /// Undoes what redrawing a whole plane did to the seam and the frame.
  void mend(int parity) {
    for (const SeamPart& part : seam_) put_back(part);
    copy_edges(parity);
  }

  [[nodiscard]] Plane gather_seam(int part) {
    const Color* const cells = cells_.data();
    const std::array<Color*, 4> around{gathered_[0].data(), gathered_[1].data(),
                                       gathered_[2].data(), gathered_[3].data()};
    Index count = 0;
    for (const SeamSite& site : seam_[part].sites) {
#pragma GCC unroll 4
      for (int k = 0; k < 4; ++k) around[k][count] = cells[site.around[k]];
      ++count;
    }
    return {seam_[part].colors.data(), {around[0], around[1], around[2], around[3]}, count};
  }

  void scatter_seam(int part) {
    put_back(seam_[part]);
    if (part + 1 < seam_parts()) return;
    copy_edges(0);
    copy_edges(1);
  }

  /// Makes the frame holes again.
  void end_sweeps() {
    Color* const cells = cells_.data();
    for (const std::vector<Grid::Pairs>& copies : copies_) {
      for (const auto [to, from, step, count] : copies) {
        for (Index k = 0; k < count; ++k) cells[to + k * step] = hole;
      }
    }
  }

 private:
  using Place = std::uint32_t;

  struct SeamSite {
    Place own = 0;
    std::array<Place, 4> around{};
  };

  struct SeamPart {
    std::vector<SeamSite> sites;
    Cells colors;
  };

  /// Where a cell of the lattice is kept.
  [[nodiscard]] Place place(Index cell) const {
    return static_cast<Place>((cell & 1) * grid_.size() / 2 + (cell >> 1));
  }

  void add_copy(Index to, Index from, Index step, Index count) {
    for (const Index k : {0, 1}) {
      const Index first = to + k * step;
      copies_[first & 1].push_back(
          {place(first), place(from + k * step), step, (count + 1 - k) / 2});
    }
  }

  void add_to_seam(Index part, Index row, Index column) {
    const auto [a, b, c, d] = grid_.neighbors(row, column);
    seam_[part].sites.push_back(
        {place(grid_.cell(row, column)), {place(a), place(b), place(c), place(d)}});
  }

  void put_back(const SeamPart& part) {
    Color* const cells = cells_.data();
    for (const Color* color = part.colors.data(); const SeamSite& site : part.sites) {
      cells[site.own] = *color++;
    }
  }

  void copy_edges(int parity) {
    Color* const cells = cells_.data();
    for (const auto [to, from, step, count] : copies_[parity]) {
      if (step == 1) {
        std::memcpy(cells + to, cells + from, count);
      } else {
#pragma GCC unroll 4
        for (Index k = 0; k < count; ++k) cells[to + k * step] = cells[from + k * step];
      }
    }
  }

  Grid grid_;
  Cells cells_;
  std::array<std::vector<Grid::Pairs>, 2> copies_;  ///< Into the frame of each plane.
  std::vector<SeamPart> seam_;
  std::array<Cells, 4> gathered_;
};

}  // namespace daavm::detail::potts
