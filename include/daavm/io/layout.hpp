#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "daavm/io/dates.hpp"
#include "daavm/io/numbers.hpp"
#include "daavm/io/parsed_table.hpp"
#include "daavm/io/records.hpp"

// Tells a table's title, header and row names from its data.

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

/// Whether a row, which must not be the last, has the wrong width for the table or is a lone
/// heading that a spreadsheet padded.
inline bool has_title_shape(const Records& records, std::size_t r, std::size_t width) {
  const Record& row = records.rows[r];
  const bool short_header = row.count + 1 == width && width > 2;
  if (row.count != width && row.used != width && !short_header) return true;
  const bool set_apart = row.used == 0 || records.rows[r + 1].used == 0;
  const bool has_words = records.cell(row, 0).find(' ') != std::string_view::npos;
  return row.used <= 1 && width > 1 && (set_apart || has_words);
}

/// The number of rows at the top that are a title or notes on the export: all above a header with
/// known names, or else those of a title's shape.
inline std::size_t count_title_rows(const Records& records, const TableShape& shape) {
  const std::size_t width = usual_width(records);
  std::size_t titles = 0;
  for (std::size_t r = 0; r < std::min<std::size_t>(20, records.rows.size() - 1); ++r) {
    const Record& row = records.rows[r];
    const Cells cells = cells_of(records, row);
    if (std::ranges::all_of(cells, is_number_or_date) && !cells.empty()) break;
    Cells words = cells;
    std::erase(words, "");
    const bool foreign = count_recurring(words, records, r + 1) == 0;
    const bool all_words = foreign && std::ranges::none_of(cells, is_number_or_date);
    const bool fills = row.count == width || row.count + 1 == width;
    if (fills && all_words && has_known_name(records, r, shape)) return r;
    if (titles == r && foreign && has_title_shape(records, r, width)) {
      ++titles;
    } else if (!all_words) {
      break;
    }
  }
  return titles;
}

/// Whether the first row of a table of records is its header; empty if nothing tells.
inline std::optional<bool> has_header(const Records& records, const TableShape& shape) {
  const Record& top = records.rows.front();
  const Cells cells = cells_of(records, top);
  const std::size_t shift = top.count + 1 == usual_width(records) ? 1 : 0;
  if (cells.size() > 1 && cells[0].empty() && counts_up({cells.begin() + 1, cells.end()}, false)) {
    if (cells.size() > 2) return true;
  }
  if (shape.is_value && std::ranges::any_of(cells, shape.is_value)) return false;
  bool word_over_numbers = false;
  bool number_over_numbers = false;
  for (std::size_t c = 0; c < cells.size(); ++c) {
    if (is_missing(cells[c]) || !is_numeric_column(records, 0, c + shift)) continue;
    (is_number_or_date(cells[c]) ? number_over_numbers : word_over_numbers) = true;
  }
  const bool known = has_known_name(records, 0, shape);
  if (word_over_numbers && (known || !number_over_numbers)) return true;
  if (word_over_numbers) return std::nullopt;
  const bool recurs = count_recurring(cells, records, 1) > 0;
  if (known && !recurs) return true;
  if (number_over_numbers || recurs) return false;
  if (known || shape.is_value || counts_up(cells, true) || cells[0].empty()) return true;
  if (records.rows.size() == 1 && std::ranges::any_of(cells, is_number_or_date)) return false;
  return std::nullopt;
}

/// Whether a grid's first row or column holds names rather than labels; empty if nothing tells.
/// `recurring` is how many of its cells occur in the rest of the grid.
inline std::optional<bool> edge_holds_names(const Cells& cells, std::size_t recurring) {
  const std::unordered_set<std::string_view> distinct(cells.begin(), cells.end());
  if (distinct.size() < cells.size() || cells.size() < 2) return false;
  const std::size_t foreign = cells.size() - recurring;
  if (recurring == 0 && counts_up(cells, true)) return true;
  if (foreign >= 3 && 2 * foreign > cells.size()) return true;
  if (!counts_up(cells, false) || cells.size() < 5) return false;
  return foreign >= 3 ? std::optional(true) : std::nullopt;
}

}  // namespace daavm::detail
