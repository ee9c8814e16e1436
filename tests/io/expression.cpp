#include "daavm/io/expression.hpp"

#include <string>

#include "support/catch.hpp"

namespace daavm::test {
namespace {

using detail::Expression;
using detail::parse_expression;

std::string bracketed(const Expression& tree) {
  if (tree.kind == Expression::Kind::prefix)
    return "[" + tree.word + bracketed(tree.parts[0]) + "]";
  if (tree.kind == Expression::Kind::number) return tree.source;
  std::string text = tree.word;
  for (const Expression& part : tree.parts) {
    text += (&part == tree.parts.data() ? "[" : " ") + part.tag + bracketed(part);
  }
  return tree.parts.empty() ? text : text + "]";
}

}  // namespace

TEST_CASE("operators bind as in R") {
  const auto read = [](const std::string& text) { return bracketed(parse_expression(text)); };
  CHECK(read("y ~ a || b && !c == d + e * f %in% g:-h^i^2") ==
        "[y ~[a |[b &[![c ==[d +[e *[f %in%[g :[-[h ^[i ^2]]]]]]]]]]]]");
  CHECK(read("!a & b") == "[[!a] &b]");
  CHECK(read("-1:2 - 3 + (a - b)") == "[[[-1] :2] -3 +[a -b]]");
  CHECK(read("f(`a b` = ~x | y, 'z', w == 1)") == "f[a b[~[x |y]] z [w ==1]]");
  CHECK(bracketed(detail::right_hand_side(parse_expression("y ~ a + b"))) == "[a +b]");
}

TEST_CASE("each part of an expression, and each error, has its place") {
  const Expression sum = parse_expression(" a + # why\n (b * c) # so\n");
  CHECK(sum.parts[1].source == "(b * c)");
  CHECK(sum.parts[1].offset == 12);
  CHECK(sum.parts[1].parts[1].offset == 17);
  try {
    parse_expression("a + * b", "rate");
    FAIL("it was read");
  } catch (const detail::SyntaxError& error) {
    CHECK(error.offset() == 4);
    CHECK_THAT(error.what(), mentions("the rate at character 5"));
  }
  CHECK_THROWS_WITH(parse_expression(std::string(100, '!').append("a")), mentions("64 deep"));
}

}  // namespace daavm::test
