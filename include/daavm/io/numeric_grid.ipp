#pragma once

#include <cmath>
#include <cstddef>

#include "daavm/core/compiled.hpp"
#include "daavm/io/grid.hpp"
#include "daavm/io/numeric_grid.hpp"

namespace daavm::detail {

DAAVM_INLINE NumericGrid parse_numeric_grid(std::string_view bytes, const std::string& file,
                                            const TableOptions& options,
                                            std::vector<Warning>& notices) {
  const auto [cells, extent, bottom_up] = parse_placed_grid(
      bytes, file, options, {}, {.kind = TableShape::Kind::numbers, .option_prefix = "covariate_"});
  if (cells.rows() == 0) throw InputError(file + ": the file holds no data");
  notices.insert(notices.end(), cells.notices().begin(), cells.notices().end());
  NumericGrid grid{Matrix(cells.rows(), cells.columns()), extent, file, bottom_up};
  for (std::size_t row = 0; row < cells.rows(); ++row) {
    const auto from_top = static_cast<Index>(bottom_up ? cells.rows() - 1 - row : row);
    for (int column = 0; column < cells.columns(); ++column) {
      grid.values(from_top, column) =
          cells.missing(row, column) ? std::nan("") : cells.number(row, column);
    }
  }
  return grid;
}

DAAVM_INLINE NumericGrid read_numeric_grid(const std::string& path, const TableOptions& options,
                                           std::vector<Warning>& notices) {
  return parse_numeric_grid(read_bytes(path), path, options, notices);
}

}  // namespace daavm::detail
