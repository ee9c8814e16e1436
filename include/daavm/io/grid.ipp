#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "daavm/core/compiled.hpp"
#include "daavm/io/grid.hpp"
#include "daavm/io/image.hpp"
#include "daavm/io/layout.hpp"

namespace daavm {

namespace detail {

inline std::vector<ColumnQuery> site_columns(const GridOptions& grid) {
  return {{"x_column",
           grid.x_column,
           {"x", "col", "column", "j", "lon", "longitude", "easting", "Var2"}},
          {"y_column", grid.y_column, {"y", "row", "i", "lat", "latitude", "northing", "Var1"}},
          {"label_column",
           grid.label_column,
           {"label", "color", "colour", "class", "value", "state", "category", "z"}}};
}

/// Each row's position, from 0, among the evenly spaced values of a coordinate. A line of the
/// lattice may be missing.
inline std::vector<double> grid_positions(const Table& table, int column) {
  std::vector<double> values(table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row) values[row] = table.number(row, column);
  const std::set<double> distinct(values.begin(), values.end());
  const std::vector<double> levels(distinct.begin(), distinct.end());
  double step = levels.back() - levels.front();
  for (std::size_t i = 1; i < levels.size(); ++i) step = std::min(step, levels[i] - levels[i - 1]);
  std::vector<double> positions{0};
  for (std::size_t i = 1; i < levels.size(); ++i) {
    const double steps = (levels[i] - levels[i - 1]) / step;
    // The tolerance allows for coordinates that were rounded.
    if (!(std::abs(steps - std::round(steps)) < 0.15) || steps > 1000) {
      table.fail(
          static_cast<std::size_t>(std::ranges::find(values, levels[i]) - values.begin()), column,
          "does not lie on an even grid with the others, whose least gap is " + to_text(step));
    }
    positions.push_back(positions.back() + std::round(steps));
  }
  for (double& value : values)
    value = positions[std::ranges::lower_bound(levels, value) - levels.begin()];
  return values;
}

/// The first row of the grid has the least y.
inline Table grid_of_sites(const Table& table, const GridOptions& options) {
  const std::vector<int> columns = table.require_columns(site_columns(options));
  if (table.rows() == 0) throw InputError(table.file() + ": the file holds no sites");
  const std::vector<double> x = grid_positions(table, columns[0]);
  const std::vector<double> y = grid_positions(table, columns[1]);
  const double width = std::ranges::max(x) + 1;
  const double height = std::ranges::max(y) + 1;
  check_grid_size(height, width, table.file());
  if (width * height > 1e6 + 100 * static_cast<double>(table.rows())) {
    throw InputError(
        table.file() +
        ": the sites fill under 1% of their grid; check option `x_column` and option `y_column`");
  }
  const auto row_length = static_cast<std::size_t>(width);
  std::vector<std::uint32_t> sources(static_cast<std::size_t>(width * height));  // Row + 1.
  for (std::size_t row = 0; row < table.rows(); ++row) {
    std::uint32_t& source = sources[static_cast<std::size_t>(y[row] * width + x[row])];
    if (source != 0)
      table.fail(row, "this site is on line " + std::to_string(table.line(source - 1)) + " too");
    source = static_cast<std::uint32_t>(row + 1);
  }
  ParsedTable grid = make_grid(table.file(), static_cast<std::size_t>(height), row_length,
                               [&](std::size_t site, std::string& text) {
                                 if (sources[site] != 0)
                                   text += table.text(sources[site] - 1, columns[2]);
                               });
  for (std::uint32_t& source : sources)
    source = source == 0 ? 0 : static_cast<std::uint32_t>(table.line(source - 1));
  grid.locate = [file = table.file(), lines = std::move(sources), row_length](std::size_t row,
                                                                              int column) {
    return place(file, lines[row * row_length + static_cast<std::size_t>(column)]);
  };
  grid.notices = table.notices();
  return {std::move(grid), {}};
}

/// Whether a table is a list of sites: by its header, or because its first two of three columns
/// pair off as the coordinates of a grid do, and as labels would only by chance.
inline bool lists_sites(const Table& table) {
  const std::vector<ColumnQuery> queries = site_columns({});
  if (table.find_column(queries[0]) && table.find_column(queries[1]) &&
      !counts_up({table.names().begin(), table.names().end()}, true))
    return true;
  if (table.columns() != 3 || table.rows() < 6) return false;
  std::set<std::string_view> xs;
  std::set<std::string_view> ys;
  std::set<std::pair<std::string_view, std::string_view>> pairs;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view x = table.text(row, 0);
    const std::string_view y = table.text(row, 1);
    if (!looks_like_number(x) || !looks_like_number(y) || !pairs.emplace(x, y).second) return false;
    xs.insert(x);
    ys.insert(y);
  }
  const std::size_t box = xs.size() * ys.size();
  if (table.rows() >= 16) return box <= 4 * table.rows();
  if (box > table.rows()) return false;
  table.fail(0,
             "cannot tell a lattice of three columns from x, y, label rows; use option `layout` "
             "grid or sites");
}

/// Whether the middle of a file shows rows too long for sites, which spares a large grid a reading.
inline bool has_long_lines(std::string_view bytes) {
  constexpr std::size_t span = 2000;
  const std::string_view middle = bytes.substr(bytes.size() / 2, span);
  return middle.size() == span && std::ranges::count(middle, '\n') == 0 &&
         std::ranges::count(middle, '\r') == 0;
}

DAAVM_INLINE Table parse_grid(std::string_view bytes, const std::string& file,
                              const TableOptions& options, const GridOptions& grid) {
  if (PgmReader::recognises(bytes)) return PgmReader{bytes, file}.read();
  const auto as_grid = [&] {
    return Table{bytes, file, {.kind = TableShape::Kind::grid}, options};
  };
  const auto as_list = [&] {
    TableShape shape;
    for (const ColumnQuery& query : site_columns(grid)) {
      shape.names.insert(shape.names.end(), query.names.begin(), query.names.end());
    }
    return Table{bytes, file, shape, options};
  };
  if (grid.layout == LatticeLayout::grid) return as_grid();
  if (grid.layout == LatticeLayout::sites ||
      !(grid.x_column + grid.y_column + grid.label_column).empty()) {
    return grid_of_sites(as_list(), grid);
  }
  if (has_long_lines(bytes)) return as_grid();
  std::optional<Table> list;
  try {
    list = as_list();
  } catch (const InputError&) {
    return as_grid();  // It reads the file, or has the better message.
  }
  if (lists_sites(*list)) return grid_of_sites(*list, grid);
  list.reset();
  return as_grid();
}

}  // namespace detail
}  // namespace daavm
