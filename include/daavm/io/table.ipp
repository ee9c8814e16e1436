#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/core/text.hpp"
#include "daavm/io/dates.hpp"
#include "daavm/io/table.hpp"
#include "daavm/io/table_parser.hpp"
#include "daavm/io/thousands.hpp"

namespace daavm::detail {

DAAVM_INLINE Table::Table(std::string_view bytes, const std::string& file, const TableShape& shape,
                          const TableOptions& options)
    : Table(TableParser{file, shape, options}.parse(bytes), options) {
  // Labels have no size, and the readers of series tell counts from measurements themselves.
  if (given_decimal_ || options_.decimal != '.' || shape.ordered ||
      shape.kind == TableShape::Kind::grid ||
      parsed_.records.letters.find('.') == std::string::npos)
    return;
  std::optional<Warning> notice;
  for (int column = 0; column < columns(); ++column) {
    const PointEvidence points{rows(), [&](std::size_t row) { return text(row, column); }};
    if (points.are_decimal) return;
    if (notice || !points.doubtful || !(points.has_hundreds || parsed_.separator == ';')) continue;
    notice = thousands_notice(place(file_, line(*points.doubtful)), text(*points.doubtful, column),
                              option("decimal"));
  }
  if (notice) parsed_.notices.push_back(*notice);
}

DAAVM_INLINE Table::Table(ParsedTable parsed, const TableOptions& options)
    : file_(parsed.file),
      options_(options),
      given_decimal_(options.decimal),
      parsed_(std::move(parsed)) {
  if (!options_.decimal) options_.decimal = find_decimal_mark();
  if (has_header()) names_.assign(parsed_.header.begin() + offset(), parsed_.header.end());
}

DAAVM_INLINE void Table::fail(std::size_t row, int column, const std::string& cause) const {
  const std::string_view cell = text(row, column);
  const std::string shown = cell.empty() ? "the empty cell" : in_quotes(cell);
  if (parsed_.locate) throw InputError(parsed_.locate(row, column) + ": " + shown + " " + cause);
  fail(row, shown + " in " + describe(column) + " " + cause);
}

DAAVM_INLINE std::optional<double> Table::try_number(std::size_t row, int column) const {
  const std::string_view cell = text(row, column);
  if (options_.decimal != ',') {
    if (const auto plain = parse_number(cell)) return plain;
  }
  if (options_.decimal) return parse_number(cell, *options_.decimal);
  const auto with_point = parse_number(cell, '.');
  const auto with_comma = parse_number(cell, ',');
  if (with_point && with_comma && with_point != with_comma) {
    fail(row, column, "reads two ways; use " + option("decimal") + " point or comma");
  }
  return with_point ? with_point : with_comma;
}

DAAVM_INLINE double Table::number(std::size_t row, int column) const {
  if (const auto value = try_number(row, column)) return *value;
  if (missing(row, column)) fail(row, column, "is missing, and a number is needed");
  const std::string hint = "; if this row names the columns, use " + option("header") + " yes";
  fail(row, column, "is not a finite number" + (row == 0 && !has_header() ? hint : ""));
}

DAAVM_INLINE std::int64_t Table::integer(std::size_t row, int column) const {
  const double value = number(row, column);
  if (value != std::floor(value)) fail(row, column, "is not a whole number");
  if (std::abs(value) >= 0x1p53) fail(row, column, "is too large");
  return static_cast<std::int64_t>(value);
}

DAAVM_INLINE bool Table::quoted_missing(std::size_t row, int column) const {
  const std::uint32_t cell = parsed_.records.rows[row].first + column + offset();
  return std::ranges::binary_search(parsed_.records.quoted_missing, cell);
}

DAAVM_INLINE std::vector<std::optional<std::int64_t>> Table::counts(
    int column, std::vector<Warning>& notices) const {
  // The readings are the two decimal marks. One holds if it makes every cell whole.
  struct Reading {
    char decimal;
    std::vector<std::optional<std::int64_t>> values{};
  };
  std::vector<Reading> readings;
  for (const char decimal : {'.', ','}) {
    Reading reading{decimal};
    for (std::size_t row = 0; row < rows(); ++row) {
      const auto value = parse_number(text(row, column), decimal);
      const bool whole = value && *value == std::floor(*value) && std::abs(*value) < 0x1p53;
      if (!whole && !missing(row, column)) break;
      reading.values.push_back(whole ? std::optional(static_cast<std::int64_t>(*value))
                                     : std::nullopt);
    }
    if (given_decimal_.value_or(decimal) == decimal) readings.push_back(std::move(reading));
  }
  const auto reach = [](const Reading& reading) { return reading.values.size(); };
  if (const std::size_t row = reach(std::ranges::max(readings, {}, reach)); row < rows()) {
    static_cast<void>(integer(row, column));
    fail(row, column, "does not have the decimal mark of the rows above it");
  }
  std::erase_if(readings, [&](const Reading& reading) { return reach(reading) < rows(); });
  if (readings.front().values == readings.back().values) return readings.front().values;

  // Only the likes of 1.000 are left. A program that pads to three decimals pads every cell.
  const auto differs = std::ranges::mismatch(readings[0].values, readings[1].values).in1;
  const auto row = static_cast<std::size_t>(differs - readings[0].values.begin());
  bool all_padded = true;
  for (std::size_t other = 0; other < rows(); ++other) {
    all_padded = all_padded &&
                 (missing(other, column) || readings[0].values[other] != readings[1].values[other]);
  }
  const bool first_is_larger = readings[0].values[row] > readings[1].values[row];
  const Reading& taken = readings[first_is_larger != all_padded ? 0 : 1];
  notices.push_back({"thousands_mark", place(file_, line(row)) + ": " +
                                           in_quotes(text(row, column)) + " is read as " +
                                           std::to_string(taken.values[row].value_or(0)) +
                                           "; if it is not, use " + option("decimal") +
                                           (taken.decimal == '.' ? " comma" : " point")});
  return taken.values;
}

DAAVM_INLINE Times Table::times(int column) const {
  Times times{.values = {}, .dates = rows() > 0 && looks_like_date(text(0, column))};
  const DateOrder order = times.dates ? find_date_order(column) : DateOrder::day_first;
  const WeekSystem weeks = times.dates ? find_week_system(column, times.notices) : WeekSystem::iso;
  for (std::size_t row = 0; row < rows(); ++row) {
    const std::string_view cell = text(row, column);
    const auto value = times.dates ? parse_date(cell, order, weeks) : try_number(row, column);
    if (!value && times.dates && cell.find_first_of("Ww") != cell.npos && cell.ends_with("53")) {
      fail(row, column,
           std::string("is a week that its year lacks among ") +
               (weeks == WeekSystem::iso ? "ISO" : "epidemiological") + " weeks; check " +
               option("weeks"));
    }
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

DAAVM_INLINE std::optional<int> Table::find_column(std::string_view name) const {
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

DAAVM_INLINE std::optional<int> Table::find_column(const ColumnQuery& query) const {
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
  fail_at_header("no column " + in_quotes(query.chosen) + " for " + mention_option(query.option) +
                 (has_header()
                      ? suggest_name(query.chosen, names_)
                      : "; with no header, give a number from 1 to " + std::to_string(columns())));
}

/// A column that has another of the query's usual names, if `found` has not the best of them.
inline std::optional<int> rival_column(const Table& table, const ColumnQuery& query, int found,
                                       const std::vector<int>& taken) {
  const auto is_called = [&](int column, const std::string& name) {
    return fold_name(table.names()[column]) == fold_name(name);
  };
  if (!query.chosen.empty() || is_called(found, query.names.front())) return std::nullopt;
  for (int column = 0; column < table.columns(); ++column) {
    if (std::ranges::count(taken, column) > 0) continue;
    for (const std::string& name : query.names) {
      if (is_called(column, name)) return column;
    }
  }
  return std::nullopt;
}

DAAVM_INLINE std::vector<int> Table::require_columns(const std::vector<ColumnQuery>& queries,
                                                     std::vector<int> taken,
                                                     std::vector<Warning>* notices) const {
  std::vector<std::optional<int>> found;
  for (const ColumnQuery& query : queries) {
    const std::optional<int> column = found.emplace_back(find_column(query));
    if (column && std::ranges::count(taken, *column) > 0) {
      fail_at_header(describe(*column) + " has another use; name another with " +
                     mention_option(query.option));
    }
    if (column) taken.push_back(*column);
  }
  std::vector<int> spare;
  for (int column = columns() - 1; column >= 0; --column) {
    if (std::ranges::count(taken, column) == 0) spare.push_back(column);
  }
  const auto unnamed = std::ranges::count_if(found, [](const auto& column) { return !column; });
  const bool by_position =
      has_header() ? std::ssize(spare) == unnamed : std::ssize(spare) >= unnamed;
  const bool in_doubt = has_header() || std::ssize(spare) > unnamed;
  std::vector<int> result;
  std::vector<std::string> guesses;
  for (std::size_t i = 0; i < queries.size(); ++i) {
    if (!found[i] && !by_position) fail_to_find(queries[i]);
    result.push_back(found[i] ? *found[i] : spare.back());
    if (found[i]) {
      const auto rival = notices ? rival_column(*this, queries[i], *found[i], taken) : std::nullopt;
      if (!rival) continue;
      notices->push_back({"columns_assumed", file_ + ": took " + describe(*found[i]) + " for " +
                                                 mention_option(queries[i].option) + ", and not " +
                                                 describe(*rival)});
      continue;
    }
    guesses.push_back(describe(spare.back()) + " for " + mention_option(queries[i].option));
    spare.pop_back();
  }
  if (notices != nullptr && in_doubt && !guesses.empty()) {
    notices->push_back(
        {"columns_assumed", file_ + ": by position alone, took " + join(guesses, " and ")});
  }
  return result;
}

DAAVM_INLINE std::string Table::describe(int column) const {
  if (column == row_names) return "the row names";
  return "column " + (has_header() ? in_quotes(names_[column]) : std::to_string(column + 1));
}

DAAVM_INLINE void Table::fail_to_find(const ColumnQuery& query) const {
  const std::string wanted =
      query.names.empty() ? mention_option(query.option) : in_quotes(query.names.front());
  if (!has_header()) {
    fail_at_header("too few columns to hold " + wanted + "; check " + option("separator"));
  }
  fail_at_header("no column " + wanted + " among " + list_names(names_) + "; name it with " +
                 mention_option(query.option));
}

DAAVM_INLINE std::optional<char> Table::find_decimal_mark() const {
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

DAAVM_INLINE DateOrder Table::find_date_order(int column) const {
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
  if (doubtful) fail(*doubtful, column, "reads two ways; use " + option("dates") + " dmy or mdy");
  return DateOrder::day_first;
}

DAAVM_INLINE WeekSystem Table::find_week_system(int column, std::vector<Warning>& notices) const {
  if (options_.weeks || text(0, column).find_first_of("Ww") == std::string_view::npos) {
    return options_.weeks.value_or(WeekSystem::iso);
  }
  // The better reading has every week named, and skips the fewest between them.
  const auto span = [&](WeekSystem system) {
    double first = std::numeric_limits<double>::infinity();
    double last = -first;
    for (std::size_t row = 0; row < rows(); ++row) {
      const auto day = parse_date(text(row, column), DateOrder::day_first, system);
      if (!day) return std::numeric_limits<double>::infinity();
      first = std::min(first, *day);
      last = std::max(last, *day);
    }
    return last - first;
  };
  const double iso = span(WeekSystem::iso);
  const double epidemiological = span(WeekSystem::epidemiological);
  if (iso != epidemiological) {
    notices.push_back({"week_system", file_ + ": the weeks are taken as " +
                                          (iso < epidemiological ? "ISO" : "epidemiological") +
                                          " weeks, which fit the turn of the year; " +
                                          option("weeks") + " iso or epi chooses"});
  }
  return iso <= epidemiological ? WeekSystem::iso : WeekSystem::epidemiological;
}

}  // namespace daavm::detail
