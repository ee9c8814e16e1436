#pragma once

#include <algorithm>
#include <sstream>
#include <string>

#include "support/catch.hpp"

namespace released {

/// Checks that two texts of draws.csv have one header and, but for rounding, the same numbers.
/// `expected` may leave out the first draws: the column .draw still fixes how many there are.
inline void check_same_draws(const std::string& found, const std::string& expected) {
  std::istringstream ours{found};
  std::istringstream theirs{expected};
  std::string our_line;
  std::string their_line;
  std::getline(ours, our_line);
  std::getline(theirs, their_line);
  REQUIRE(our_line == their_line);
  const auto left_out = std::ranges::count(found, '\n') - std::ranges::count(expected, '\n');
  for (int line = 0; line < left_out; ++line) std::getline(ours, our_line);
  while (std::getline(theirs, their_line)) {
    REQUIRE(std::getline(ours, our_line));
    std::istringstream our_cells{our_line};
    std::istringstream their_cells{their_line};
    for (std::string our, their; std::getline(their_cells, their, ',');) {
      REQUIRE(std::getline(our_cells, our, ','));
      REQUIRE_THAT(std::stod(our), daavm::test::WithinRel(std::stod(their), 1e-9));
    }
  }
}

}  // namespace released
