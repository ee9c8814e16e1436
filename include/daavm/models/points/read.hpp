#pragma once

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

struct MarkedPointFile : PointFile {
  std::vector<std::string> marks{};  ///< Each point's type.
};

namespace detail {

/// The x and the y. Here and below, `prefix` goes into the names of options that a message
/// suggests.
std::vector<ColumnQuery> coordinate_columns(const PointFileOptions& options,
                                            const std::string& prefix = "");

/// A table that has those columns.
Table coordinate_table(std::string_view bytes, const std::string& file,
                       const PointFileOptions& options, const std::string& prefix = "");

MarkedPointFile parse_points(std::string_view bytes, const std::string& file,
                             const PointFileOptions& options, const std::string& mark_column = "");

/// The union of polygons, each given as its outer ring and then its holes.
Window window_of(const std::vector<std::vector<PointPattern>>& polygons, const std::string& file);

/// The FILE of `polygon:FILE`; empty for another window.
std::string window_path(std::string_view text);

/// From a file's `opening_text`.
inline bool is_geojson(std::string_view opening) {
  return opening.starts_with('{') || opening.find("\"coordinates\":") != std::string_view::npos;
}

Window parse_window_file(std::string_view bytes, const std::string& file,
                         const PointFileOptions& options, std::vector<Warning>& notices);

}  // namespace detail

/// Reads a table with a row for each point.
PointFile read_points(const std::string& path, const PointFileOptions& options = {});

/// The same with the points' types, from the column that `marks` names or numbers.
MarkedPointFile read_marked_points(const std::string& path, const std::string& marks,
                                   const PointFileOptions& options = {});

/// Reads `disc:X,Y,R`, `rect:X0,X1,Y0,Y1` or `polygon:FILE`, and adds to `notices` what it had to
/// assume. The file has a row for each vertex of each ring, or is WKT.
Window read_window(std::string_view text, const PointFileOptions& options,
                   std::vector<Warning>& notices);

Window read_window(std::string_view text, const PointFileOptions& options = {});

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/points/read.ipp"
#endif
