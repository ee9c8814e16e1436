#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>

#include "daavm/core/compiled.hpp"
#include "daavm/io/column_notices.hpp"
#include "daavm/io/decode.hpp"
#include "daavm/models/points/read.hpp"
#include "daavm/models/points/ring_table.hpp"
#include "daavm/models/points/wkt.hpp"

namespace daavm {

namespace detail {

DAAVM_INLINE std::vector<ColumnQuery> coordinate_columns(const PointFileOptions& options,
                                                         const std::string& prefix) {
  return {{prefix + "x_column",
           options.x_column,
           {"x", "easting", "east", "xcoord", "x_coord", "coords.x1"}},
          {prefix + "y_column",
           options.y_column,
           {"y", "northing", "north", "ycoord", "y_coord", "coords.x2"}}};
}

DAAVM_INLINE Table coordinate_table(std::string_view bytes, const std::string& file,
                                    const PointFileOptions& options, const std::string& prefix) {
  TableShape shape{.positional = options.x_column.empty() ? 2U : 0U, .option_prefix = prefix};
  for (const ColumnQuery& query : coordinate_columns(options, prefix)) {
    shape.names.insert(shape.names.end(), query.names.begin(), query.names.end());
  }
  return {bytes, file, shape, options.table};
}

/// A survey's rows may be places that were visited, with a column that says what was found.
inline void notice_unused_by_points(const Table& table, const std::vector<int>& used,
                                    std::vector<Warning>& notices) {
  for (int column = 0; column < table.columns(); ++column) {
    if (std::ranges::count(used, column) > 0) continue;
    const ColumnSketch sketch{table, column};
    const std::string name = table.has_header() ? fold_name(table.names()[column]) : "";
    const bool is_count = name == "count" || name == "n" || name == "freq" || name == "abundance";
    if (sketch.denies || (is_count && sketch.values.size() > 1)) {
      notices.push_back(unused_column_notice(
          table, column, sketch, "each row is one point, so remove any row that is none"));
    }
  }
}

DAAVM_INLINE MarkedPointFile parse_points(std::string_view bytes, const std::string& file,
                                          const PointFileOptions& options,
                                          const std::string& mark_column) {
  const Table table = coordinate_table(bytes, file, options);
  if (table.rows() > max_points) {
    table.fail(max_points, "a pattern can have at most " + std::to_string(max_points) + " points");
  }
  MarkedPointFile read{{{}, {file}, table.notices()}};
  std::vector<int> marks;
  if (!mark_column.empty()) {
    marks = table.require_columns({{"marks", mark_column, {}}});
  }
  const std::vector<int> columns =
      table.require_columns(coordinate_columns(options), marks, &read.notices);
  std::map<double, std::string_view> spellings;  // The types 1 and 1.0 are one.
  for (std::size_t row = 0; row < table.rows(); ++row) {
    read.points.push_back({table.number(row, columns[0]), table.number(row, columns[1])});
    read.source.lines.push_back(table.line(row));
    if (marks.empty()) continue;
    if (table.missing(row, marks[0]) && !table.quoted_missing(row, marks[0]))
      table.fail(row, marks[0], "is no type");
    const std::string_view type = table.text(row, marks[0]);
    const double code = parse_number(type).value_or(0.5);
    const bool is_code = code == std::floor(code) && std::abs(code) < 1e15;
    read.marks.emplace_back(is_code ? spellings.emplace(code, type).first->second : type);
  }
  marks.insert(marks.end(), columns.begin(), columns.end());
  notice_unused_by_points(table, marks, read.notices);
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

DAAVM_INLINE Window window_of(const std::vector<std::vector<PointPattern>>& polygons,
                              const std::string& file) {
  std::vector<PointPattern> rings;
  double stated = 0;
  for (const std::vector<PointPattern>& polygon : polygons) {
    for (const PointPattern& ring : polygon) {
      stated += (&ring == polygon.data() ? 1 : -1) * std::abs(signed_area(ring));
      rings.push_back(ring);
    }
  }
  try {
    Window window = Window::from_rings(rings);
    if (std::abs(window.area() - stated) <= 1e-6 * stated) return window;
    throw InputError(
        "a hole lies outside its polygon, or one polygon inside another; merge them first");
  } catch (const InputError& error) {
    throw InputError(file + ": " + error.what());
  }
}

DAAVM_INLINE std::string window_path(std::string_view text) {
  constexpr std::string_view kind = "polygon:";
  return std::string(text.starts_with(kind) ? text.substr(kind.size()) : "");
}

DAAVM_INLINE Window parse_window_file(std::string_view bytes, const std::string& file,
                                      const PointFileOptions& options,
                                      std::vector<Warning>& notices) {
  const std::string opening = opening_text(bytes);
  if (is_geojson(opening)) {
    throw InputError(file + ": this is GeoJSON, which only the programs read; export it as WKT");
  }
  if (WktReader::recognises(opening)) {
    const std::string text = decode_text(bytes, file, notices);
    return window_of(WktReader{text, file}.read(), file);
  }
  const Table table = coordinate_table(bytes, file, options, "window_");
  notices.insert(notices.end(), table.notices().begin(), table.notices().end());
  const RingTable rings{table, coordinate_columns(options, "window_"), notices};
  try {
    return rings.window();
  } catch (const InputError& error) {
    const std::string cause = error.what();
    throw InputError(cause.starts_with(file + ", line") ? cause : file + ": " + cause);
  }
}

}  // namespace detail

DAAVM_INLINE PointFile read_points(const std::string& path, const PointFileOptions& options) {
  return detail::parse_points(detail::read_bytes(path), path, options);
}

DAAVM_INLINE MarkedPointFile read_marked_points(const std::string& path, const std::string& marks,
                                                const PointFileOptions& options) {
  return detail::parse_points(detail::read_bytes(path), path, options, marks);
}

DAAVM_INLINE Window read_window(std::string_view text, const PointFileOptions& options,
                                std::vector<Warning>& notices) {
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
  if (const std::string path = detail::window_path(text); !path.empty()) {
    return detail::parse_window_file(detail::read_bytes(path), path, options, notices);
  }
  if (detail::WktReader::recognises(detail::opening_text(text))) {
    return detail::parse_window_file(text, "the window", options, notices);
  }
  throw InputError(detail::in_quotes(text) +
                   " is no window; write disc:X,Y,R, rect:X0,X1,Y0,Y1 or polygon:FILE");
}

DAAVM_INLINE Window read_window(std::string_view text, const PointFileOptions& options) {
  std::vector<Warning> ignored;
  return read_window(text, options, ignored);
}

}  // namespace daavm
