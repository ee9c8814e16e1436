#include "daavm/io/model_formula.hpp"

#include <cmath>
#include <string>
#include <vector>

#include "support/catch.hpp"

namespace daavm::test {
namespace {

using Names = std::vector<std::string>;

detail::FormulaData plots() {
  return {4,
          {{"x", {1, 2, 3, 4}},
           {"y", {2, 0, 2, 10}},
           {"soil", {}, {"sand", "Loam", "clay", "sand"}},
           {"depth", {1, 1, std::nan(""), 1}}}};
}

detail::Design design_of(const std::string& formula) {
  return detail::ModelFormula{formula, plots()}.design(plots());
}

}  // namespace

TEST_CASE("a model formula's columns have R's names, in R's order") {
  CHECK(design_of("~1").names.empty());
  CHECK(design_of("~ x:y + y+I( x ^ 2 )").names == Names{"y", "I(x^2)", "x:y"});
  CHECK(design_of("~x*soil").names ==
        Names{"x", "soilLoam", "soilsand", "x:soilLoam", "x:soilsand"});
  CHECK(design_of("~x:soil").names == Names{"x:soilclay", "x:soilLoam", "x:soilsand"});
  CHECK(design_of("~soil - 1").names == Names{"soilclay", "soilLoam", "soilsand"});
  CHECK(design_of("~(x + y)^2 - y").names == Names{"x", "x:y"});
  CHECK(design_of("~factor(y) + I(x>2)").names ==
        Names{"factor(y)2", "factor(y)10", "I(x > 2)TRUE"});
  CHECK(design_of("~I((x-1)/2*(y+1))").names == Names{"I((x - 1)/2 * (y + 1))"});
  CHECK(design_of("~polynom(x, y, 2)").names == Names{"x", "y", "I(x^2)", "I(x * y)", "I(y^2)"});
}

TEST_CASE("a model formula gives its columns' values and its offset") {
  const detail::Design design =
      design_of("~ I(-x^2 + y/2) + I(soil == 'sand') + x:factor(y) + offset(log(x)) + offset(y)");
  const std::vector<std::vector<double>> rows{
      {0, 1, 0, 1, 0}, {-4, 0, 2, 0, 0}, {-8, 0, 0, 3, 0}, {-11, 1, 0, 0, 4}};
  REQUIRE(design.values.cols() == 5);
  for (Index i = 0; i < 4; ++i) {
    for (Index k = 0; k < 5; ++k) CHECK(design.values(i, k) == rows[i][k]);
  }
  CHECK(design.offset[3] == std::log(4.0) + 10);
}

TEST_CASE("a model formula's faults are named") {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"~soyl", "did you mean 'soil'?"},
      {"~lgo(x)", "did you mean 'log'?"},
      {"~depth", "row 3: 'depth' is NA"},
      {"~log(y)", "row 2: 'log(y)' is not finite"},
      {"~x^2", "write 'I(x^2)'"},
      {"~x/100", "write 'I(x/100)'"},
      {"~log(soil)", "'soil' holds text"},
      {"~I(soil == 'sant')", "did you mean 'sand'?"},
      {"~I(x > 9)", "must have 2 to 256 levels, but has 1"},
      {"~x:offset(y)", "'offset' cannot stand here"}};
  for (const auto& [formula, message] : faults) {
    CHECK_THROWS_WITH(design_of(formula), mentions(message));
  }
}

}  // namespace daavm::test
