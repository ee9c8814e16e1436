#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/errors.hpp"
#include "daavm/core/text.hpp"
#include "daavm/io/expression.hpp"
#include "daavm/io/names.hpp"

// Wilkinson and Rogers' algebra of terms, as R has it.

namespace daavm::detail {

inline constexpr std::size_t max_formula_variables = 64;
inline constexpr std::size_t max_design_columns = 256;

/// An expression as R prints it, so that a term's name does not depend on the user's blanks.
inline std::string deparsed(const Expression& expression, bool is_whole = true) {
  using Kind = Expression::Kind;
  std::string text = expression.word;
  if (expression.kind == Kind::number) text = to_exact_text(expression.number);
  if (expression.kind == Kind::text) text = '"' + expression.word + '"';
  if (expression.kind == Kind::call) text += '(';
  for (const Expression& part : expression.parts) {
    const bool is_first = &part == expression.parts.data();
    if (expression.kind == Kind::call) {
      text += (is_first ? "" : ", ") + (part.tag.empty() ? "" : part.tag + " = ");
    } else if (!is_first) {
      const bool is_tight = part.tag == "^" || part.tag == "/" || part.tag == ":";
      text += is_tight ? part.tag : ' ' + part.tag + ' ';
    }
    text += deparsed(part, false);
  }
  if (expression.kind == Kind::call) text += ')';
  const bool is_bracketed = expression.kind == Kind::chain
                                ? expression.offset < expression.parts[0].offset
                                : expression.source.starts_with('(');
  return is_bracketed && !is_whole ? '(' + text + ')' : text;
}

/// A formula multiplied out into products of variables. A variable is a name or a call.
class FormulaTerms {
 public:
  using Term = std::vector<std::size_t>;  ///< Its variables' numbers, rising.
  using Terms = std::vector<Term>;

  explicit FormulaTerms(const Expression& formula) {
    terms = expand(formula);
    std::ranges::stable_sort(terms, {}, [](const Term& term) { return term.size(); });
  }

  std::vector<Expression> variables;  ///< In the order in which they first appear.
  std::vector<Expression> offsets;
  Terms terms;  ///< Main effects first.
  bool has_intercept = true;

 private:
  using Kind = Expression::Kind;

  static Terms sum(Terms left, const Terms& right) {
    for (const Term& term : right) {
      if (std::ranges::find(left, term) == left.end()) left.push_back(term);
    }
    if (left.size() > max_design_columns) {
      throw InputError("a formula can have at most " + std::to_string(max_design_columns) +
                       " terms");
    }
    return left;
  }

  static Terms products(const Terms& left, const Terms& right) {
    Terms all;
    for (const Term& first : left) {
      for (const Term& second : right) {
        Term both;
        std::ranges::set_union(first, second, std::back_inserter(both));
        all = sum(std::move(all), {both});
      }
    }
    return all;
  }

  [[noreturn]] static void refuse(const Expression& expression) {
    const std::string text = deparsed(expression);
    throw InputError(in_quotes(text) + " is no term; for arithmetic, write " +
                     in_quotes("I(" + text + ")"));
  }

  static int degree_of(const Expression& expression) {
    constexpr int highest = 10;
    const double degree = expression.kind == Kind::number ? expression.number : 0;
    if (degree < 1 || degree > highest || degree != std::floor(degree)) {
      throw InputError("the degree " + in_quotes(expression.source) +
                       " must be a whole number from 1 to " + std::to_string(highest));
    }
    return static_cast<int>(degree);
  }

  /// spatstat's `polynom(x, 2)` and `polynom(x, y, 2)`.
  Terms polynomial(const Expression& call) {
    const std::vector<Expression>& parts = call.parts;
    if (parts.size() < 2 || parts.size() > 3 || parts[0].kind == Kind::chain ||
        parts[parts.size() - 2].kind == Kind::chain) {
      throw InputError("polynom takes one or two variables and a degree, as in polynom(x, y, 2)");
    }
    Terms all;
    for (int degree = 1; degree <= degree_of(parts.back()); ++degree) {
      for (int second = 0; second <= (parts.size() == 3 ? degree : 0); ++second) {
        std::vector<std::string> factors;
        for (const auto& [part, power] : {std::pair{0, degree - second}, {1, second}}) {
          if (power > 0) factors.push_back(parts[part].source);
          if (power > 1) factors.back() += "^" + std::to_string(power);
        }
        const std::string text = degree == 1 ? factors[0] : "I(" + join(factors, "*") + ")";
        all = sum(std::move(all), expand(parse_expression(text)));
      }
    }
    return all;
  }

  Terms variable(const Expression& expression) {
    const std::string name = deparsed(expression);
    for (std::size_t i = 0; i < variables.size(); ++i) {
      if (deparsed(variables[i]) == name) return {{i}};
    }
    if (variables.size() == max_formula_variables) {
      throw InputError("a formula can have at most " + std::to_string(max_formula_variables) +
                       " variables");
    }
    variables.push_back(expression);
    return {{variables.size() - 1}};
  }

  /// The terms of a part of a sum, which may be the intercept or an offset instead.
  Terms summand(const Expression& part, bool is_removed) {
    if (part.kind == Kind::number && (part.number == 0 || part.number == 1)) {
      has_intercept = (part.number == 1) != is_removed;
      return {};
    }
    if (part.kind == Kind::prefix && part.word == "-" && part.parts[0].kind == Kind::number) {
      return summand(part.parts[0], !is_removed);
    }
    if (part.kind != Kind::call || part.word != "offset") return operand(part);
    if (is_removed || part.parts.size() != 1) {
      throw InputError("an offset is added and has one value, as in + offset(log(effort))");
    }
    const auto is_same = [&](const Expression& old) { return deparsed(old) == deparsed(part); };
    if (std::ranges::none_of(offsets, is_same)) offsets.push_back(part);
    return {};
  }

  static bool is_sum(const Expression& expression) {
    return expression.kind == Kind::chain &&
           (expression.parts[1].tag == "+" || expression.parts[1].tag == "-");
  }

  Terms expand(const Expression& expression) {
    if (!is_sum(expression)) return summand(expression, false);
    Terms all;
    for (const Expression& part : expression.parts) {
      const bool is_removed = part.tag == "-";
      const Terms own = summand(part, is_removed);
      if (!is_removed) all = sum(std::move(all), own);
      std::erase_if(all, [&](const Term& term) {
        return is_removed && std::ranges::find(own, term) != own.end();
      });
    }
    return all;
  }

  Terms operand(const Expression& expression) {
    if (is_sum(expression)) return expand(expression);
    if (expression.kind == Kind::call && expression.word == "polynom") {
      return polynomial(expression);
    }
    if (expression.kind == Kind::name || expression.kind == Kind::call) return variable(expression);
    if (expression.kind != Kind::chain) refuse(expression);
    const std::vector<Expression>& parts = expression.parts;
    if (expression.is_chain_of("^")) {
      // R reads x^2 as x, which is never what was meant.
      const Terms base = parts[0].kind == Kind::chain ? operand(parts[0]) : Terms{};
      if (base.size() < 2) refuse(expression);
      Terms all = base;
      for (int k = degree_of(parts[1]); k > 1; --k) all = products(all, base);
      return all;
    }
    const bool is_crossed = expression.is_chain_of("*");
    const auto is_number = [](const Expression& part) { return part.kind == Kind::number; };
    if ((!is_crossed && !expression.is_chain_of(":")) || std::ranges::any_of(parts, is_number)) {
      refuse(expression);
    }
    Terms all = operand(parts[0]);
    for (std::size_t i = 1; i < parts.size(); ++i) {
      const Terms next = operand(parts[i]);
      all = is_crossed ? sum(sum(all, next), products(all, next)) : products(all, next);
    }
    return all;
  }
};

}  // namespace daavm::detail
