#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

#include "daavm/core/from_chars.hpp"
#include "daavm/io/names.hpp"

namespace daavm::detail {

/// Whether text opens with a failed formula's code, such as `#DIV/0!` or `#NAME?`.
inline bool starts_with_formula_error(std::string_view text) {
  if (!text.starts_with('#')) return false;
  const std::size_t end = text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0", 1);
  return end > 3 && end < text.size() && (text[end] == '!' || text[end] == '?');
}

/// Whether a cell is empty, or a missing value as R, pandas, Excel or a database writes it.
inline bool is_missing(std::string_view text) {
  constexpr std::array<std::string_view, 10> spellings{"NA",  "N/A",  "n/a",  "NaN",  "nan",
                                                       "NAN", "#N/A", "<NA>", "NULL", "null"};
  if (text.size() < 2) return text.empty();
  return std::ranges::find(spellings, text) != spellings.end() || starts_with_formula_error(text);
}

/// A finite number with a decimal point, whatever the locale.
inline std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  if (text.empty()) return std::nullopt;
  double value = 0;
  const auto [end, error] = double_from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value;
}

/// A number with this decimal mark, whose thousands may be grouped by the other mark or by spaces.
inline std::optional<double> parse_number(std::string_view text, char decimal) {
  const std::array<char, 3> group_marks{decimal == '.' ? ',' : '.', ' ', '\''};
  const std::size_t first_mark = text.find_first_of(group_marks.data(), 0, group_marks.size());
  std::string plain(text.substr(0, first_mark));
  if (first_mark != std::string_view::npos) {
    const std::string_view lead = std::string_view(plain).substr(plain.starts_with('-') ? 1 : 0);
    if (lead.empty() || lead.size() > 3 || lead[0] == '0' || !std::ranges::all_of(lead, is_digit)) {
      return std::nullopt;
    }
    const char mark = text[first_mark];
    text.remove_prefix(first_mark);
    while (text.size() >= 4 && text[0] == mark &&
           std::ranges::all_of(text.substr(1, 3), is_digit)) {
      plain += text.substr(1, 3);
      text.remove_prefix(4);
    }
    if (!text.empty() && text[0] != decimal) return std::nullopt;
    plain += text;
  }
  std::ranges::replace(plain, decimal, '.');
  return parse_number(plain);
}

/// Whether `text` is a number under either decimal mark.
inline bool looks_like_number(std::string_view text) {
  return parse_number(text) || parse_number(text, ',') || parse_number(text, '.');
}

}  // namespace daavm::detail
