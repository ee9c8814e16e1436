#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "daavm/io/names.hpp"
#include "daavm/io/numbers.hpp"
#include "daavm/io/table_options.hpp"

// Dates as days since 1 January 1970.

namespace daavm::detail {

inline std::optional<double> civil_days(int year, int month, int day) {
  if (year < 1 || month < 1 || month > 12 || day < 1 || day > 31) return std::nullopt;
  const auto date = std::chrono::year{year} / month / day;
  if (!date.ok()) return std::nullopt;
  return static_cast<double>(std::chrono::sys_days{date}.time_since_epoch().count());
}

/// The first day of a week, if the year has that week. Week 1 holds 4 January in both systems.
inline std::optional<double> week_days(int year, int week, WeekSystem system) {
  const auto first_day = [system](int of) {
    const std::chrono::sys_days fourth{std::chrono::year{of} / 1 / 4};
    const auto start = system == WeekSystem::iso ? std::chrono::Monday : std::chrono::Sunday;
    return (fourth - (std::chrono::weekday{fourth} - start)).time_since_epoch().count();
  };
  const auto day = first_day(year) + 7 * (week - 1);
  if (week < 1 || day >= first_day(year + 1)) return std::nullopt;
  return static_cast<double>(day);
}

/// A number of up to four digits, or an English month's name, in a date.
struct DatePart {
  int value = 0;
  std::size_t digits = 0;  ///< 0 for a month's name.

  /// Two digits are read as POSIX reads them.
  [[nodiscard]] int year() const {
    if (digits == 2) return value + (value < 69 ? 2000 : 1900);
    return digits == 4 ? value : 0;
  }
};

inline std::optional<DatePart> parse_date_part(std::string_view word) {
  if (word.size() <= 4 && std::ranges::all_of(word, is_digit)) {
    return DatePart{static_cast<int>(parse_number(word).value_or(0)), word.size()};
  }
  constexpr std::array<std::string_view, 12> months{
      "january", "february", "march",     "april",   "may",      "june",
      "july",    "august",   "september", "october", "november", "december"};
  for (int month = 1; const std::string_view name : months) {
    if (word.size() >= 3 && name.starts_with(to_lower(word))) return DatePart{month, 0};
    ++month;
  }
  return std::nullopt;
}

/// A calendar day, a month (as its first day) or a week.
inline std::optional<double> parse_day(std::string_view text, DateOrder order, WeekSystem weeks) {
  const std::size_t week_mark = text.find_first_of("Ww");
  std::vector<DatePart> parts;
  for (std::size_t at = 0; at < text.size() && parts.size() < 4;) {
    const std::size_t end = std::min(text.find_first_of("-/., Ww", at), text.size());
    if (end > at) {
      const auto part = parse_date_part(text.substr(at, end - at));
      if (!part) return std::nullopt;
      parts.push_back(*part);
    }
    at = end + 1;
  }
  if (parts.size() != 2 && parts.size() != 3) return std::nullopt;
  const DatePart& first = parts[0];
  const DatePart& second = parts[1];
  if (week_mark != std::string_view::npos) {
    if (parts.size() != 2 || first.digits != 4) return std::nullopt;
    return week_days(first.value, second.value, weeks);
  }
  if (parts.size() == 2) {
    if (first.digits == 0) return civil_days(second.digits == 4 ? second.value : 0, first.value, 1);
    if (first.digits != 4 || text.find('-') == std::string_view::npos) return std::nullopt;
    return civil_days(first.value, second.value, 1);
  }
  if (first.digits == 4) return civil_days(first.value, second.value, parts[2].value);
  const bool month_first =
      first.digits == 0 || (second.digits != 0 && order == DateOrder::month_first);
  return month_first ? civil_days(parts[2].year(), first.value, second.value)
                     : civil_days(parts[2].year(), second.value, first.value);
}

/// A time such as `14:30`, `2:30:00 PM` or `14:30:00+01:00`, as a share of a day. The zone is left
/// out, so that daily counts stay whole days apart across a change of the clocks.
inline std::optional<double> parse_clock(std::string_view text) {
  const std::size_t end = std::min(text.find_first_not_of("0123456789:."), text.size());
  const std::string suffix = to_lower(trim(text.substr(end)));
  const bool twelve_hours = suffix == "am" || suffix == "pm";
  const bool zone = suffix == "z" || suffix == "utc" || suffix[0] == '+' || suffix[0] == '-';
  if (!suffix.empty() && !twelve_hours && !zone) return std::nullopt;
  double hours = 0;
  double unit = 1;
  for (std::size_t at = 0; at <= end; unit /= 60) {
    const std::size_t stop = std::min(text.find(':', at), end);
    const auto value = parse_number(text.substr(at, stop - at));
    if (!value || *value > (at == 0 ? 24 : 60)) return std::nullopt;
    hours += *value * unit;
    at = stop + 1;
  }
  if (twelve_hours) hours += (suffix == "pm" ? 12 : 0) - (hours >= 12 ? 12 : 0);
  return hours / 24;
}

/// A day, perhaps followed by a time. `order` matters only for the likes of 01/02/2024.
inline std::optional<double> parse_date(std::string_view text, DateOrder order,
                                        WeekSystem weeks = WeekSystem::iso) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) return parse_day(text, order, weeks);
  const std::size_t gap = text.find_last_of("T ", colon);
  if (gap == std::string_view::npos) return std::nullopt;
  const auto day = parse_day(text.substr(0, gap), order, weeks);
  const auto clock = parse_clock(text.substr(gap + 1));
  return day && clock ? std::optional(*day + *clock) : std::nullopt;
}

/// As 2024-02-05.
inline std::string date_text(double days) {
  const std::chrono::year_month_day date{
      std::chrono::sys_days{std::chrono::days{static_cast<int>(std::floor(days))}}};
  const auto padded = [](unsigned number) {
    return (number < 10 ? "-0" : "-") + std::to_string(number);
  };
  return std::to_string(static_cast<int>(date.year())) + padded(unsigned{date.month()}) +
         padded(unsigned{date.day()});
}

inline bool looks_like_date(std::string_view text) {
  return parse_date(text, DateOrder::day_first) ||
         parse_date(text, DateOrder::month_first, WeekSystem::epidemiological);
}

}  // namespace daavm::detail
