#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "daavm/io/dates.hpp"
#include "daavm/io/numbers.hpp"
#include "daavm/io/parsed_table.hpp"
#include "daavm/io/records.hpp"

// The evidence that tells a table's title, header and row names from its data.

namespace daavm::detail {

using Cells = std::vector<std::string_view>;

inline Cells cells_of(const Records& records, const Record& row) {
  Cells cells;
  for (std::size_t column = 0; column < row.used; ++column) {
    cells.push_back(records.cell(row, column));
  }
  return cells;
}

inline bool is_number_or_date(std::string_view text) {
  return looks_like_number(text) || looks_like_date(text);
}

inline bool is_word(std::string_view text) { return !is_missing(text) && !looks_like_number(text); }

/// Whether the cells count up from 0 or 1, perhaps each after one word, as in V1, V2, V3.
inline bool counts_up(const Cells& cells, bool after_word) {
  if (cells.empty()) return false;
  const std::string_view word = cells[0].substr(0, cells[0].find_first_of("0123456789"));
  if (word.empty() == after_word) return false;
  const std::size_t start = cells[0].substr(word.size()) == "0" ? 0 : 1;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i] != std::string(word) + std::to_string(start + i)) return false;
  }
  return true;
}

/// The number of cells that most rows have. Later rows win a tie, as a title comes first.
inline std::size_t usual_width(const Records& records) {
  std::map<std::size_t, std::size_t> rows_by_width;
  std::size_t width = 0;
  for (const Record& row : records.rows) {
    if (++rows_by_width[row.count] >= rows_by_width[width]) width = row.count;
  }
  return width;
}

/// How many of `cells` occur in the rows from `first_row`, in the columns from `first_column`.
inline std::size_t count_recurring(const Cells& cells, const Records& records,
                                   std::size_t first_row, std::size_t first_column = 0) {
  constexpr std::size_t most_cells = 200'000;
  std::unordered_set<std::string_view> unseen(cells.begin(), cells.end());
  for (std::size_t r = first_row, seen = 0; r < records.rows.size() && seen < most_cells; ++r) {
    for (std::size_t c = first_column; c < records.rows[r].used; ++c, ++seen) {
      unseen.erase(records.cell(records.rows[r], c));
    }
  }
  return static_cast<std::size_t>(
      std::ranges::count_if(cells, [&](std::string_view cell) { return !unseen.contains(cell); }));
}

/// Whether most of a column's first values, below row `above`, are numbers or dates.
inline bool is_numeric_column(const Records& records, std::size_t above, std::size_t column) {
  int balance = 0;
  for (std::size_t r = above + 1; r < std::min(records.rows.size(), above + 50); ++r) {
    const std::string_view cell = records.cell(records.rows[r], column);
    if (!is_missing(cell)) balance += is_number_or_date(cell) ? 1 : -1;
  }
  return balance > 0;
}

inline bool has_known_name(const Records& records, std::size_t row, const TableShape& shape) {
  const Cells cells = cells_of(records, records.rows[row]);
  return std::ranges::any_of(cells, [&](std::string_view cell) {
    const auto same = [folded = fold_name(cell)](const std::string& name) {
      return fold_name(name) == folded;
    };
    return std::ranges::any_of(shape.names, same) && !(shape.is_value && shape.is_value(cell));
  });
}

inline Cells first_column(const Records& records, std::size_t first_row) {
  Cells cells;
  for (std::size_t r = first_row; r < records.rows.size(); ++r) {
    cells.push_back(records.cell(records.rows[r], 0));
  }
  return cells;
}

inline bool all_distinct(const Cells& cells) {
  std::unordered_set<std::string_view> seen;
  return std::ranges::all_of(cells,
                             [&](std::string_view cell) { return seen.insert(cell).second; });
}

inline bool has_empty_cell(const Records& records, std::size_t first_row, std::size_t width) {
  for (std::size_t r = first_row; r < records.rows.size(); ++r) {
    for (std::size_t c = 0; c < width && records.rows[r].used > 0; ++c) {
      if (records.cell(records.rows[r], c).empty()) return true;
    }
  }
  return false;
}

/// Whether a cell could stand in an adjacency matrix.
inline bool is_tie_entry(std::string_view cell) {
  const std::string word = to_lower(cell);
  return parse_number(cell) == 0 || parse_number(cell) == 1 || is_missing(cell) || word == "true" ||
         word == "false";
}

}  // namespace daavm::detail
