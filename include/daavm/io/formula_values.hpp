#pragma once

#include <algorithm>
#include <cstddef>
#include <numbers>
#include <span>
#include <string>
#include <vector>

#include "daavm/core/errors.hpp"
#include "daavm/io/expression.hpp"
#include "daavm/io/formula_functions.hpp"
#include "daavm/io/names.hpp"

// The arithmetic inside a model formula's variables.

namespace daavm::detail {

/// A column as a formula sees it. A text stands for its place among the `levels`.
struct FormulaInput {
  std::string name;
  std::vector<std::string> levels{};
  bool is_used = false;
};

/// An expression with its names looked up.
struct FormulaValue {
  using Function = double (*)(double, double);
  static constexpr std::size_t no_input = std::string::npos;

  double constant = 0;
  std::size_t input = no_input;
  /// With one part, `functions[0]` is applied to it. With more, each joins the next part on.
  std::vector<FormulaValue> parts{};
  std::vector<Function> functions{};
  bool is_logical = false;

  double operator()(std::span<const double> inputs) const {
    if (parts.empty()) return input == no_input ? constant : inputs[input];
    double value = parts[0](inputs);
    for (std::size_t i = 0; i < functions.size(); ++i) {
      value = functions[i](value, i + 1 < parts.size() ? parts[i + 1](inputs) : 0);
    }
    return value;
  }
};

inline const FormulaFunction& formula_function(const std::string& name, std::size_t arguments) {
  std::vector<std::string> known{"I", "factor", "offset", "polynom"};
  for (const FormulaFunction& function : formula_functions) {
    if (function.name == name && function.arguments == arguments) return function;
    if (is_letter(function.name[0]) && known.back() != function.name) {
      known.emplace_back(function.name);
    }
  }
  if (std::ranges::find(known, name) != known.end()) {
    throw InputError(in_quotes(name) + " cannot stand here, or with " + std::to_string(arguments) +
                     (arguments == 1 ? " argument" : " arguments"));
  }
  throw InputError("no function " + in_quotes(name) + suggest_name(name, known));
}

/// Marks the inputs that it uses. A column of text passes only as the whole, if `takes_text`, or
/// beside `==` or `!=` and one of its levels.
inline FormulaValue formula_value(const Expression& expression, std::vector<FormulaInput>& inputs,
                                  bool takes_text = false) {
  using Kind = Expression::Kind;
  const std::string& word = expression.word;
  const std::vector<Expression>& parts = expression.parts;
  if (expression.kind == Kind::number) return {.constant = expression.number};
  if (expression.kind == Kind::text) {
    throw InputError("the text " + in_quotes(word) + " can only be compared with a column of text");
  }
  if (expression.kind == Kind::name) {
    // A name in another case will do, if it is the only such.
    const auto is_alike = [&](const FormulaInput& input) {
      return to_lower(input.name) == to_lower(word);
    };
    const bool any_case = word != "pi" && std::ranges::count_if(inputs, is_alike) == 1;
    std::vector<std::string> names;
    for (FormulaInput& input : inputs) {
      if (input.name == word || (any_case && is_alike(input))) {
        if (!input.levels.empty() && !takes_text) {
          throw InputError(in_quotes(word) + " holds text, not numbers");
        }
        input.is_used = true;
        return {.input = names.size()};
      }
      names.push_back(input.name);
    }
    if (word == "pi") return {.constant = std::numbers::pi};
    throw InputError("no covariate " + in_quotes(word) + suggest_name(word, names));
  }
  if (expression.kind == Kind::call && word == "I" && parts.size() == 1) {
    return formula_value(parts[0], inputs, takes_text);
  }
  FormulaValue value;
  const auto apply = [&](const std::string& name, std::size_t arguments) {
    const FormulaFunction& function = formula_function(name, arguments);
    value.functions.push_back(function.apply);
    value.is_logical = function.is_logical;
  };
  if (expression.kind != Kind::chain) apply(word, parts.size());
  for (std::size_t at = 1; expression.kind == Kind::chain && at < parts.size(); ++at)
    apply(parts[at].tag, 2);
  require_usual_order(expression);
  if (parts.size() == 2 && (parts[1].tag == "==" || parts[1].tag == "!=") &&
      parts[0].kind == Kind::name && parts[1].kind == Kind::text) {
    const FormulaValue column = formula_value(parts[0], inputs, true);
    const std::vector<std::string> levels =
        column.input < inputs.size() ? inputs[column.input].levels : std::vector<std::string>{};
    const auto level = std::ranges::find(levels, parts[1].word);
    if (level == levels.end()) {
      throw InputError(in_quotes(parts[0].word) + " has no level " + in_quotes(parts[1].word) +
                       suggest_name(parts[1].word, levels));
    }
    value.parts = {column, {.constant = static_cast<double>(level - levels.begin())}};
    return value;
  }
  for (const Expression& part : parts) value.parts.push_back(formula_value(part, inputs));
  return value;
}

}  // namespace daavm::detail
