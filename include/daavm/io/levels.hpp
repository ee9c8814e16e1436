#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "daavm/io/collation.hpp"
#include "daavm/io/numbers.hpp"

namespace daavm::detail {

/// As R orders the levels of a column that it has read: as numbers if they all are.
inline void sort_levels(std::vector<std::string>& levels) {
  const bool are_numbers = std::ranges::all_of(
      levels, [](const std::string& level) { return parse_number(level).has_value(); });
  std::ranges::stable_sort(levels, [&](const std::string& a, const std::string& b) {
    return are_numbers ? parse_number(a) < parse_number(b) : collates_before(a, b);
  });
}

}  // namespace daavm::detail
