#pragma once

#include "daavm/models/ergm/formula.hpp"
#include "fuzz/parser_check.hpp"

namespace daavm::test {

/// Parses a formula and makes its terms for a small network.
inline void parse_formula(std::string_view bytes) {
  Network network{5, {{0, 1}, {1, 2}, {0, 2}, {2, 3}}, false};
  network.set_attribute("age", std::vector<double>{7, 8, 8, 9, 7});
  network.set_attribute("sex", std::vector<std::string>{"F", "M", "F", "F", "M"});
  const detail::ergm::BoundFormula bound{Formula{bytes}, network};
  expect(std::ssize(bound.free) + std::ssize(bound.offsets) == bound.terms.size(),
         "each statistic is free or an offset");
}

inline std::vector<std::string> formula_samples() {
  return {"edges + gwesp(0.25, fixed=TRUE)", "net ~ edges + kstar(2:3) + degree(c(0, 2))",
          "nodematch('sex', diff = T) + nodefactor(\"age\", levels = -1)",
          "offset(edges) + (triangle + absdiff('age', pow = 2)) + nodemix('sex')"};
}

inline constexpr ParserCheck formula_check{formula_samples, parse_formula};

}  // namespace daavm::test
