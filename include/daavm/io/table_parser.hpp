#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

#include "daavm/io/decode.hpp"
#include "daavm/io/layout.hpp"
#include "daavm/io/parsed_table.hpp"
#include "daavm/io/records.hpp"
#include "daavm/io/separator.hpp"
#include "daavm/io/table_notices.hpp"

namespace daavm::detail {

class TableParser {
 public:
  TableParser(std::string file, TableShape shape, const TableOptions& options)
      : file_(std::move(file)), shape_(std::move(shape)), options_(options) {}

  ParsedTable parse(std::string_view bytes) && {
    split(decode_text(bytes, file_, table_.notices));
    drop_empty_rows();
    drop_title();
    if (options_.header ? *options_.header : find_header()) take_header();
    drop_totals();
    check_widths();
    table_.row_names = options_.row_names ? *options_.row_names : find_row_names();
    if (shape_.ordered && table_.width == 1 && !rows().empty() &&
        table_.records.inner_gap > rows().front().line) {
      fail_at(file_, table_.records.inner_gap,
              "an empty line in a single column may be a missing value; write NA or remove it");
    }
    std::ranges::move(cell_notices(table_.records, file_, shape_.kind != Kind::columns),
                      std::back_inserter(table_.notices));
    table_.file = file_;
    table_.option_prefix = shape_.option_prefix;
    return std::move(table_);
  }

 private:
  using Kind = TableShape::Kind;

  std::vector<Record>& rows() { return table_.records.rows; }
  [[nodiscard]] std::string option(const char* name) const {
    return mention_option(shape_.option_prefix + name);
  }

  void split(std::string_view text) {
    std::size_t line = 1;
    const auto drop_line = [&] {
      text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
      ++line;
    };
    while (line <= options_.skip && !text.empty()) drop_line();
    std::optional<char> separator = options_.separator;
    if (text.starts_with("sep=") && text.find('\n') == 5) {  // Excel's hint.
      separator = separator.value_or(text[4]);
      drop_line();
    }
    table_.separator = separator ? *separator : find_separator(text);
    table_.records = RecordSplitter{text, table_.separator, file_, line}.split();
  }

  /// Trims both ends. Inside the table they go later, unless they are data.
  void drop_empty_rows() {
    const auto is_filled = [](const Record& row) { return row.used > 0; };
    const bool are_data = shape_.ordered && usual_width(table_.records) == 1;
    while (!are_data && !rows().empty() && rows().back().used == 0) rows().pop_back();
    rows().erase(rows().begin(), std::ranges::find_if(rows(), is_filled));
    if (rows().empty()) throw InputError(file_ + ": the file holds no data");
  }

  void drop_title() {
    const std::size_t titles = options_.skip > 0 ? 0 : count_title_rows(table_.records, shape_);
    if (titles > 0) {
      table_.notices.push_back(
          {"title_skipped", place(file_, rows().front().line) + ": " +
                                in_quotes(table_.records.cell(rows().front(), 0)) +
                                " is taken as a title; the table starts on line " +
                                std::to_string(rows()[titles].line)});
      rows().erase(rows().begin(), rows().begin() + static_cast<std::ptrdiff_t>(titles));
    }
    const bool ordered_column = shape_.ordered && usual_width(table_.records) == 1;
    if (shape_.kind != Kind::grid && !ordered_column) {
      std::erase_if(rows(), [](const Record& row) { return row.used == 0; });
    }
    drop_empty_rows();
  }

  void drop_totals() {
    if (shape_.kind != Kind::columns || !ends_in_totals(table_.records)) return;
    table_.notices.push_back(
        {"totals_skipped", place(file_, rows().back().line) + ": this row of totals is left out"});
    rows().pop_back();
  }

  bool find_header() {
    const std::optional<bool> found =
        shape_.kind == Kind::columns ? has_header(table_.records, shape_) : grid_has_header();
    if (!found) {
      fail_at(file_, rows().front().line,
              "cannot tell whether this row names the columns or is data; use " + option("header") +
                  " yes or no");
    }
    return *found;
  }

  std::optional<bool> grid_has_header() {
    const Records& records = table_.records;
    Cells cells = cells_of(records, rows().front());
    if (rows().size() < 2) return false;
    const bool corner = cells[0].empty();
    if (corner) cells.erase(cells.begin());
    const bool beside_names = corner || rows()[0].count + 1 == rows()[1].count;
    const std::size_t recurring = count_recurring(cells, records, 1, beside_names ? 1 : 0);
    if (shape_.kind == Kind::square) {
      return square_has_header(cells, corner, recurring);
    }
    if (corner && counts_up(cells, false) && counts_up(first_column(1), false)) return true;
    return edge_holds_names(cells, recurring);
  }

  /// `cells` are the first row's, after its empty `corner` if it has one.
  bool square_has_header(const Cells& cells, bool corner, std::size_t recurring) {
    const auto is_entry = [](std::string_view cell) {
      const std::string word = to_lower(cell);
      return parse_number(cell) == 0 || parse_number(cell) == 1 || is_missing(cell) ||
             word == "true" || word == "false";
    };
    const bool one_row_over = rows().size() == cells.size() + 1;
    if (one_row_over && (!corner || counts_up(cells, false))) return true;
    const auto entries = std::ranges::count_if(cells, is_entry);
    // Ids that are numbers include 0 and 1 at most once each.
    if ((one_row_over || rows().size() == cells.size()) && entries <= 2 &&
        edge_holds_names(cells, 0).value_or(true)) {
      return true;
    }
    return entries < std::ssize(cells) && recurring == 0 && cells.size() > 1 &&
           std::ranges::none_of(cells, looks_like_number);
  }

  Cells first_column(std::size_t first_row) {
    Cells cells;
    for (std::size_t r = first_row; r < rows().size(); ++r) {
      cells.push_back(table_.records.cell(rows()[r], 0));
    }
    return cells;
  }

  void take_header() {
    const Record top = rows().front();
    rows().erase(rows().begin());
    table_.header_line = top.line;
    for (std::size_t c = 0; c < top.count; ++c) {
      table_.header.emplace_back(table_.records.cell(top, c));
    }
    // R's write.table leaves out the corner above the row names.
    const auto one_longer = [&](const Record& row) { return row.used == top.count + 1; };
    if (!rows().empty() && usual_width(table_.records) == top.count + 1 &&
        std::ranges::any_of(rows(), one_longer)) {
      const Cells names = first_column(0);
      const bool distinct =
          std::unordered_set<std::string_view>(names.begin(), names.end()).size() == names.size();
      const bool as_r_writes =
          table_.separator == ' ' || table_.separator == '\t' || shape_.kind != Kind::columns;
      if (options_.row_names.value_or(counts_up(names, false) || (distinct && as_r_writes))) {
        table_.header.emplace(table_.header.begin());
      }
    }
  }

  void check_widths() {
    std::vector<std::string>& header = table_.header;
    std::size_t used = 0;
    for (std::size_t c = 0; c < header.size(); ++c) used = header[c].empty() ? used : c + 1;
    const std::size_t expected = header.empty() ? usual_width(table_.records) : header.size();
    for (const Record& row : rows()) {
      if (row.used <= expected) used = std::max<std::size_t>(used, row.used);
    }
    for (const Record& row : rows()) {
      if (row.count >= used && row.used <= used) continue;
      fail_at(file_, row.line,
              "this row has " + std::to_string(row.count) + (row.count == 1 ? " cell" : " cells") +
                  ", but " + (header.empty() ? "other rows have " : "the header has ") +
                  std::to_string(used) + "; mend the row, or set " + option("separator") + " or " +
                  option("skip"));
    }
    table_.width = used;
    if (!header.empty()) header.resize(used);
  }

  bool find_row_names() {
    if (table_.width < 2) return false;
    const std::vector<std::string>& header = table_.header;
    if (!header.empty() &&
        (header[0].empty() || header[0] == "Unnamed: 0" || header[0] == "...1")) {
      return true;
    }
    if (shape_.kind == Kind::square) return table_.width == rows().size() + 1;
    std::optional<bool> found = false;
    if (shape_.kind == Kind::grid) {
      const Cells cells = first_column(0);
      found = edge_holds_names(cells, count_recurring(cells, table_.records, 0, 1));
    } else if (header.empty() && shape_.positional > 0 && table_.width > shape_.positional &&
               rows().size() > 2 && counts_up(first_column(0), false)) {
      found.reset();
    }
    if (!found) {
      fail_at(file_, rows().front().line,
              "cannot tell whether the first column numbers the rows or is data; use " +
                  option("row_names") + " yes or no");
    }
    return *found;
  }

  std::string file_;
  TableShape shape_;
  TableOptions options_;
  ParsedTable table_;
};

}  // namespace daavm::detail
