#pragma once

#include <cmath>
#include <string>
#include <string_view>
#include <vector>

#include "daavm/core/text.hpp"
#include "daavm/io/numbers.hpp"

namespace daavm::detail {

/// A user's text as a CSV cell. One that a spreadsheet would run as a formula gets an apostrophe
/// in front.
inline std::string csv_cell(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  const bool formula = first != std::string_view::npos && !parse_number(text) &&
                       std::string_view("=+-@").find(text[first]) != std::string_view::npos;
  // Bare, these would read back as a missing value, a comment or networkx's attributes.
  const bool misread = !text.empty() && (is_missing(text) || text.find_first_of("%{`") == 0);
  if (!formula && !misread && text.find_first_of(",;\"\t\r\n#") == std::string_view::npos) {
    return std::string(text);
  }
  std::string cell = formula ? "\"'" : "\"";
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  return cell + '"';
}

/// The shortest text that reads back as `value`; a whole number has no exponent.
inline std::string csv_number(double value) {
  if (std::isnan(value)) return "NaN";
  if (std::isinf(value)) return value > 0 ? "Inf" : "-Inf";
  const bool whole = value == std::floor(value) && std::abs(value) < 1e15;
  return whole ? std::to_string(static_cast<long long>(value)) : to_exact_text(value);
}

/// The names as a line of CSV, with its line end.
inline std::string csv_header(std::vector<std::string> names) {
  for (std::string& name : names) name = csv_cell(name);
  return join(names, ",") + '\n';
}

}  // namespace daavm::detail
