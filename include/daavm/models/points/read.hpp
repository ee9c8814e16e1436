#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "daavm/io/table.hpp"
#include "daavm/models/points/window.hpp"

namespace daavm {

struct PointFileOptions {
  std::string x_column{};  ///< A name or a number from 1; found by its usual names if empty.
  std::string y_column{};
  TableOptions table{};
};

struct PointFile {
  PointPattern points;
  PointSource source;
  std::vector<Warning> notices;  ///< What was assumed in reading.
};

namespace detail {

/// `prefix` goes into the names of options that a message suggests.
inline PointFile parse_points(std::string_view bytes, const std::string& file,
                              const PointFileOptions& options, const std::string& prefix = "") {
  const ColumnQuery x{prefix + "x_column",
                      options.x_column,
                      {"x", "easting", "east", "xcoord", "x_coord", "coords.x1"}};
  const ColumnQuery y{prefix + "y_column",
                      options.y_column,
                      {"y", "northing", "north", "ycoord", "y_coord", "coords.x2"}};
  TableShape shape{
      .names = x.names, .positional = options.x_column.empty() ? 2U : 0U, .option_prefix = prefix};
  shape.names.insert(shape.names.end(), y.names.begin(), y.names.end());
  const Table table{bytes, file, shape, options.table};
  if (table.rows() > max_points) {
    table.fail(max_points, "a pattern can have at most " + std::to_string(max_points) + " points");
  }
  const std::vector<int> columns = table.require_columns({x, y});
  PointFile read{{}, {file}, table.notices()};
  for (std::size_t row = 0; row < table.rows(); ++row) {
    read.points.push_back({table.number(row, columns[0]), table.number(row, columns[1])});
    read.source.lines.push_back(table.line(row));
  }
  return read;
}

/// The comma-separated numbers of a window, whose `form` is such as `disc:X,Y,R`.
inline std::vector<double> window_numbers(std::string_view text, const std::string& form) {
  std::vector<double> numbers;
  for (std::size_t begin = 0; begin <= text.size();) {
    const std::size_t end = std::min(text.find(',', begin), text.size());
    std::string_view word = text.substr(begin, end - begin);
    while (word.starts_with(' ')) word.remove_prefix(1);
    while (word.ends_with(' ')) word.remove_suffix(1);
    const auto number = parse_number(word);
    if (!number) throw InputError(in_quotes(word) + " is not a number; the form is " + form);
    numbers.push_back(*number);
    begin = end + 1;
  }
  const auto wanted = std::ranges::count(form, ',') + 1;
  if (std::ssize(numbers) != wanted) {
    throw InputError(form + " takes " + std::to_string(wanted) + " numbers, not " +
                     std::to_string(numbers.size()));
  }
  return numbers;
}

}  // namespace detail

/// Reads a table with a row for each point.
inline PointFile read_points(const std::string& path, const PointFileOptions& options = {}) {
  return detail::parse_points(detail::read_bytes(path), path, options);
}

/// Reads `disc:X,Y,R`, `rect:X0,X1,Y0,Y1` or `polygon:FILE`. The file has a row for each vertex.
inline Window read_window(std::string_view text, const PointFileOptions& options = {}) {
  const std::size_t colon = text.find(':');
  const std::string_view kind = text.substr(0, colon);
  const std::string rest{colon == std::string_view::npos ? "" : text.substr(colon + 1)};
  if (kind == "disc" && !rest.empty()) {
    const std::vector<double> n = detail::window_numbers(rest, "disc:X,Y,R");
    return Window::disc({n[0], n[1]}, n[2]);
  }
  if (kind == "rect" && !rest.empty()) {
    const std::vector<double> n = detail::window_numbers(rest, "rect:X0,X1,Y0,Y1");
    return Window::rectangle(n[0], n[1], n[2], n[3]);
  }
  if (kind != "polygon" || rest.empty()) {
    throw InputError(detail::in_quotes(text) +
                     " is no window; write disc:X,Y,R, rect:X0,X1,Y0,Y1 or polygon:FILE");
  }
  const PointFile outline =
      detail::parse_points(detail::read_bytes(rest), rest, options, "window_");
  try {
    return Window::polygon(outline.points);
  } catch (const InputError& error) {
    throw InputError(rest + ": " + error.what());
  }
}

}  // namespace daavm
