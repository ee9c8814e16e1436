#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "daavm/core/linalg.hpp"
#include "daavm/io/grid_options.hpp"

namespace daavm::detail {

/// A measurement for each cell of a grid, such as a covariate.
struct NumericGrid {
  Matrix values;                     ///< Row 0 is the top. NaN is NA.
  std::optional<GridExtent> extent;  ///< If the file has coordinates.
  std::string source;                ///< The file's name, for messages.
  /// The file had x, y, value rows. A lattice read from such rows has its least y first, and so is
  /// the other way up: see `PlacedGrid::bottom_up`.
  bool listed = false;
};

NumericGrid parse_numeric_grid(std::string_view bytes, const std::string& file,
                               const TableOptions& options, std::vector<Warning>& notices);

/// Reads a plain matrix of numbers, an ESRI ASCII grid, or x, y, value rows at the centres of an
/// even grid's cells. Rows of row, col, value are a plain matrix, with its first row at the top.
NumericGrid read_numeric_grid(const std::string& path, const TableOptions& options,
                              std::vector<Warning>& notices);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/io/numeric_grid.ipp"
#endif
