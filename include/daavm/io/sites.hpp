#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <set>
#include <string>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

#include "daavm/io/grid_options.hpp"
#include "daavm/io/image.hpp"
#include "daavm/io/layout.hpp"

// A table with a row for each site, as a grid.

namespace daavm::detail {

inline std::vector<ColumnQuery> site_columns(const GridOptions& grid) {
  return {{"x_column",
           grid.x_column,
           {"x", "col", "column", "j", "lon", "longitude", "easting", "Var2", "array_col"}},
          {"y_column",
           grid.y_column,
           {"y", "row", "i", "lat", "latitude", "northing", "Var1", "array_row"}},
          {"label_column",
           grid.label_column,
           {"label", "color", "colour", "class", "value", "state", "category", "z", "cluster"}}};
}

/// The evenly spaced values of a coordinate. A line of the lattice may be missing.
struct GridAxis {
  std::vector<std::size_t> positions;  ///< Each row's, from 0.
  std::size_t size = 0;
  double first = 0;
  double step = 0;  ///< 0 if there is one value.
};

/// Of some of the table's rows, at least one.
inline GridAxis grid_axis(const Table& table, int column, const std::vector<std::uint32_t>& rows) {
  std::vector<double> values(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) values[i] = table.number(rows[i], column);
  const std::set<double> distinct(values.begin(), values.end());
  const std::vector<double> levels(distinct.begin(), distinct.end());
  double step = levels.back() - levels.front();
  for (std::size_t i = 1; i < levels.size(); ++i) step = std::min(step, levels[i] - levels[i - 1]);
  std::vector<std::size_t> positions{0};
  for (std::size_t i = 1; i < levels.size(); ++i) {
    const double steps = (levels[i] - levels[i - 1]) / step;
    // The tolerance allows for coordinates that were rounded.
    if (!(std::abs(steps - std::round(steps)) < 0.15) || steps > 1000) {
      table.fail(rows[std::ranges::find(values, levels[i]) - values.begin()], column,
                 "does not lie on an even grid with the others, whose least gap is " +
                     to_text(step) + "; scattered sites are no lattice");
    }
    positions.push_back(positions.back() + static_cast<std::size_t>(std::round(steps)));
  }
  const auto steps = static_cast<double>(std::max<std::size_t>(positions.back(), 1));
  GridAxis axis{{}, positions.back() + 1, levels.front(), (levels.back() - levels.front()) / steps};
  for (const double value : values) {
    axis.positions.push_back(positions[std::ranges::lower_bound(levels, value) - levels.begin()]);
  }
  return axis;
}

/// The columns of x, y and the label. A column with another word in every row names the sites, so
/// it does not hold their labels.
inline std::vector<int> find_site_columns(const Table& table, const GridOptions& options,
                                          TableShape::Kind kind, std::vector<Warning>& notices) {
  const std::vector<ColumnQuery> queries = site_columns(options);
  std::vector<int> identifiers;
  const auto x = table.find_column(queries[0]);
  const auto y = table.find_column(queries[1]);
  if (x && y && !table.find_column(queries[2]) && table.columns() > 3) {
    for (int column = 0; column < table.columns(); ++column) {
      std::unordered_set<std::string_view> seen;
      std::size_t row = 0;
      while (row < table.rows() && seen.insert(table.text(row, column)).second) ++row;
      if (row == table.rows() && row > 2 && column != x && column != y &&
          (kind == TableShape::Kind::grid || is_word(table.text(0, column)))) {
        identifiers.push_back(column);
      }
    }
  }
  // With x and y named and one column left, there is nothing to doubt.
  const bool plain = x && y && table.columns() == 3;
  return table.require_columns(queries, identifiers, plain ? nullptr : &notices);
}

/// Says so if the sites are not what a square lattice's would be. `sources` is 0 at a hole.
inline void notice_site_pattern(const std::vector<std::uint32_t>& sources, const GridAxis& x,
                                const GridAxis& y, const std::string& file,
                                std::vector<Warning>& notices) {
  const std::size_t sites = x.positions.size();
  std::size_t even = 0;
  std::size_t joined = 0;
  for (std::size_t site = 0; site < sites; ++site) {
    const std::size_t column = x.positions[site];
    const std::size_t row = y.positions[site];
    const std::size_t at = row * x.size + column;
    even += (row + column) % 2 == 0 ? 1 : 0;
    joined += (column > 0 && sources[at - 1] != 0) ||
                      (column + 1 < x.size && sources[at + 1] != 0) ||
                      (row > 0 && sources[at - x.size] != 0) ||
                      (row + 1 < y.size && sources[at + x.size] != 0)
                  ? 1
                  : 0;
  }
  if (sites > 2 && (even == 0 || even == sites) && sources.size() <= 8 * sites) {
    notices.push_back(
        {"hexagonal_sites", file + ": the sites lie on every other column, as those of a hexagonal "
                                   "lattice do; fit them with option `neighbours` hex"});
  } else if (2 * joined < sites || sources.size() > 10 * sites) {
    notices.push_back(
        {"scattered_sites", file + ": the sites look scattered: their grid of " +
                                std::to_string(y.size) + " by " + std::to_string(x.size) +
                                " is nearly all holes, and " + std::to_string(sites - joined) +
                                " of the " + std::to_string(sites) + " have no neighbour in it"});
  }
}

[[noreturn]] inline void refuse_repeated_site(const Table& table, std::size_t row,
                                              std::size_t earlier) {
  table.fail(row, "this site is on line " + std::to_string(table.line(earlier)) + " too" +
                      (table.columns() > 3 ? "; for slides use option `slide_column`, and for a "
                                             "volume option `neighbours` 6"
                                           : ""));
}

/// The first row of the grid has the least y.
inline PlacedGrid grid_of_sites(const Table& table, const GridOptions& options,
                                TableShape::Kind kind) {
  std::vector<Warning> notices = table.notices();
  const std::vector<int> columns = find_site_columns(table, options, kind, notices);
  if (table.rows() == 0) throw InputError(table.file() + ": the file holds no sites");
  std::vector<std::uint32_t> rows(table.rows());
  std::iota(rows.begin(), rows.end(), 0);
  const GridAxis x = grid_axis(table, columns[0], rows);
  const GridAxis y = grid_axis(table, columns[1], rows);
  const auto width = static_cast<double>(x.size);
  const auto height = static_cast<double>(y.size);
  if (width * height > 1e6 + 100 * static_cast<double>(table.rows())) {
    throw InputError(table.file() +
                     ": the sites are scattered, and fill under 1% of their grid; check option "
                     "`x_column` and option `y_column`");
  }
  check_grid_size(height, width, table.file());
  std::vector<std::uint32_t> sources(x.size * y.size);  // Row + 1.
  for (std::size_t row = 0; row < table.rows(); ++row) {
    std::uint32_t& source = sources[y.positions[row] * x.size + x.positions[row]];
    if (source != 0) refuse_repeated_site(table, row, source - 1);
    source = static_cast<std::uint32_t>(row + 1);
  }
  notice_site_pattern(sources, x, y, table.file(), notices);
  ParsedTable grid =
      make_grid(table.file(), y.size, x.size, [&](std::size_t site, std::string& text) {
        if (sources[site] == 0) return;
        const std::size_t row = sources[site] - 1;
        // The whole table shows the decimal mark better than this column does.
        const bool measured = kind == TableShape::Kind::numbers && !table.missing(row, columns[2]);
        text +=
            measured ? to_exact_text(table.number(row, columns[2])) : table.text(row, columns[2]);
      });
  for (std::uint32_t& source : sources)
    source = source == 0 ? 0 : static_cast<std::uint32_t>(table.line(source - 1));
  grid.locate = [file = table.file(), lines = std::move(sources), row_length = x.size](
                    std::size_t row, int column) {
    return place(file, lines[row * row_length + static_cast<std::size_t>(column)]);
  };
  grid.notices = std::move(notices);
  PlacedGrid placed{Table{std::move(grid), {}}};
  // A matrix's rows are numbered from its top, and are no coordinates.
  if (table.find_column({"", "", {"row", "i", "Var1", "array_row"}}) == columns[1]) return placed;
  const double across = x.step > 0 ? x.step : y.step > 0 ? y.step : 1;
  const double up = y.step > 0 ? y.step : across;
  placed.extent = {x.first - across / 2, y.first - up / 2, across, up};
  placed.bottom_up = true;
  return placed;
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

}  // namespace daavm::detail
