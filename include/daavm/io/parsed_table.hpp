#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "daavm/io/records.hpp"

// What the table parser takes and gives.

namespace daavm::detail {

/// What a reader expects of its file.
struct TableShape {
  enum class Kind {
    columns,  ///< A row a record: edges, nodes, points, counts.
    grid,     ///< A lattice. A row of empty cells is kept, and labels repeat.
    square,   ///< An adjacency matrix, whose names may run along the top, the side or both.
    numbers,  ///< A matrix of measurements, which need not repeat.
  };
  Kind kind = Kind::columns;
  /// Column names that the reader knows, in any case. A row that has one is the header.
  std::vector<std::string> names{};
  /// Whether a word is one of the data's, such as a node's id. It settles whether a first row of
  /// words is a header.
  std::function<bool(std::string_view)> is_value{};
  /// The columns that the reader takes by position. A headerless file with more, whose first
  /// column counts the rows, is ambiguous. 0 turns this check off.
  std::size_t positional = 0;
  /// A row's position is its time, so an empty line in a single column is ambiguous.
  bool ordered = false;
  /// What opens the names of the options that messages mention, such as `nodes_`.
  std::string option_prefix{};
  /// The rows and columns that a square should have; 0 if that is not known.
  std::size_t side = 0;
  /// A line such as `#tag,3` is a row, whatever the file suggests.
  bool hash_labels = false;
};

/// A file's data rows, all of one width, and what stood around them.
struct ParsedTable {
  std::string file;
  std::string option_prefix;
  Records records;
  std::vector<std::string> header;  ///< Empty, or a name for each cell of a row.
  std::size_t header_line = 0;
  std::size_t width = 0;  ///< With the row names.
  bool row_names = false;
  char separator = ',';
  std::vector<Warning> notices;
  /// Where a cell came from, if the rows are not the file's lines.
  std::function<std::string(std::size_t row, int column)> locate;
};

}  // namespace daavm::detail
