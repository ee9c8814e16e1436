#pragma once

#include <string>
#include <string_view>

#include "daavm/io/table.hpp"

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

/// A lattice's labels, from a grid, a list of sites or a PGM image.
Table parse_grid(std::string_view bytes, const std::string& file, const TableOptions& options = {},
                 const GridOptions& grid = {});

}  // namespace detail
}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/io/grid.ipp"
#endif
