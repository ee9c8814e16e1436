#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/io/layout.hpp"
#include "daavm/models/sir/count_checks.hpp"
#include "daavm/models/sir/line_list.hpp"
#include "daavm/models/sir/read_cases.hpp"
#include "daavm/models/sir/time_axis.hpp"

namespace daavm {

namespace detail {

DAAVM_INLINE TableShape case_table_shape(const CaseFileOptions& options) {
  TableShape shape{.names = time_column_names, .positional = 2, .ordered = true};
  shape.names.insert(shape.names.end(), cases_column_names.begin(), cases_column_names.end());
  if (!options.cases_column.empty() || options.line_list) shape.positional = 0;
  return shape;
}

DAAVM_INLINE std::optional<int> evident_times(const Table& table, const CaseFileOptions& options) {
  if (const auto named = table.find_column({"time_column", options.time_column, time_column_names}))
    return named;
  std::vector<int> dated;
  for (int column = table.has_row_names() ? Table::row_names : 0; column < table.columns();
       ++column) {
    std::size_t row = 0;
    while (row + 1 < table.rows() && table.missing(row, column)) ++row;
    if (looks_like_date(table.text(row, column))) dated.push_back(column);
  }
  return dated.size() == 1 ? std::optional(dated[0]) : std::nullopt;
}

struct CaseColumns {
  std::optional<int> times{};
  std::optional<int> counts{};  ///< Empty if a row is a case.
};

inline CaseColumns case_columns(const Table& table, const CaseFileOptions& options,
                                std::vector<Warning>& notices) {
  const ColumnQuery time_query{"time_column", options.time_column, time_column_names};
  const ColumnQuery cases_query{"cases_column", options.cases_column, cases_column_names};
  const bool has_times = options.time_column != "none";
  const std::optional<int> times = has_times ? evident_times(table, options) : std::nullopt;
  if (options.line_list) {
    if (!has_times || options.cumulative || !options.cases_column.empty()) {
      throw InputError(
          "with option `line_list` a row is one case at its time, so drop option `cumulative`, "
          "option `cases_column` and option `time_column` none");
    }
    return {times >= 0 ? *times : table.require_columns({time_query}, {}, &notices).front()};
  }
  if (times >= 0 && !options.cumulative && !table.find_column(cases_query) &&
      lists_cases(table, *times))
    return {times};
  if (!has_times || (options.time_column.empty() && table.columns() == 1)) {
    const int counts =
        table.require_columns({cases_query}, {}, table.columns() > 1 ? &notices : nullptr).front();
    if (options.cases_column.empty() &&
        (times == counts || table.find_column({"", "", time_column_names}) == counts)) {
      table.fail(0, table.describe(counts) +
                        " holds times, and no column holds counts; if it does, use option "
                        "`cases_column`, and if a row is one case, option `line_list`");
    }
    // pandas writes a series with its times as the row names.
    const bool indexed =
        has_times && table.has_row_names() && is_number_or_date(table.text(0, Table::row_names));
    return {indexed ? std::optional(Table::row_names) : std::nullopt, counts};
  }
  if (times) return {times, table.require_columns({cases_query}, {*times}, &notices).front()};
  if (!table.has_header() && options.cases_column.empty() && table.rows() < 3 &&
      table.columns() > 2 * static_cast<int>(table.rows())) {
    table.fail(0, "the counts seem to run along a row; give each time a row of its own");
  }
  const std::vector<int> columns = table.require_columns({time_query, cases_query}, {}, &notices);
  if (const std::string_view first = table.text(0, columns[0]);
      table.has_header() && !is_number_or_date(first)) {
    table.fail(0, columns[0],
               "is neither a number nor a date; if no column holds the times, use option "
               "`time_column` none");
  }
  return {columns[0], columns[1]};
}

/// Turns running totals into the new cases since the total before.
inline void difference_totals(CaseSeries& cases) {
  std::int64_t before = 0;
  for (std::size_t t = 0; std::optional<std::int64_t> & count : cases.counts) {
    if (count && *count < before) {
      throw InputError(
          cases.places[t] + ": the running total falls from " + std::to_string(before) + " to " +
          std::to_string(*count) +
          "; mend it or write NA, or if these are no totals, drop option `cumulative`");
    }
    if (count) count = *count - std::exchange(before, *count);
    ++t;
  }
}

/// The file does not say where the first count's span starts. If the later spans repeat in ones or
/// twos, and most are long, it is taken to fit them. Numbered times do not start before 1.
inline void open_first_span(CaseSeries& cases, const TimeAxis& axis, const std::string& file) {
  const std::vector<std::size_t> spans = count_spans(cases);
  if (!cases.counts.front() || spans.size() < 3 || std::min(spans[1], spans[2]) == 1) return;
  auto earlier = static_cast<double>(spans[2] - 1);
  if (const std::optional<double> first = axis.first_number())
    earlier = std::clamp(std::ceil(*first) - 1, 0.0, earlier);
  const std::string name = cases.times.front();
  const auto added = static_cast<std::size_t>(earlier);
  cases.counts.insert(cases.counts.begin(), added, std::nullopt);
  cases.places.insert(cases.places.begin(), added, "");
  cases.times.insert(cases.times.begin(), added, "");
  for (std::size_t t = 0; t < added; ++t)
    cases.times[t] = axis.later(name, static_cast<double>(t) - earlier);
  cases.notices.push_back(
      {"first_span", file + ": the first count is taken to cover " + std::to_string(added + 1) +
                         " time units, and the epidemic to start before them; to set that, start "
                         "the file with a row of NA at the span's first time"});
}

DAAVM_INLINE CaseSeries cases_from(const Table& table, const CaseFileOptions& options) {
  if (table.rows() == 0) throw InputError(table.file() + ": it has no rows of counts");
  check_time_step(options.time_step);
  std::vector<Warning> notices = table.notices();
  const auto [times, counted] = case_columns(table, options, notices);
  if (!counted) {
    notice_rows_as_cases(table, table.find_column({"", "", cases_column_names}), notices);
    return tally_cases(table, times.value_or(0), options, std::move(notices));
  }

  const bool spans = options.spans || options.cumulative;
  const TimeAxis axis{table, times, options.time_step, spans};
  CaseSeries cases{.unit = axis.unit(), .notices = std::move(notices), .spans = spans};
  cases.notices.insert(cases.notices.end(), axis.notices().begin(), axis.notices().end());
  cases.counts.resize(axis.length());
  cases.times.resize(axis.length());
  cases.places.resize(axis.length());
  const std::vector<std::optional<std::int64_t>> counts = table.counts(*counted, cases.notices);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::size_t t = axis.index(row);
    cases.times[t] = times ? std::string(table.text(row, *times)) : std::to_string(t + 1);
    cases.places[t] = place(table.file(), table.line(row));
    cases.counts[t] = counts[row];
    if (counts[row].value_or(0) < 0) {
      table.fail(row, *counted, "is negative; write NA for a count that is unknown");
    }
  }
  for (std::size_t t = 0, known = 0; t < cases.times.size(); ++t) {
    if (!cases.times[t].empty()) {
      known = t;
    } else {
      cases.times[t] = axis.later(cases.times[known], static_cast<double>(t - known));
    }
  }

  const auto missing =
      std::ranges::count_if(cases.counts, [](const auto& count) { return !count; });
  if (missing == std::ssize(cases.counts)) table.fail(0, "every count is missing");
  const std::string heading = table.has_header() ? fold_name(table.names()[*counted]) : "";
  if (options.cumulative) {
    difference_totals(cases);
  } else if (heading.find("cum") != std::string::npos) {
    cases.notices.push_back(running_totals_notice(table.file() + ": by its name, " +
                                                  table.describe(*counted) + " holds"));
  }
  if (spans) {
    open_first_span(cases, axis, table.file());
  } else if (missing > 0) {
    cases.notices.push_back({"missing_counts", table.file() + ": " + std::to_string(missing) +
                                                   " of " + std::to_string(cases.counts.size()) +
                                                   " times have no count, and carry no weight"});
  }
  return cases;
}

}  // namespace detail

DAAVM_INLINE CaseSeries read_cases(const std::string& path, const CaseFileOptions& options) {
  return detail::cases_from(
      detail::read_table(path, detail::case_table_shape(options), options.table), options);
}

}  // namespace daavm
