#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "daavm/io/names.hpp"
#include "daavm/io/numbers.hpp"
#include "daavm/io/table_options.hpp"

// Splits text into rows of cells. The size limits let every offset fit in 32 bits.

namespace daavm::detail {

struct Record {
  std::uint32_t first = 0;  ///< Its first cell, among all the file's.
  std::uint32_t count = 0;
  std::uint32_t used = 0;  ///< The cells up to the last one that is not empty.
  std::uint32_t line = 0;
};

/// A file's rows, without comments and empty lines. Cells are trimmed and unquoted.
struct Records {
  std::vector<Record> rows;
  std::string letters;                        ///< Every cell's text, end to end.
  std::vector<std::uint32_t> bounds{0};       ///< Cell i runs from bounds[i] to bounds[i + 1].
  std::size_t inner_gap = 0;                  ///< The first empty line between two rows; 0 if none.
  std::size_t doubtful_comment = 0;           ///< The line of the first comment that may be a row.
  std::vector<std::uint32_t> quoted_missing;  ///< The cells such as `"NA"`, in order.

  /// Empty past the end of the row.
  [[nodiscard]] std::string_view cell(const Record& row, std::size_t column) const {
    if (column >= row.count) return {};
    const std::size_t index = row.first + column;
    return {letters.data() + bounds[index], bounds[index + 1] - bounds[index]};
  }
};

/// Whether a line holds no data. Where `hash_labels` is set, `#ff0000` and `#tag` are data.
inline bool is_comment(std::string_view line, bool hash_labels) {
  if (line.starts_with("```")) return true;
  if (!line.starts_with('#') || line.starts_with("#N/A") || starts_with_formula_error(line))
    return false;
  return !hash_labels || line.size() == 1 || line[1] == ' ';
}

class RecordSplitter {
 public:
  RecordSplitter(std::string_view text, char separator, std::string file, std::size_t first_line)
      : text_(text), separator_(separator), file_(std::move(file)), line_(first_line) {}

  /// `hash_labels` is as for `is_comment`; if it is not set, the text may still show it.
  Records split(bool hash_labels = false) && {
    reserve();
    hash_labels = hash_labels || has_hash_labels();
    for (std::size_t gap = 0; at_ < text_.size(); ++at_, ++line_) {
      const std::string_view line = trim(rest_of_line());
      // A line of tabs is a row of empty cells, if tabs separate them.
      const bool empty = line.empty() && (separator_ != '\t' || rest_of_line().find('\t') == npos);
      if (empty || is_comment(line, hash_labels)) {
        if (!empty && records_.doubtful_comment == 0 && may_be_row(line))
          records_.doubtful_comment = line_;
        if (line.empty() && gap == 0 && !records_.rows.empty()) gap = line_;
        at_ += rest_of_line().size();
      } else {
        records_.inner_gap = gap;
        read_row();
      }
    }
    return std::move(records_);
  }

 private:
  static constexpr std::size_t npos = std::string_view::npos;

  /// Whether a comment among the rows has no space after its mark, as a row of `#tag` has none.
  [[nodiscard]] bool may_be_row(std::string_view comment) const {
    return !records_.rows.empty() && comment.size() > 1 &&
           (is_letter(comment[1]) || is_digit(comment[1]));
  }

  void reserve() {
    std::size_t cells = 1;
    for (char last = '\n'; const char letter : text_) {
      const bool splits =
          separator_ == ' ' ? is_space(letter) && !is_space(last) : letter == separator_;
      cells += splits || letter == '\n' ? 1 : 0;
      last = letter;
    }
    if (cells > max_table_cells) {
      throw InputError(file_ + ": more cells than the limit of " + std::to_string(max_table_cells));
    }
    records_.bounds.reserve(cells + 1);
  }

  /// Whether a cell other than the first of its row starts with a hash mark.
  [[nodiscard]] bool has_hash_labels() const {
    for (std::size_t at = text_.find('#', 2); at != npos; at = text_.find('#', at + 1)) {
      const std::string_view ahead = text_.substr(at, 16);
      const std::string_view cell = ahead.substr(0, ahead.find('\n'));
      if (text_[at - 1] == separator_ && !is_space(text_[at - 2]) && text_[at - 2] != '\n' &&
          !is_comment(cell, true) && is_comment(cell, false)) {
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] std::string_view rest_of_line() const {
    return text_.substr(at_, text_.find('\n', at_) - at_);
  }
  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\n';
  }
  [[nodiscard]] bool is_space(char letter) const {
    return letter == ' ' || (letter == '\t' && separator_ != '\t');
  }
  [[nodiscard]] bool ends_cell(char letter) const {
    return letter == separator_ || letter == '\n' || (letter == '\t' && separator_ == ' ');
  }
  void skip_spaces() {
    while (is_space(peek())) ++at_;
  }

  /// A remark after the data, as in `3,7 # doubtful`. It needs a space on each side of the mark.
  [[nodiscard]] bool at_remark() const {
    return peek() == '#' && peek(1) == ' ' && at_ > 1 && text_[at_ - 1] == ' ' &&
           (separator_ == ' ' || !is_letter(text_[at_ - 2]));
  }

  void read_row() {
    Record row{.first = static_cast<std::uint32_t>(records_.bounds.size() - 1),
               .line = static_cast<std::uint32_t>(line_)};
    skip_spaces();
    while (true) {
      const bool quoted = peek() == '"';
      const std::size_t before = records_.letters.size();
      quoted ? read_quoted_cell() : read_plain_cell();
      records_.bounds.push_back(static_cast<std::uint32_t>(records_.letters.size()));
      ++row.count;
      if (records_.letters.size() > before) row.used = row.count;
      skip_spaces();
      if (at_remark()) at_ += rest_of_line().size();
      if (peek() == '\n') break;
      if (separator_ != ' ') ++at_;
      skip_spaces();
    }
    records_.rows.push_back(row);
  }

  /// An apostrophe that keeps a spreadsheet from running the text is no part of it.
  void add_cell(std::string_view cell) {
    cell = trim(cell);
    const bool guarded = cell.starts_with('\'') && cell.substr(1, 1).find_first_of("=+-@") == 0;
    records_.letters += cell.substr(guarded ? 1 : 0);
  }

  void read_plain_cell() {
    const std::size_t start = at_;
    // networkx ends an edge with its attributes in braces, which hold commas and spaces.
    const bool in_braces = peek() == '{';
    if (in_braces) {
      while (peek() != '}' && peek() != '\n') ++at_;
    }
    while (!ends_cell(peek()) && !at_remark()) ++at_;
    add_cell(text_.substr(start, at_ - start));
  }

  void read_quoted_cell() {
    const std::size_t opened = line_;
    std::string cell;
    for (++at_;; ++at_) {
      if (at_ >= text_.size()) fail_at(file_, opened, "a quote opens here and never closes");
      // R's write.table escapes a quote with a backslash; the others double it.
      const bool escapes = peek() == '"' || (peek() == '\\' && peek(2) != '\n' &&
                                             (separator_ == ' ' || peek(2) != separator_));
      if (escapes && peek(1) == '"') {
        ++at_;
      } else if (peek() == '"') {
        break;
      }
      line_ += peek() == '\n' ? 1 : 0;
      cell += peek();
    }
    ++at_;
    if (separator_ != ' ') skip_spaces();
    if (!ends_cell(peek()) && !at_remark()) {
      fail_at(file_, line_,
              "text follows the closing quote of " + in_quotes(cell) +
                  "; double any quote inside a cell, or set option `separator`");
    }
    if (!cell.empty() && is_missing(cell)) {
      records_.quoted_missing.push_back(static_cast<std::uint32_t>(records_.bounds.size() - 1));
    }
    add_cell(cell);
  }

  std::string_view text_;
  char separator_;
  std::string file_;
  std::size_t line_;
  std::size_t at_ = 0;
  Records records_;
};

}  // namespace daavm::detail
