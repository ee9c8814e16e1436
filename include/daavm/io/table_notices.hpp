#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "daavm/io/layout.hpp"
#include "daavm/io/numbers.hpp"
#include "daavm/io/records.hpp"

// What a table may hold by mistake.

namespace daavm::detail {

/// Whether the last row is headed Total, and one of its cells is the sum of those above.
inline bool ends_in_totals(const Records& records) {
  if (records.rows.size() < 3) return false;
  const Record& last = records.rows.back();
  const std::string heading = fold_name(records.cell(last, 0));
  if (!heading.starts_with("total") && heading != "sum" && heading != "grandtotal") return false;
  const auto value = [&](const Record& row, std::size_t column) {
    const std::string_view cell = records.cell(row, column);
    return parse_number(cell).value_or(parse_number(cell, ',').value_or(0));
  };
  for (std::size_t column = 1; column < last.used; ++column) {
    double sum = 0;
    for (const Record& row : records.rows) sum += value(row, column);
    const double total = value(last, column);
    if (total != 0 && std::abs(sum - 2 * total) <= 1e-6 * std::abs(total)) return true;
  }
  return false;
}

/// Finds words that differ only in case or a last full stop.
class SimilarWords {
 public:
  /// The earlier word that `word` resembles, the first time that it is seen.
  std::optional<std::string_view> add(std::string_view word) {
    constexpr std::size_t most_words = 10'000;
    if (seen_.size() >= most_words || !seen_.insert(word).second || is_missing(word))
      return std::nullopt;
    const std::string key = to_lower(word.ends_with('.') ? word.substr(0, word.size() - 1) : word);
    if (key == "true" || key == "false") return std::nullopt;
    const auto [first, is_new] = spellings_.emplace(key, word);
    return is_new ? std::nullopt : std::optional(first->second);
  }

 private:
  std::unordered_set<std::string_view> seen_;
  std::unordered_map<std::string, std::string_view> spellings_;
};

/// The first notice of each kind. Words are compared within a column, unless `as_one_column`.
inline std::vector<Warning> cell_notices(const Records& records, const std::string& file,
                                         bool as_one_column) {
  constexpr std::size_t most_columns = 1000;
  std::vector<Warning> notices;
  const auto add = [&](const char* code, std::size_t line, const std::string& message) {
    if (std::ranges::count(notices, code, &Warning::code) == 0) {
      notices.push_back({code, place(file, line) + ": " + message});
    }
  };
  if (records.doubtful_comment > 0) {
    add("comment_skipped", records.doubtful_comment,
        "taken as a comment; if it is data, put its first cell in quotes");
  }
  std::unordered_map<std::size_t, SimilarWords> words;
  for (const Record& row : records.rows) {
    for (std::size_t column = 0; column < row.used; ++column) {
      const std::string_view cell = records.cell(row, column);
      if (cell.empty() || is_digit(cell[0]) || cell[0] == '-') continue;
      if (starts_with_formula_error(cell)) {
        add("formula_error", row.line,
            in_quotes(cell) + " is a failed formula, and counts as missing");
      }
      if (!as_one_column && column >= most_columns) continue;
      if (const auto earlier = words[as_one_column ? 0 : column].add(cell)) {
        add("similar_labels", row.line,
            in_quotes(cell) + " and " + in_quotes(*earlier) +
                " count as two labels; if they are one, spell them alike");
      }
    }
  }
  return notices;
}

/// The first cell that other programs write for a missing value, and that is read as a value. A
/// number is suspect only if no other comes near it. Marks are labels in a lattice, so `has_marks`.
inline std::optional<Warning> missing_code_notice(const Records& records, const std::string& file,
                                                  bool has_marks) {
  const auto value = [](std::string_view cell) {
    return parse_number(cell).value_or(parse_number(cell, ',').value_or(0));
  };
  const auto is_code = [&](std::string_view cell) {
    if (!cell.starts_with('-'))
      return !has_marks && (cell == "." || cell == "?" || cell == "na" || cell == "n.a.");
    if (!cell.starts_with("-99") && !cell.starts_with("-32768") && cell.find("38") == cell.npos)
      return false;
    const double x = -value(cell);
    return x == 99 || x == 999 || x == 9999 || x == 99999 || x == 32768 || x > 1e38;
  };
  const auto first_with = [&](const std::function<bool(std::string_view)>& holds) {
    for (const Record& row : records.rows) {
      for (std::size_t column = 0; column < row.used; ++column) {
        if (holds(records.cell(row, column))) return std::pair{row.line, records.cell(row, column)};
      }
    }
    return std::pair{std::uint32_t{0}, std::string_view{}};
  };
  const auto [line, cell] = first_with(is_code);
  if (line == 0) return std::nullopt;
  const double code = value(cell);
  const auto is_close = [&](std::string_view other) {
    return other.starts_with('-') && value(other) < code / 2 && !is_code(other);
  };
  if (code < 0 && first_with(is_close).first > 0) return std::nullopt;
  return Warning{"missing_code", place(file, line) + ": " + in_quotes(cell) +
                                     " is read as a value; if it stands for none, write NA"};
}

/// Says so if empty lines cut a grid into blocks of one height, as they do the layers of a volume.
inline void notice_blocks(ParsedTable& table, const std::string& file) {
  const std::vector<Record>& rows = table.records.rows;
  const auto follows_gap = [&](std::size_t r) { return rows[r].line > rows[r - 1].line + 1; };
  std::size_t height = 1;
  while (height < rows.size() && !follows_gap(height)) ++height;
  if (height < 2 || height >= rows.size() || rows.size() % height != 0) return;
  for (std::size_t r = height; r < rows.size(); ++r) {
    if (follows_gap(r) != (r % height == 0)) return;
  }
  table.notices.push_back(
      {"blocks_joined", place(file, rows[height].line) + ": the blocks of " +
                            std::to_string(height) +
                            " rows are read as one grid; if they are slides or layers, give each "
                            "a file of its own"});
}

/// Says so if a lattice's first or last row may be a heading or a footnote.
inline void notice_foreign_rows(ParsedTable& table, const std::string& file) {
  const Records& records = table.records;
  if (records.rows.size() < 3) return;
  for (const Record* edge : {&records.rows.front(), &records.rows.back()}) {
    Cells labels = cells_of(records, *edge);
    if (table.row_names && !labels.empty()) labels.erase(labels.begin());
    std::erase_if(labels, is_missing);
    if (labels.empty() ||
        (edge->used == table.width && (labels.size() < 2 || !all_distinct(labels))))
      continue;
    const std::unordered_set<std::string_view> own(labels.begin(), labels.end());
    const auto shares = [&](const Record& row) {
      for (std::size_t column = 0; column < row.used && &row != edge; ++column) {
        if (own.contains(records.cell(row, column))) return true;
      }
      return false;
    };
    if (std::ranges::any_of(records.rows, shares)) continue;
    table.notices.push_back({"lone_label", place(file, edge->line) + ": the label " +
                                               in_quotes(labels[0]) +
                                               " occurs only in this row, which is read as sites; "
                                               "if it is a title or a note, remove it"});
  }
}

}  // namespace daavm::detail
