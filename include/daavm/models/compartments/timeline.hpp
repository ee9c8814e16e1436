#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <string>
#include <vector>

#include "daavm/core/text.hpp"
#include "daavm/io/names.hpp"
#include "daavm/io/numbers.hpp"
#include "daavm/models/compartments/system.hpp"
#include "daavm/models/compartments/time_series.hpp"
#include "daavm/models/sir/case_series.hpp"

// A series' rows as a model steps through them, and the checks of what they hold.

namespace daavm::detail::compartments {

/// Where the span of a row begins.
inline double time_before(const TimeSeries& series, Index row) {
  return row == 0 ? series.times[0] - 1 : series.times[row - 1];
}

inline Index substeps_before(const TimeSeries& series, Index row, int substeps) {
  return std::llround((series.times[row] - time_before(series, row)) * substeps);
}

inline bool observes(const System& system, const TimeSeries& series, Index row) {
  return std::ranges::any_of(system.observations, [&](const Observation& seen) {
    return !std::isnan(series.columns[seen.column].values[row]);
  });
}

/// -1 if no row observes anything.
inline Index last_observed(const System& system, const TimeSeries& series) {
  Index row = std::ssize(series.times) - 1;
  while (row >= 0 && !observes(system, series, row)) --row;
  return row;
}

/// `time 2024-03-01 (cases.csv, line 7)`
inline std::string row_text(const TimeSeries& series, Index row) {
  const bool has_place = row < std::ssize(series.places) && !series.places[row].empty();
  return "time " + series.labels[row] + (has_place ? " (" + series.places[row] + ")" : "");
}

[[noreturn]] inline void refuse_value(const System& system, const Checked& check, double value,
                                      double time, const Vector& theta) {
  std::vector<std::string> values;
  for (Index j = 0; j < theta.size(); ++j)
    values.push_back(system.parameters[j] + "=" + to_text(theta[j], 9));
  throw InputError(check.what + " is " +
                   (std::isnan(value) ? "NaN" : to_text(value * check.shown_scale)) + " at time " +
                   to_text(time, 9) + ", with theta " + join(values, ",") + "; it must be " +
                   check.range.text);
}

/// Fills in the times and labels, and refuses times that cannot be stepped to.
inline void settle_times(TimeSeries& series, int substeps) {
  if (series.times.empty() && !series.columns.empty()) {
    series.times.resize(series.columns[0].values.size());
    std::iota(series.times.begin(), series.times.end(), 1.0);
  }
  const std::vector<double>& times = series.times;
  if (times.empty() || !(times.back() - times[0] < max_case_times)) {
    throw InputError("a series must have a row, and span under 1e6 time units");
  }
  for (const TimeSeries::Column& column : series.columns) {
    if (column.values.size() == times.size()) continue;
    throw InputError("the column " + in_quotes(column.name) + " has " +
                     std::to_string(column.values.size()) + " values, for " +
                     std::to_string(times.size()) + " times");
  }
  while (series.labels.size() < times.size())
    series.labels.push_back(to_text(times[series.labels.size()], 12));
  series.labels.resize(times.size());
  if (series.unit.empty()) series.unit = "1";
  constexpr double slack = 1e-3;
  for (Index row = 0; row < std::ssize(times); ++row) {
    const double steps = (times[row] - time_before(series, row)) * substeps;
    if (steps > 0.5 && std::abs(steps - std::round(steps)) < slack) continue;
    throw InputError(row_text(series, row) + " is not a whole number of substeps after the time " +
                     "before it; sort the rows, or change option `substeps`");
  }
}

inline void check_values(const System& system, const TimeSeries& series) {
  const auto require = [&](std::size_t column, const Range& range, bool may_lack) {
    for (Index row = 0; const double value : series.columns[column].values) {
      if (!range.contains(value) && !(may_lack && std::isnan(value))) {
        throw InputError(in_quotes(series.columns[column].name) + " at " + row_text(series, row) +
                         (std::isnan(value)
                              ? " is missing, and a covariate needs a value in each row"
                              : " is " + to_text(value) + ", and must be " + range.text));
      }
      ++row;
    }
  };
  for (const Observation& seen : system.observations) {
    require(seen.column, seen.law == Observation::Law::normal ? any_finite : head_count, true);
  }
  for (const std::size_t column : system.covariates) require(column, any_finite, false);
}

/// The series with more rows at its last spacing, which observe nothing and keep the last
/// covariates.
inline TimeSeries extended(TimeSeries series, const System& system, int more) {
  const Index last = std::ssize(series.times) - 1;
  const double gap = series.times[last] - time_before(series, last);
  if (more < 0 || more * std::max(gap, 1.0) > max_case_times) {
    throw InputError("option `forecast` must be 0 or more, and reach at most 1e6 time units ahead");
  }
  const auto label = parse_number(series.labels[last]);
  const auto earlier = last > 0 ? parse_number(series.labels[last - 1]) : std::nullopt;
  const bool counts_on = label && earlier && parse_number(series.unit);
  for (int ahead = 1; ahead <= more; ++ahead) {
    series.times.push_back(series.times[last] + ahead * gap);
    series.labels.push_back(counts_on ? to_text(*label + ahead * (*label - *earlier), 12)
                                      : series.labels[last] + " +" + to_text(ahead * gap));
  }
  for (std::size_t i = 0; i < series.columns.size(); ++i) {
    std::vector<double>& values = series.columns[i].values;
    const double held = std::ranges::count(system.covariates, i) > 0 ? values.back() : not_a_number;
    values.resize(series.times.size(), held);
  }
  return series;
}

}  // namespace daavm::detail::compartments
