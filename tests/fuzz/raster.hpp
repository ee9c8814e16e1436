#pragma once

#include <cmath>

#include "daavm/io/grid.hpp"
#include "fuzz/parser_check.hpp"

namespace daavm::test {

/// An ESRI ASCII grid, or another form of a grid of measurements.
inline void parse_raster(std::string_view bytes) {
  const auto [cells, extent, bottom_up] =
      detail::parse_placed_grid(bytes, "file", {}, {}, {.kind = detail::TableShape::Kind::numbers});
  expect(extent || !bottom_up, "only coordinates turn a grid over");
  expect(!extent || (extent->cell_width > 0 && extent->cell_height > 0), "cells have a size");
  for (std::size_t row = 0; row < cells.rows(); ++row) {
    for (int column = 0; column < cells.columns(); ++column) {
      expect(cells.missing(row, column) || std::isfinite(cells.number(row, column)), "finite");
    }
  }
}

inline std::vector<std::string> raster_samples() {
  return {
      "ncols 3\nnrows 2\nxllcorner 1\nyllcorner 2\ncellsize 0,5\nNODATA_value -1\n1 2 -1\n3 1,5 "
      "nan\n",
      "title\nNCOLS,2\nNROWS,1\nxllcenter,0\nyllcenter,0\ndx,1\ndy,2\n-9999,1e3\n",
      "id,x,y,soil\na,1,1,0.5\nb,2,1,NA\nc,1,2,3\n", "% note\nV1\tV2\n0.5 1\n2\t3\n"};
}

inline constexpr ParserCheck raster_check{raster_samples, parse_raster};

}  // namespace daavm::test
