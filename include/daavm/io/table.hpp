#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "daavm/core/errors.hpp"
#include "daavm/io/dates.hpp"
#include "daavm/io/names.hpp"
#include "daavm/io/numbers.hpp"
#include "daavm/io/table_options.hpp"
#include "daavm/io/table_parser.hpp"

// The one reader behind every model's files. docs/files.md says what it accepts.

namespace daavm::detail {

/// A column that a reader wants.
struct ColumnQuery {
  std::string option;              ///< The option that names it, such as `--x-column`.
  std::string chosen;              ///< That option's value: a name, a number from 1, or empty.
  std::vector<std::string> names;  ///< Its usual names, the best first.
};

struct Times {
  std::vector<double> values;
  bool dates = false;  ///< The values are days since 1 January 1970.
};

/// Data rows of equal width, counted from 0, without title, header and row names. A table with a
/// header may have no rows.
class Table {
 public:
  /// The column number of the row names, where `has_row_names()`.
  static constexpr int row_names = -1;

  /// `file` is the name that messages give.
  Table(std::string_view bytes, const std::string& file, const TableShape& shape = {},
        const TableOptions& options = {})
      : Table(TableParser{file, shape, options}.parse(bytes), options) {}

  Table(ParsedTable parsed, const TableOptions& options)
      : file_(parsed.file),
        prefix_("--" + parsed.option_prefix),
        options_(options),
        parsed_(std::move(parsed)) {
    if (!options_.decimal) options_.decimal = find_decimal_mark();
    if (has_header()) names_.assign(parsed_.header.begin() + offset(), parsed_.header.end());
  }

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

  /// Throws `file, line 3: cause`.
  [[noreturn]] void fail(std::size_t row, const std::string& cause) const {
    fail_at(file_, line(row), cause);
  }
  /// Throws `file, line 3: 'abc' in column 'x' cause`.
  [[noreturn]] void fail(std::size_t row, int column, const std::string& cause) const {
    const std::string_view cell = text(row, column);
    const std::string shown = cell.empty() ? "the empty cell" : in_quotes(cell);
    if (parsed_.locate) throw InputError(parsed_.locate(row, column) + ": " + shown + " " + cause);
    fail(row, shown + " in " + describe(column) + " " + cause);
  }

  /// Empty if the cell is missing or a word. Throws if its decimal mark is in doubt.
  [[nodiscard]] std::optional<double> try_number(std::size_t row, int column) const {
    const std::string_view cell = text(row, column);
    if (options_.decimal != ',') {
      if (const auto plain = parse_number(cell)) return plain;
    }
    if (options_.decimal) return parse_number(cell, *options_.decimal);
    const auto with_point = parse_number(cell, '.');
    const auto with_comma = parse_number(cell, ',');
    if (with_point && with_comma && with_point != with_comma) {
      fail(row, column, "reads two ways; use " + prefix_ + "decimal point or comma");
    }
    return with_point ? with_point : with_comma;
  }

  /// Throws unless the cell is a finite number.
  [[nodiscard]] double number(std::size_t row, int column) const {
    if (const auto value = try_number(row, column)) return *value;
    if (missing(row, column)) fail(row, column, "is missing, and a number is needed");
    const std::string hint = "; if this row names the columns, use " + prefix_ + "header yes";
    fail(row, column, "is not a finite number" + (row == 0 && !has_header() ? hint : ""));
  }

  /// Throws unless the cell is a whole number, which may be written as 12.0 or 1e+05.
  [[nodiscard]] std::int64_t integer(std::size_t row, int column) const {
    const double value = number(row, column);
    if (value != std::floor(value)) fail(row, column, "is not a whole number");
    if (std::abs(value) >= 0x1p53) fail(row, column, "is too large");
    return static_cast<std::int64_t>(value);
  }

  /// A column that is all numbers or all dates.
  [[nodiscard]] Times times(int column) const {
    Times times{.values = {}, .dates = rows() > 0 && looks_like_date(text(0, column))};
    const DateOrder order = times.dates ? find_date_order(column) : DateOrder::day_first;
    for (std::size_t row = 0; row < rows(); ++row) {
      const auto value =
          times.dates ? parse_date(text(row, column), order) : try_number(row, column);
      if (!value) {
        fail(row, column,
             row == 0      ? "is neither a number nor a date"
             : times.dates ? "is not a date like those above it"
                           : "is not a number like those above it");
      }
      times.values.push_back(*value);
    }
    return times;
  }

  /// The column of this name; in any case, if none has it exactly. Throws if there are two.
  [[nodiscard]] std::optional<int> find_column(std::string_view name) const {
    for (const bool exact : {true, false}) {
      std::optional<int> found;
      for (int column = 0; const std::string& candidate : names_) {
        if (exact ? candidate == name : fold_name(candidate) == fold_name(name)) {
          if (found) fail_at_header("two columns are named " + in_quotes(name));
          found = column;
        }
        ++column;
      }
      if (found) return found;
    }
    return std::nullopt;
  }

  /// The chosen column, which must exist, or else the first with a usual name.
  [[nodiscard]] std::optional<int> find_column(const ColumnQuery& query) const {
    if (query.chosen.empty()) {
      for (const std::string& name : query.names) {
        if (const auto column = find_column(name)) return column;
      }
      return std::nullopt;
    }
    if (const auto column = find_column(query.chosen)) return column;
    const double number = parse_number(query.chosen).value_or(0);
    if (number >= 1 && number <= columns() && number == std::floor(number)) {
      return static_cast<int>(number) - 1;
    }
    fail_at_header(
        "no column " + in_quotes(query.chosen) + " for " + query.option +
        (has_header() ? suggest_name(query.chosen, names_)
                      : "; with no header, give a number from 1 to " + std::to_string(columns())));
  }

  /// A column for each query. Those not found by name take the columns left over, in order, if
  /// there is no header or no choice. `taken` are columns that the reader has another use for.
  [[nodiscard]] std::vector<int> require_columns(const std::vector<ColumnQuery>& queries,
                                                 std::vector<int> taken = {}) const {
    std::vector<std::optional<int>> found;
    for (const ColumnQuery& query : queries) {
      const std::optional<int> column = found.emplace_back(find_column(query));
      if (column && std::ranges::count(taken, *column) > 0) {
        fail_at_header(describe(*column) + " has another use; name another with " + query.option);
      }
      if (column) taken.push_back(*column);
    }
    std::vector<int> spare;
    for (int column = columns() - 1; column >= 0; --column) {
      if (std::ranges::count(taken, column) == 0) spare.push_back(column);
    }
    const auto unnamed = std::ranges::count(found, std::optional<int>{});
    const bool by_position =
        has_header() ? std::ssize(spare) == unnamed : std::ssize(spare) >= unnamed;
    std::vector<int> result;
    for (std::size_t i = 0; i < queries.size(); ++i) {
      if (!found[i] && !by_position) fail_to_find(queries[i]);
      result.push_back(found[i] ? *found[i] : spare.back());
      if (!found[i]) spare.pop_back();
    }
    return result;
  }

  /// `column 'x'` or `column 2`, for a message.
  [[nodiscard]] std::string describe(int column) const {
    if (column == row_names) return "the row names";
    return "column " + (has_header() ? in_quotes(names_[column]) : std::to_string(column + 1));
  }

 private:
  [[nodiscard]] int offset() const { return parsed_.row_names ? 1 : 0; }

  [[noreturn]] void fail_at_header(const std::string& cause) const {
    fail_at(file_, has_header() ? parsed_.header_line : line(0), cause);
  }

  [[noreturn]] void fail_to_find(const ColumnQuery& query) const {
    const std::string wanted = query.names.empty() ? query.option : in_quotes(query.names.front());
    if (!has_header()) {
      fail_at_header("too few columns to hold " + wanted + "; check " + prefix_ + "separator");
    }
    fail_at_header("no column " + wanted + " among " + list_names(names_) + "; name it with " +
                   query.option);
  }

  /// The mark that the cells show, if they show just one. Failing that, semicolons imply commas.
  [[nodiscard]] std::optional<char> find_decimal_mark() const {
    if (parsed_.records.letters.find(',') == std::string::npos) return '.';
    bool points = false;
    bool commas = false;
    bool doubtful_commas = false;
    for (std::size_t row = 0; row < rows(); ++row) {
      for (int column = 0; column < columns(); ++column) {
        const std::string_view cell = text(row, column);
        const bool with_point = parse_number(cell, '.').has_value();
        const bool with_comma = parse_number(cell, ',').has_value();
        points = points || (with_point && !with_comma);
        commas = commas || (with_comma && !with_point);
        doubtful_commas = doubtful_commas || (with_comma && cell.find(',') != cell.npos);
      }
    }
    if (points != commas) return points ? '.' : ',';
    if (!points && doubtful_commas && parsed_.separator == ';') return ',';
    return std::nullopt;
  }

  [[nodiscard]] DateOrder find_date_order(int column) const {
    if (options_.dates) return *options_.dates;
    std::optional<std::size_t> doubtful;
    for (std::size_t row = 0; row < rows(); ++row) {
      const auto day_first = parse_date(text(row, column), DateOrder::day_first);
      const auto month_first = parse_date(text(row, column), DateOrder::month_first);
      if (day_first.has_value() != month_first.has_value()) {
        return day_first ? DateOrder::day_first : DateOrder::month_first;
      }
      if (day_first != month_first && !doubtful) doubtful = row;
    }
    if (doubtful) fail(*doubtful, column, "reads two ways; use " + prefix_ + "dates dmy or mdy");
    return DateOrder::day_first;
  }

  std::string file_;
  std::string prefix_;
  TableOptions options_;
  ParsedTable parsed_;
  std::vector<std::string> names_;
};

inline Table read_table(const std::string& path, const TableShape& shape = {},
                        const TableOptions& options = {}) {
  return {read_bytes(path), path, shape, options};
}

}  // namespace daavm::detail
