#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "daavm/io/decode.hpp"
#include "daavm/io/foreign_formats.hpp"
#include "daavm/io/readings.hpp"
#include "daavm/io/records.hpp"
#include "daavm/io/table_notices.hpp"

namespace daavm::detail {

/// Cuts a file down to its data, as the options say, and else as readings.hpp decides.
class TableParser {
 public:
  TableParser(std::string file, TableShape shape, const TableOptions& options)
      : file_(std::move(file)), shape_(std::move(shape)), options_(options) {}

  ParsedTable parse(std::string_view bytes) && {
    const std::string text = decode_text(bytes, file_, table_.notices);
    if (options_.skip == 0) refuse_foreign_text(opening_text(bytes), file_);
    const std::string_view body = drop_preamble(text);
    const std::vector<Warning> of_text = table_.notices;
    const char separator = options_.separator ? *options_.separator : read_separator(body, shape_);
    std::optional<InputError> uneven = arrange(body, separator);
    if (uneven && separator == '\t' && !options_.separator) {
      // Before a row is blamed, blanks get their turn as separators too.
      const std::size_t width = table_.width;
      table_ = {};
      table_.notices = of_text;
      try {
        if (!arrange(body, ' ') && table_.width == width) uneven.reset();
      } catch (const InputError&) {
        // The first reading's error stands.
      }
    }
    if (uneven) throw InputError(*uneven);

    table_.row_names = options_.row_names ? *options_.row_names
                                          : holds_names(read_row_names(table_, shape_), false);
    if (shape_.ordered && table_.width == 1 && !rows().empty() &&
        table_.records.inner_gap > rows().front().line) {
      fail_at(file_, table_.records.inner_gap,
              "an empty line in a single column may be a missing value; write NA or remove it");
    }
    std::ranges::move(cell_notices(table_.records, file_, shape_.kind != Kind::columns),
                      std::back_inserter(table_.notices));
    if (const auto code = missing_code_notice(table_.records, file_, shape_.kind == Kind::grid))
      table_.notices.push_back(*code);
    if (shape_.kind == Kind::grid) notice_foreign_rows(table_, file_);
    if (shape_.kind == Kind::grid || shape_.kind == Kind::numbers) notice_blocks(table_, file_);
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

  /// What follows the lines to skip, Excel's hint of the separator, and `%` comments.
  std::string_view drop_preamble(std::string_view text) {
    const auto take_line = [](std::string_view& from) {
      const std::string_view line = from.substr(0, from.find('\n'));
      from.remove_prefix(std::min(line.size() + 1, from.size()));
      return line;
    };
    for (; first_line_ <= options_.skip && !text.empty(); ++first_line_) take_line(text);
    if (text.starts_with("sep=") && text.find('\n') == 5) {
      options_.separator = options_.separator.value_or(text[4]);
      take_line(text);
      ++first_line_;
    }
    std::vector<std::string_view> marked;
    std::string_view rest = text;
    for (std::string_view ahead = text; !ahead.empty();) {
      const std::string_view line = trim(take_line(ahead));
      if (line.starts_with('%')) {
        marked.push_back(line);
        rest = ahead;
      } else if (!line.empty() && !is_comment(line, true)) {
        break;
      }
    }
    if (marked.empty()) return text;
    for (std::size_t left = read_percent_comments(marked, rest, shape_); left > 0; ++first_line_) {
      left -= trim(take_line(text)).starts_with('%') ? 1 : 0;
    }
    return text;
  }

  /// Splits the text, and sets the title, header and totals aside. Gives what is wrong if the rows
  /// differ in width.
  std::optional<InputError> arrange(std::string_view text, char separator) {
    table_.separator = separator;
    table_.records = RecordSplitter{text, separator, file_, first_line_}.split(shape_.hash_labels);
    drop_empty_rows();
    drop_title();
    if (options_.header ? *options_.header
                        : holds_names(read_header(table_.records, shape_), true)) {
      take_header();
    }
    drop_totals();
    return find_width();
  }

  /// Obeys a clue about the first row, or else the first column.
  bool holds_names(const Clue<Margin>& clue, bool is_row) {
    const std::string setting = option(is_row ? "header" : "row_names");
    if (!clue.reading) {
      fail_at(file_, rows().front().line,
              std::string("cannot tell whether ") +
                  (is_row ? "this row names the columns" : "the first column numbers the rows") +
                  " or is data; use " + setting + " yes or no");
    }
    if (clue.doubt != nullptr) {
      table_.notices.push_back({"names_assumed", place(file_, rows().front().line) + ": " +
                                                     (is_row ? "this row" : "the first column") +
                                                     " is taken as names, since " + clue.doubt +
                                                     "; if it is data, use " + setting + " no"});
    }
    return clue.reading == Margin::names;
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
    const std::size_t titles = options_.skip > 0 ? 0 : read_title_rows(table_.records, shape_);
    if (titles > 0) {
      table_.notices.push_back(
          {"title_skipped", place(file_, rows().front().line) + ": " +
                                in_quotes(table_.records.cell(rows().front(), 0)) +
                                " is taken as a title; the table starts on line " +
                                std::to_string(rows()[titles].line)});
      rows().erase(rows().begin(), rows().begin() + static_cast<std::ptrdiff_t>(titles));
    }
    const bool ordered_column = shape_.ordered && usual_width(table_.records) == 1;
    if (shape_.kind != Kind::grid && shape_.kind != Kind::numbers && !ordered_column) {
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

  void take_header() {
    const Record top = rows().front();
    rows().erase(rows().begin());
    table_.header_line = top.line;
    for (std::size_t c = 0; c < top.count; ++c) {
      table_.header.emplace_back(table_.records.cell(top, c));
    }
    const auto one_longer = [&](const Record& row) { return row.used == top.count + 1; };
    if (!rows().empty() && usual_width(table_.records) == top.count + 1 &&
        std::ranges::any_of(rows(), one_longer) &&
        options_.row_names.value_or(read_missing_corner(table_, shape_))) {
      table_.header.emplace(table_.header.begin());
    }
  }

  std::optional<InputError> find_width() {
    std::vector<std::string>& header = table_.header;
    std::size_t used = 0;
    for (std::size_t c = 0; c < header.size(); ++c) used = header[c].empty() ? used : c + 1;
    const std::size_t expected = header.empty() ? usual_width(table_.records) : header.size();
    for (const Record& row : rows()) {
      if (row.used <= expected) used = std::max<std::size_t>(used, row.used);
    }
    table_.width = used;
    for (const Record& row : rows()) {
      if (row.count >= used && row.used <= used) continue;
      return InputError(place(file_, row.line) + ": this row has " + std::to_string(row.count) +
                        (row.count == 1 ? " cell" : " cells") + ", but " +
                        (header.empty() ? "other rows have " : "the header has ") +
                        std::to_string(used) + "; mend the row, or set " + option("separator") +
                        " or " + option("skip"));
    }
    if (!header.empty()) header.resize(used);
    return std::nullopt;
  }

  std::string file_;
  TableShape shape_;
  TableOptions options_;
  std::size_t first_line_ = 1;  ///< Of what follows the preamble.
  ParsedTable table_;
};

}  // namespace daavm::detail
