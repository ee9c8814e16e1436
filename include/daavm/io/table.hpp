#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "daavm/core/errors.hpp"
#include "daavm/io/bytes.hpp"
#include "daavm/io/names.hpp"
#include "daavm/io/numbers.hpp"
#include "daavm/io/parsed_table.hpp"
#include "daavm/io/table_options.hpp"

// The one reader behind every model's files. docs/files.md says what it accepts.

namespace daavm::detail {

/// A column that a reader wants.
struct ColumnQuery {
  std::string option;              ///< The option that names it, such as `x_column`.
  std::string chosen;              ///< That option's value: a name, a number from 1, or empty.
  std::vector<std::string> names;  ///< Its usual names, the best first.
};

struct Times {
  std::vector<double> values;
  bool dates = false;  ///< The values are days since 1 January 1970.
  std::vector<Warning> notices{};
};

/// Data rows of equal width, counted from 0, without title, header and row names. A table with a
/// header may have no rows.
class Table {
 public:
  /// The column number of the row names, where `has_row_names()`.
  static constexpr int row_names = -1;

  /// `file` is the name that messages give.
  Table(std::string_view bytes, const std::string& file, const TableShape& shape = {},
        const TableOptions& options = {});

  Table(ParsedTable parsed, const TableOptions& options);

  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] std::size_t rows() const { return parsed_.records.rows.size(); }
  [[nodiscard]] int columns() const { return static_cast<int>(parsed_.width) - offset(); }
  [[nodiscard]] bool has_header() const { return !parsed_.header.empty(); }
  [[nodiscard]] bool has_row_names() const { return parsed_.row_names; }
  /// The columns' names as written; empty without a header.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// What was assumed in reading, for the user to see.
  [[nodiscard]] const std::vector<Warning>& notices() const { return parsed_.notices; }

  [[nodiscard]] std::size_t line(std::size_t row) const { return parsed_.records.rows[row].line; }
  /// Valid for as long as this table is, and is not moved.
  [[nodiscard]] std::string_view text(std::size_t row, int column) const {
    return parsed_.records.cell(parsed_.records.rows[row], column + offset());
  }
  [[nodiscard]] bool missing(std::size_t row, int column) const {
    return is_missing(text(row, column));
  }

  /// Whether a missing value's spelling stood in quotes, as R writes a text that is `NA`.
  [[nodiscard]] bool quoted_missing(std::size_t row, int column) const;

  /// Throws `file, line 3: cause`.
  [[noreturn]] void fail(std::size_t row, const std::string& cause) const {
    fail_at(file_, line(row), cause);
  }
  /// Throws `file, line 3: 'abc' in column 'x' cause`.
  [[noreturn]] void fail(std::size_t row, int column, const std::string& cause) const;

  /// Empty if the cell is missing or a word. Throws if its decimal mark is in doubt.
  [[nodiscard]] std::optional<double> try_number(std::size_t row, int column) const;

  /// Throws unless the cell is a finite number.
  [[nodiscard]] double number(std::size_t row, int column) const;

  /// Throws unless the cell is a whole number, which may be written as 12.0 or 1e+05.
  [[nodiscard]] std::int64_t integer(std::size_t row, int column) const;

  /// A column of whole numbers, each empty if it is missing. So `1.000` and `1,100` are thousands,
  /// with a notice where a cell could also be a smaller whole number.
  [[nodiscard]] std::vector<std::optional<std::int64_t>> counts(
      int column, std::vector<Warning>& notices) const;

  /// A column that is all numbers or all dates.
  [[nodiscard]] Times times(int column) const;

  /// The column of this name; in any case, if none has it exactly. Throws if there are two.
  [[nodiscard]] std::optional<int> find_column(std::string_view name) const;

  /// The chosen column, which must exist, or else the first with a usual name.
  [[nodiscard]] std::optional<int> find_column(const ColumnQuery& query) const;

  /// A column for each query. Those not found by name take the columns left over, in order, if
  /// there is no header or no choice. `taken` are columns that the reader has another use for.
  /// `notices` is told of a column taken by position, if the file has others or names it otherwise.
  [[nodiscard]] std::vector<int> require_columns(const std::vector<ColumnQuery>& queries,
                                                 std::vector<int> taken = {},
                                                 std::vector<Warning>* notices = nullptr) const;

  /// `column 'x'` or `column 2`, for a message.
  [[nodiscard]] std::string describe(int column) const;

 private:
  [[nodiscard]] std::string option(const char* name) const {
    return mention_option(parsed_.option_prefix + name);
  }
  [[nodiscard]] int offset() const { return parsed_.row_names ? 1 : 0; }

  [[noreturn]] void fail_at_header(const std::string& cause) const {
    fail_at(file_, has_header() ? parsed_.header_line : line(0), cause);
  }

  [[noreturn]] void fail_to_find(const ColumnQuery& query) const;

  /// The mark that the cells show, if they show just one. Failing that, semicolons imply commas.
  [[nodiscard]] std::optional<char> find_decimal_mark() const;

  [[nodiscard]] DateOrder find_date_order(int column) const;

  [[nodiscard]] WeekSystem find_week_system(int column, std::vector<Warning>& notices) const;

  std::string file_;
  TableOptions options_;
  std::optional<char> given_decimal_;  ///< The caller's; `options_` also has one that was found.
  ParsedTable parsed_;
  std::vector<std::string> names_;
};

inline Table read_table(const std::string& path, const TableShape& shape = {},
                        const TableOptions& options = {}) {
  return {read_bytes(path), path, shape, options};
}

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/io/table.ipp"
#endif
