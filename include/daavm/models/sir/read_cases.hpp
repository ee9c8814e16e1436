#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "daavm/io/layout.hpp"
#include "daavm/io/table.hpp"
#include "daavm/models/sir/case_series.hpp"
#include "daavm/models/sir/time_axis.hpp"

namespace daavm {

struct CaseFileOptions {
  /// A name or a number from 1. With `none`, or a single column, the rows are consecutive times.
  std::string time_column{};
  std::string cases_column{};
  /// The model's time unit, in the time column's units, which are days for dates. If unset, it is
  /// 1 for numbers, and for dates their least spacing.
  std::optional<double> time_step{};
  TableOptions table{};
};

namespace detail {

inline const std::vector<std::string> time_column_names{"time",  "date", "week", "day",
                                                        "month", "t",    "year"};
inline const std::vector<std::string> cases_column_names{
    "cases", "count", "counts", "reports", "incidence", "prevalence", "infected", "new_cases"};

inline TableShape case_table_shape(const CaseFileOptions& options) {
  TableShape shape{.names = time_column_names, .positional = 2, .ordered = true};
  shape.names.insert(shape.names.end(), cases_column_names.begin(), cases_column_names.end());
  if (!options.cases_column.empty()) shape.positional = 0;
  return shape;
}

inline CaseSeries cases_from(const Table& table, const CaseFileOptions& options) {
  if (table.rows() == 0) throw InputError(table.file() + ": it has no rows of counts");
  const ColumnQuery time_query{"time_column", options.time_column, time_column_names};
  const ColumnQuery cases_query{"cases_column", options.cases_column, cases_column_names};
  std::optional<int> time_column;
  int cases_column = 0;
  if (options.time_column == "none" || (options.time_column.empty() && table.columns() == 1)) {
    cases_column = table.require_columns({cases_query}).front();
    if (options.cases_column.empty() &&
        table.find_column({"", "", time_column_names}) == cases_column) {
      table.fail(
          0, table.describe(cases_column) +
                 " holds times, and no column holds counts; if it does, use option `cases_column`");
    }
    // pandas writes a series with its times as the row names.
    if (options.time_column.empty() && table.has_row_names() &&
        is_number_or_date(table.text(0, Table::row_names))) {
      time_column = Table::row_names;
    }
  } else {
    const std::vector<int> columns = table.require_columns({time_query, cases_query});
    time_column = columns[0];
    cases_column = columns[1];
  }

  const TimeAxis axis{table, time_column, options.time_step};
  CaseSeries cases{.unit = axis.unit(), .notices = table.notices()};
  cases.notices.insert(cases.notices.end(), axis.notices().begin(), axis.notices().end());
  cases.counts.resize(axis.length());
  cases.times.resize(axis.length());
  cases.places.resize(axis.length());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::size_t t = axis.index(row);
    cases.times[t] =
        time_column ? std::string(table.text(row, *time_column)) : std::to_string(t + 1);
    cases.places[t] = place(table.file(), table.line(row));
    if (table.missing(row, cases_column)) continue;
    cases.counts[t] = table.integer(row, cases_column);
    if (cases.counts[t] < 0) {
      table.fail(row, cases_column, "is negative; write NA for a count that is unknown");
    }
  }
  for (std::size_t t = 0, known = 0; t < cases.times.size(); ++t) {
    if (!cases.times[t].empty()) {
      known = t;
    } else {
      cases.times[t] = axis.later(cases.times[known], t - known);
    }
  }

  const auto missing = std::ranges::count(cases.counts, std::optional<std::int64_t>{});
  if (missing == std::ssize(cases.counts)) table.fail(0, "every count is missing");
  if (missing > 0) {
    cases.notices.push_back({"missing_counts", table.file() + ": " + std::to_string(missing) +
                                                   " of " + std::to_string(cases.counts.size()) +
                                                   " times have no count, and carry no weight"});
  }
  return cases;
}

}  // namespace detail

/// Reads a table of times and counts. A time that is skipped, or whose count is NA or empty, gets
/// no count.
inline CaseSeries read_cases(const std::string& path, const CaseFileOptions& options = {}) {
  return detail::cases_from(
      detail::read_table(path, detail::case_table_shape(options), options.table), options);
}

}  // namespace daavm
