#pragma once

#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "daavm/core/errors.hpp"
#include "daavm/io/numbers.hpp"

// Whether the points in a column of measurements may mark thousands, and not decimals.

namespace daavm::detail {

struct PointEvidence {
  bool are_decimal = false;             ///< One of them cannot mark thousands.
  std::optional<std::size_t> doubtful;  ///< If all can, the first row that has one.
  bool has_hundreds = false;            ///< A cell is like 850, and so near 1.200 as thousands.

  PointEvidence(std::size_t rows, const std::function<std::string_view(std::size_t)>& cell_at) {
    for (std::size_t row = 0; row < rows && !are_decimal; ++row) {
      const std::string_view cell = cell_at(row);
      const std::optional<double> number = parse_number(cell);
      if (!number) continue;
      if (cell.find('.') == cell.npos) {
        has_hundreds = has_hundreds || std::abs(*number) >= 100;
      } else {
        are_decimal = !parse_number(cell, ',');
        doubtful = are_decimal ? std::nullopt : std::optional(doubtful.value_or(row));
      }
    }
  }
};

inline Warning thousands_notice(const std::string& where, std::string_view cell,
                                const std::string& option) {
  return {"thousands_mark", where + ": the point in " + in_quotes(cell) +
                                " is read as a decimal mark; if it marks thousands, use " + option +
                                " comma"};
}

}  // namespace daavm::detail
