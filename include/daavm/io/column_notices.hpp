#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "daavm/io/table.hpp"

// What a reader says of a column that it passes over, or may have misread.

namespace daavm::detail {

/// A cell that says yes or no.
inline std::optional<bool> yes_or_no(std::string_view cell) {
  if (cell.empty() || !is_letter(cell[0])) return std::nullopt;
  const std::string word = to_lower(cell);
  if (word == "true" || word == "yes" || word == "t" || word == "y") return true;
  if (word == "false" || word == "no" || word == "f" || word == "n") return false;
  return std::nullopt;
}

/// What tells whether a column that is not used says which rows count.
struct ColumnSketch {
  std::vector<std::string> values;  ///< The first three that differ.
  bool denies = false;              ///< A cell says no in a word, or the cells are 0 and 1.

  ColumnSketch(const Table& table, int column) {
    for (std::size_t row = 0; row < table.rows(); ++row) {
      const std::string_view cell = table.text(row, column);
      if (!denies && cell.size() > 1 && is_letter(cell[0])) {
        denies = yes_or_no(cell) == false || to_lower(cell) == "none" || to_lower(cell) == "absent";
      }
      if (values.size() < 3 && std::ranges::count(values, cell) == 0) values.emplace_back(cell);
    }
    const auto has = [&](const char* value) { return std::ranges::count(values, value) > 0; };
    denies = denies || (values.size() == 2 && ((has("0") && has("1")) || (has("N") && has("Y"))));
  }
};

inline Warning unused_column_notice(const Table& table, int column, const ColumnSketch& sketch,
                                    const std::string& advice) {
  return {"unused_column", table.file() + ": " + table.describe(column) + ", which holds " +
                               list_names(sketch.values) + ", is not used; " + advice};
}

inline std::vector<std::string> tie_column_names() {
  return {"weight", "weights", "value", "tie", "edge", "strength", "count", "freq", "w"};
}

/// Of an edge list. A column of two values may say which rows are ties, in words that are not
/// known, and one with no name may hold further ends.
inline void notice_unused_by_edges(const Table& table, const std::vector<int>& used,
                                   const std::string& remedy, std::vector<Warning>& notices) {
  for (int column = 0; column < table.columns(); ++column) {
    if (std::ranges::count(used, column) > 0) continue;
    const ColumnSketch sketch{table, column};
    const bool has_words = std::ranges::any_of(sketch.values, [](const std::string& value) {
      return !value.empty() && !looks_like_number(value);
    });
    if (sketch.denies || sketch.values.size() == 2 ||
        (sketch.values.size() > 2 && has_words && !table.has_header())) {
      notices.push_back(
          unused_column_notice(table, column, sketch, "if it says which rows are ties, " + remedy));
    }
  }
}

}  // namespace daavm::detail
