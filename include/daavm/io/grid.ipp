#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/io/ascii_grid.hpp"
#include "daavm/io/grid.hpp"
#include "daavm/io/image.hpp"
#include "daavm/io/sites.hpp"

namespace daavm::detail {

/// Whether the middle of a file shows rows too long for sites, which spares a large grid a reading.
inline bool has_long_lines(std::string_view bytes) {
  constexpr std::size_t span = 2000;
  const std::string_view middle = bytes.substr(bytes.size() / 2, span);
  return middle.size() == span && std::ranges::count(middle, '\n') == 0 &&
         std::ranges::count(middle, '\r') == 0;
}

DAAVM_INLINE PlacedGrid parse_placed_grid(std::string_view bytes, const std::string& file,
                                          const TableOptions& options, const GridOptions& grid,
                                          const TableShape& shape) {
  if (PgmReader::recognises(bytes)) return {PgmReader{bytes, file}.read()};
  if (AsciiGridReader::recognises(bytes)) return AsciiGridReader{bytes, file}.read(options);
  if (bytes.starts_with(plain_grid_mark)) {
    const TableOptions plain{.separator = ',', .header = false, .row_names = false, .skip = 1};
    return {Table{bytes, file, shape, plain}};
  }
  const auto as_grid = [&] { return PlacedGrid{Table{bytes, file, shape, options}}; };
  const auto as_list = [&] {
    TableShape of_list{.option_prefix = shape.option_prefix};
    for (const ColumnQuery& query : site_columns(grid)) {
      of_list.names.insert(of_list.names.end(), query.names.begin(), query.names.end());
    }
    return Table{bytes, file, of_list, options};
  };
  if (grid.layout == LatticeLayout::grid) return as_grid();
  if (grid.layout == LatticeLayout::sites ||
      !(grid.x_column + grid.y_column + grid.label_column).empty()) {
    return grid_of_sites(as_list(), grid, shape.kind);
  }
  if (has_long_lines(bytes)) return as_grid();
  std::optional<Table> list;
  try {
    list = as_list();
  } catch (const InputError&) {
    return as_grid();  // It reads the file, or has the better message.
  }
  if (lists_sites(*list)) return grid_of_sites(*list, grid, shape.kind);
  list.reset();
  return as_grid();
}

DAAVM_INLINE Table parse_grid(std::string_view bytes, const std::string& file,
                              const TableOptions& options, const GridOptions& grid) {
  return parse_placed_grid(bytes, file, options, grid).cells;
}

}  // namespace daavm::detail
