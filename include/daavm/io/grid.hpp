#pragma once

#include <string>
#include <string_view>

#include "daavm/io/grid_options.hpp"
#include "daavm/io/table.hpp"

namespace daavm::detail {

/// The cells of a grid, a list of sites, an ESRI ASCII grid or a PGM image. The kind of `shape`
/// says whether they are labels or measurements.
PlacedGrid parse_placed_grid(std::string_view bytes, const std::string& file,
                             const TableOptions& options = {}, const GridOptions& grid = {},
                             const TableShape& shape = {.kind = TableShape::Kind::grid});

/// A first line that leaves nothing of a grid's layout to be guessed.
inline constexpr std::string_view plain_grid_mark = "# a grid with no header and no row names\n";

/// A lattice's labels alone.
Table parse_grid(std::string_view bytes, const std::string& file, const TableOptions& options = {},
                 const GridOptions& grid = {});

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/io/grid.ipp"
#endif
