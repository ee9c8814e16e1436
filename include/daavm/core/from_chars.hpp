#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <string>
#include <string_view>
#include <system_error>

// `std::from_chars` of a double, which libc++ lacks before LLVM 20.

namespace daavm::detail {

/// Removes `word`, which is in lower case, if `text` opens with it in any case.
inline bool take_word(std::string_view& text, std::string_view word) {
  const auto same = [](char lower, char given) {
    return given == lower || (lower >= 'a' && given == lower - 'a' + 'A');
  };
  if (text.size() < word.size() || !std::equal(word.begin(), word.end(), text.begin(), same)) {
    return false;
  }
  text.remove_prefix(word.size());
  return true;
}

/// Removes and returns the run of `allowed` characters that `text` opens with.
inline std::string_view take_run(std::string_view& text, std::string_view allowed = "0123456789") {
  const std::string_view run = text.substr(0, text.find_first_not_of(allowed));
  text.remove_prefix(run.size());
  return run;
}

/// Removes an exponent such as `e-7`. Without one, it gives 0 and removes nothing.
inline std::int64_t take_exponent(std::string_view& text) {
  constexpr std::int64_t beyond_any_text = 1'000'000'000'000'000;
  std::string_view rest = text;
  if (!take_word(rest, "e")) return 0;
  const bool negative = !take_word(rest, "+") && take_word(rest, "-");
  std::int64_t size = 0;
  for (const char digit : take_run(rest)) {
    size = std::min(10 * size + (digit - '0'), beyond_any_text);
    text = rest;
  }
  return negative ? -size : size;
}

/// The grammar and the results of `std::from_chars`. `strtod` does the rounding, and is given no
/// decimal point, since that is the one part of a number that depends on the locale.
inline std::from_chars_result double_from_strtod(const char* first, const char* last,
                                                 double& value) {
  std::string_view rest(first, static_cast<std::size_t>(last - first));
  const double sign = take_word(rest, "-") ? -1 : 1;
  const auto found = [&](double size) {
    value = std::copysign(size, sign);
    return std::from_chars_result{last - rest.size(), std::errc{}};
  };
  if (take_word(rest, "infinity") || take_word(rest, "inf")) {
    return found(std::numeric_limits<double>::infinity());
  }
  if (take_word(rest, "nan")) {
    if (std::string_view tag = rest; take_word(tag, "(")) {
      take_run(tag, "0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
      if (take_word(tag, ")")) rest = tag;
    }
    return found(std::numeric_limits<double>::quiet_NaN());
  }

  std::string digits(take_run(rest));
  const std::string_view fraction = take_word(rest, ".") ? take_run(rest) : std::string_view{};
  digits += fraction;
  if (digits.empty()) return {first, std::errc::invalid_argument};
  const std::int64_t exponent = take_exponent(rest) - std::ssize(fraction);
  if (digits.find_first_not_of('0') == std::string::npos) return found(0);
  digits.append("e").append(std::to_string(exponent));
  const double size = std::strtod(digits.c_str(), nullptr);
  if (size == 0 || std::isinf(size)) return {last - rest.size(), std::errc::result_out_of_range};
  return found(size);
}

/// Use this, and never `std::from_chars`, to read a double.
inline std::from_chars_result double_from_chars(const char* first, const char* last,
                                                double& value) {
#ifdef __cpp_lib_to_chars
  return std::from_chars(first, last, value);
#else
  return double_from_strtod(first, last, value);
#endif
}

}  // namespace daavm::detail
