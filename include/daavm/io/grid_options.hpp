#pragma once

#include <optional>
#include <string>

#include "daavm/io/table.hpp"

// What the readers of lattices and rasters take and give.

namespace daavm {

/// How a table holds a lattice.
enum class LatticeLayout {
  automatic,
  grid,   ///< A row of the table is a row of the lattice.
  sites,  ///< A row of the table is one site's x, y and label. Sites left out are holes.
};

struct GridOptions {
  LatticeLayout layout = LatticeLayout::automatic;
  std::string x_column{};  ///< A name, or a number from 1. Naming a column implies `sites`.
  std::string y_column{};
  std::string label_column{};
};

namespace detail {

/// Where a grid lies: the outer corner of its bottom left cell, and the size of a cell.
struct GridExtent {
  double left = 0;
  double bottom = 0;
  double cell_width = 1;
  double cell_height = 1;
};

struct PlacedGrid {
  Table cells;
  std::optional<GridExtent> extent{};  ///< If the file has coordinates.
  bool bottom_up = false;              ///< The first row has the least y, as for x, y rows.
};

}  // namespace detail
}  // namespace daavm
