#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "daavm/core/text.hpp"
#include "daavm/io/column_notices.hpp"
#include "daavm/io/dates.hpp"
#include "daavm/io/layout.hpp"
#include "daavm/io/table_builder.hpp"
#include "daavm/models/sir/case_file_options.hpp"
#include "daavm/models/sir/case_series.hpp"
#include "daavm/models/sir/time_axis.hpp"

// A table of one case a row, as counts.

namespace daavm::detail {

/// The column that names the cases, if there is one.
inline std::optional<int> case_id_column(const Table& table) {
  return table.find_column({"", "", {"case_id", "patient_id", "id"}});
}

/// Whether a table with no column that is named as counts lists cases: it has dates, ids and no
/// other numbers, or its times repeat, and it has dates and no numbers or a column names the cases
/// or their onset.
inline bool lists_cases(const Table& table, int times) {
  const std::optional<int> ids = case_id_column(table);
  std::set<std::string_view> seen;
  std::size_t given = 0;
  bool has_numbers = false;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (!table.missing(row, times)) {
      seen.insert(table.text(row, times));
      ++given;
    }
    for (int column = 0; column < table.columns() && !has_numbers; ++column) {
      has_numbers = column != times && column != ids && looks_like_number(table.text(row, column));
    }
  }
  const bool has_only_dates = given > 0 && !has_numbers && looks_like_date(*seen.begin());
  if (seen.size() == given) return ids && has_only_dates;
  return has_only_dates || ids || std::ranges::any_of(table.names(), [](const std::string& name) {
           return fold_name(name).find("onset") != std::string::npos;
         });
}

/// What suggests that a row is not one case: a column of counts, or an id that repeats.
inline void notice_rows_as_cases(const Table& table, std::optional<int> counts,
                                 std::vector<Warning>& notices) {
  if (counts && ColumnSketch{table, *counts}.values.size() > 1) {
    notices.push_back(unused_column_notice(table, *counts, {table, *counts},
                                           "if it holds the counts, drop option `line_list`"));
  }
  const std::optional<int> ids = case_id_column(table);
  if (!ids) return;
  // Ids mostly rise, which shows at far less cost than a set that none repeats.
  const auto rank = [&](std::size_t row) {
    return std::pair{table.text(row, *ids).size(), table.text(row, *ids)};
  };
  std::size_t rising = 1;
  while (rising < table.rows() && rank(rising - 1) < rank(rising)) ++rising;
  std::unordered_set<std::string_view> seen;
  for (std::size_t row = 0; rising < table.rows() && row < table.rows(); ++row) {
    if (table.missing(row, *ids) || seen.insert(table.text(row, *ids)).second) continue;
    notices.push_back({"repeated_cases", place(table.file(), table.line(row)) + ": " +
                                             in_quotes(table.text(row, *ids)) +
                                             " is the id of an earlier case too, and both count"});
    return;
  }
}

/// Counts the rows in each time unit from the first case on. A unit with no row has no cases.
inline CaseSeries tally_cases(const Table& table, int column, const CaseFileOptions& options,
                              std::vector<Warning> notices) {
  // Each spelling of a time is read once, on the line where it first stands.
  ParsedTable distinct =
      start_table(table.file(), {table.has_header() ? table.names()[column] : "time"});
  std::unordered_map<std::string_view, std::size_t> positions;
  std::vector<std::int64_t> rows;
  std::size_t undated = 0;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (table.missing(row, column)) {
      ++undated;
      continue;
    }
    const auto [entry, is_new] = positions.emplace(table.text(row, column), rows.size());
    if (is_new) {
      add_row(distinct, table.line(row), {entry->first}, max_table_cells, "times");
      rows.push_back(0);
    }
    ++rows[entry->second];
  }
  if (rows.empty()) table.fail(0, "no case has a time in " + table.describe(column));
  const Table spellings{std::move(distinct), options.table};
  Times times = spellings.times(0);
  notices.insert(notices.end(), times.notices.begin(), times.notices.end());
  if (!times.dates) times = packed_days(times.values).value_or(times);

  const double first = std::floor(std::ranges::min(times.values));
  std::int64_t spacing = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double later = std::floor(times.values[i] - first);
    if (!(later < max_case_times * options.time_step.value_or(1)) || later > 1e15) {
      spellings.fail(
          i, 0,
          "lies 1e6 time units or more after the first case; check it and option `time_step`");
    }
    spacing = std::gcd(spacing, static_cast<std::int64_t>(later));
  }
  const std::string_view sample = spellings.text(0, 0);
  const bool names_no_day = times.dates && !parse_number(sample) && sample.size() <= 8 &&
                            std::ranges::count_if(sample, [](char c) {
                              return c == '-' || c == '/' || c == '.' || c == ' ';
                            }) < 2;
  const bool weekly = times.dates && spacing % 7 == 0 &&
                      (rows.size() > 3 || sample.find_first_of("Ww") != sample.npos);
  if (names_no_day && !weekly) {
    spellings.fail(0, 0,
                   "is a month, and months are of unequal length; count the cases in each, and "
                   "give those counts");
  }
  const double step = options.time_step.value_or(weekly ? 7 : 1);

  CaseSeries cases{.unit = to_text(step) + (!times.dates ? ""
                                            : step == 1  ? " day"
                                                         : " days"),
                   .spans = true};
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const auto t = static_cast<std::size_t>((times.values[i] - first) / step + 1e-9);
    if (t >= max_case_times)
      spellings.fail(i, 0,
                     "lies 1e6 time units or more after the first case; check option `time_step`");
    if (t >= cases.counts.size()) cases.counts.resize(t + 1, 0);
    cases.counts[t] = cases.counts[t].value_or(0) + rows[i];
  }
  for (std::size_t t = 0; t < cases.counts.size(); ++t) {
    const double start = first + static_cast<double>(t) * step;
    cases.times.push_back(times.dates ? date_text(start) : to_text(start, 12));
  }
  notices.push_back({"line_list", table.file() + ": each row is taken as one case, counted by " +
                                      table.describe(column) + " in units of " + cases.unit +
                                      " from " + cases.times.front() + " to " + cases.times.back() +
                                      "; option `time_column` and option `time_step` set others"});
  if (undated > 0) {
    notices.push_back({"undated_cases", table.file() + ": " + std::to_string(undated) + " of the " +
                                            std::to_string(table.rows()) +
                                            " cases have no time, and are left out"});
  }
  cases.notices = std::move(notices);
  return cases;
}

}  // namespace daavm::detail
