#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "daavm/io/numeric_grid.hpp"
#include "daavm/io/table.hpp"
#include "daavm/models/points/gibbs_options.hpp"

namespace daavm {

/// Reads an ESRI ASCII grid, or rows of x, y and a value at the cells' centres. A plain matrix,
/// with its first row at the top, is stretched over the window. `notices` gains what was assumed.
inline Covariate read_covariate(const std::string& name, const std::string& path,
                                std::vector<Warning>& notices, const TableOptions& options = {}) {
  detail::NumericGrid grid = detail::read_numeric_grid(path, options, notices);
  if (!grid.extent) {
    notices.push_back({"stretched_covariate",
                       path + ": it has no coordinates, so its cells are stretched over the "
                              "window's bounds, with the first row at the top"});
    return {name, std::move(grid.values)};
  }
  const auto& [left, bottom, width, height] = *grid.extent;
  return {name, std::move(grid.values), {left, bottom}, width, height};
}

namespace detail {

/// A square table with the types in its header, as R's `write.csv` gives it. Returns its rows in
/// the order of `types`, end to end, with 0 for NA.
inline std::vector<double> read_radii(const std::string& path,
                                      const std::vector<std::string>& types,
                                      const std::string& option = "radius_table") {
  if (types.empty()) throw InputError(mention_option(option) + " needs option `marks`");
  const Table table = read_table(path, {.names = types}, {.header = true});
  const bool has_side = table.has_row_names() || table.columns() == std::ssize(types) + 1;
  const int side = table.has_row_names() ? Table::row_names : 0;
  const int first = has_side && !table.has_row_names() ? 1 : 0;
  // A name in another case will do, as will one that R has rewritten, such as `X1` or `red.oak`.
  const auto type_of = [&](std::string_view name) {
    const auto is_alike = [&](const std::string& type) {
      return fold_name(name) == fold_name(type) || fold_name(name) == "x" + fold_name(type);
    };
    return std::ranges::count_if(types, is_alike) == 1 ? *std::ranges::find_if(types, is_alike)
                                                       : std::string(name);
  };
  std::vector<std::string> across(table.names().begin() + first, table.names().end());
  for (std::string& name : across) name = type_of(name);
  std::vector<std::string> down = across;
  if (table.rows() == down.size() && has_side) {
    for (std::size_t row = 0; row < down.size(); ++row) down[row] = type_of(table.text(row, side));
  }
  // R numbers the rows of a table that has no names down its side.
  if (!std::ranges::is_permutation(down, types) && table.has_row_names() && down[0] == "1") {
    down = across;
  }
  if (table.rows() != types.size() || !std::ranges::is_permutation(across, types) ||
      !std::ranges::is_permutation(down, types)) {
    throw InputError(path + ": the table of radii needs a header with the types " +
                     list_names(types) + ", and a row for each, but has " +
                     (std::ranges::is_permutation(across, types)
                          ? (table.rows() == types.size() ? "the rows " + list_names(down)
                                                          : std::to_string(table.rows()) + " rows")
                          : "the columns " + list_names(table.names())));
  }
  std::vector<double> radii;
  for (const std::string& a : types) {
    for (const std::string& b : types) {
      const auto row = static_cast<std::size_t>(std::ranges::find(down, a) - down.begin());
      const int column = first + static_cast<int>(std::ranges::find(across, b) - across.begin());
      radii.push_back(table.missing(row, column) ? 0 : table.number(row, column));
    }
  }
  return radii;
}

}  // namespace detail
}  // namespace daavm
