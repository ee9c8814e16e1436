#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <numeric>

#include "daavm/core/compiled.hpp"
#include "daavm/core/text.hpp"
#include "daavm/io/dates.hpp"
#include "daavm/models/sir/time_axis.hpp"

namespace daavm::detail {

DAAVM_INLINE void check_time_step(std::optional<double> step) {
  if (step && !(*step > 0 && std::isfinite(*step))) {
    throw InputError("option `time_step` must be positive");
  }
}

DAAVM_INLINE std::optional<Times> packed_days(const std::vector<double>& numbers) {
  Times days{.values = {}, .dates = true};
  for (const double number : numbers) {
    if (number <= 1500'00'00 || number >= 2200'00'00 || number != std::floor(number))
      return std::nullopt;
    const auto digits = static_cast<int>(number);
    const auto day = civil_days(digits / 10'000, digits / 100 % 100, digits % 100);
    if (!day) return std::nullopt;
    days.values.push_back(*day);
  }
  return days;
}

DAAVM_INLINE TimeAxis::TimeAxis(const Table& table, std::optional<int> column,
                                std::optional<double> step, bool spans)
    : table_(table),
      column_(column.value_or(0)),
      order_(table.rows()),
      index_(table.rows()),
      spans_(spans) {
  check_time_step(step);
  std::iota(order_.begin(), order_.end(), 0);
  times_ = column ? table.times(*column) : Times{{order_.begin(), order_.end()}};
  notices_ = times_.notices;
  if (column && !step && !times_.dates) read_packed_dates();
  sort_rows();
  if (step && column) {
    step_ = *step;
  } else if (times_.dates) {
    choose_date_step();
  } else if (!spans) {
    note_wide_spacing();
  }
  place_rows();
}

DAAVM_INLINE std::string TimeAxis::unit() const {
  if (!times_.dates) return to_text(step_);
  return to_text(step_) + (monthly_ ? " month" : " day") + (step_ == 1 ? "" : "s");
}

DAAVM_INLINE std::string TimeAxis::later(const std::string& name, double steps) const {
  const std::optional<double> number = times_.dates ? std::nullopt : parse_number(name);
  return number ? to_text(*number + steps * step_, 12)
                : name + (steps < 0 ? " " : " +") + to_text(steps, 12);
}

DAAVM_INLINE double TimeAxis::least_gap() const {
  double least = order_.size() > 1 ? gap(1) : 1;
  for (std::size_t i = 2; i < order_.size(); ++i) least = std::min(least, gap(i));
  return least;
}

/// Reads 20240131 as a date. 202405 could be a week or a month, which matters across years.
DAAVM_INLINE void TimeAxis::read_packed_dates() {
  const auto all_between = [&](double low, double high) {
    return std::ranges::all_of(times_.values, [&](double value) {
      return value > low && value < high && value == std::floor(value);
    });
  };
  if (all_between(1500'00, 2200'00) && std::ranges::all_of(times_.values, [](double value) {
        return std::fmod(value, 100) >= 1 && std::fmod(value, 100) <= 53;
      })) {
    for (std::size_t row = 1; row < table_.rows(); ++row) {
      if (std::floor(times_.values[row] / 100) == std::floor(times_.values[0] / 100)) continue;
      table_.fail(row, column_,
                  "looks like a year with a week or a month; write it like 2024-W05 or 2024-05, "
                  "or use option `time_column` none if no row is skipped, or option `time_step` "
                  "1 for numbers");
    }
  }
  times_ = packed_days(times_.values).value_or(times_);
  // A spreadsheet that lost a date's format shows its days since 1900, here from 1954 to 2119.
  constexpr double serial_of_1970 = 25'569;
  if (!times_.dates && all_between(20'000, 80'000) &&
      to_lower(table_.describe(column_)).find("date") != std::string::npos) {
    for (double& value : times_.values) value -= serial_of_1970;
    times_.dates = true;
  }
}

/// Dates may come in any order. Numbers may only rise or fall, since week numbers start again.
DAAVM_INLINE void TimeAxis::sort_rows() {
  const std::vector<double>& values = times_.values;
  if (times_.dates ||
      (values.size() > 2 && std::ranges::is_sorted(values, std::ranges::greater{}))) {
    std::ranges::stable_sort(order_, {}, [&](std::size_t row) { return values[row]; });
  }
  for (std::size_t i = 1; i < order_.size(); ++i) {
    if (gap(i) > 0) continue;
    const std::string other = "the time on line " + std::to_string(table_.line(order_[i - 1]));
    table_.fail(
        order_[i], column_,
        gap(i) == 0
            ? "repeats " + other +
                  "; each time needs one row, or if a row is one case, use option `line_list`"
            : "is before " + other +
                  "; sort the rows, or use option `time_column` none if they are "
                  "consecutive times");
  }
}

DAAVM_INLINE void TimeAxis::choose_date_step() {
  if (least_gap() >= 28) count_in_months();
  step_ = least_gap();
  // Spans of 3 and 4 days are made of single days.
  for (std::size_t i = 1; spans_ && i < order_.size() && step_ >= 1; ++i) {
    step_ = static_cast<double>(std::gcd(std::llround(step_), std::llround(gap(i))));
  }
  notices_.push_back({"time_unit", table_.file() + ": the time unit is " + unit() +
                                       (spans_ ? ", which divides every span"
                                               : ", the least spacing of the dates") +
                                       ", and the rates are per "
                                       "that unit; option `time_step` sets another, in days"});
}

/// If the dates share their day of the month, or all end a month.
DAAVM_INLINE void TimeAxis::count_in_months() {
  const auto civil = [](double days) {
    return std::chrono::year_month_day{
        std::chrono::sys_days{std::chrono::days{static_cast<int>(std::floor(days))}}};
  };
  const std::chrono::day first_day = civil(times_.values.front()).day();
  std::vector<double> months;
  for (const double days : times_.values) {
    const std::chrono::year_month_day date = civil(days);
    if (date.day() != first_day && civil(days + 1).month() == date.month()) return;
    months.push_back(12.0 * static_cast<int>(date.year()) + static_cast<unsigned>(date.month()));
  }
  times_.values = months;
  monthly_ = true;
}

DAAVM_INLINE void TimeAxis::note_wide_spacing() {
  if (least_gap() < 2) return;
  const std::string least = to_text(least_gap());
  notices_.push_back({"time_unit", table_.file() + ": the times are " + least +
                                       " or more apart, and those between are taken as missing; "
                                       "if each row covers that long, use option `time_step` " +
                                       least});
}

DAAVM_INLINE void TimeAxis::place_rows() {
  for (std::size_t i = 1; i < order_.size(); ++i) {
    const double steps = gap(i) / step_;
    const double whole = std::round(steps);
    // The slack allows for times such as decimal years, which are rounded.
    if (whole < 1 || std::abs(steps - whole) > 0.1) {
      table_.fail(
          order_[i], column_,
          "is not a whole number of time units (" + unit() +
              ") after the time before it; set the unit with option `time_step`" +
              (spans_ ? ""
                      : ", and if a count covers all the time since the last, use option `spans`"));
    }
    if (static_cast<double>(index_[order_[i - 1]]) + whole >= max_case_times) {
      table_.fail(order_[i], column_,
                  "lies 1e6 time units or more after the first time; set a longer unit with "
                  "option `time_step`");
    }
    index_[order_[i]] = index_[order_[i - 1]] + static_cast<std::size_t>(whole);
  }
}

}  // namespace daavm::detail
