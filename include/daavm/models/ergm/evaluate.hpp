#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/coordinates.hpp"
#include "daavm/io/expression.hpp"
#include "daavm/io/formula_functions.hpp"
#include "daavm/models/ergm/network.hpp"
#include "daavm/models/ergm/value_functions.hpp"

namespace daavm::detail::ergm {

/// Works out an argument as R would. After a `~`, names stand for node attributes.
class Evaluator {
 public:
  Evaluator() = default;

  /// An attribute may be missing outside `nodes`, and `mean` and the like pass over that.
  Evaluator(const Network& attributes, NodeRange nodes) : attributes_(&attributes), nodes_(nodes) {}

  /// For a choice among levels with so many nodes each.
  explicit Evaluator(std::vector<int> level_sizes) : level_sizes_(std::move(level_sizes)) {}

  static bool is_comparison(const std::string& sign) {
    return sign.find_first_of("=<>") != std::string::npos;
  }

  static bool compare(const std::string& sign, bool less, bool equal) {
    if (sign == "!=") return !equal;
    return equal ? sign.back() == '=' : sign.front() == (less ? '<' : '>');
  }

  [[nodiscard]] Value operator()(const Expression& expression) const {
    switch (expression.kind) {
      case Kind::number:
        return Value::number(expression.number);
      case Kind::text:
        return {.type = Type::text, .texts = {expression.word}};
      case Kind::name:
        return named(expression.word);
      case Kind::call:
        return called(expression);
      case Kind::prefix:
        return prefixed(expression);
      case Kind::chain:
        break;
    }
    Value result = (*this)(expression.parts.front());
    for (std::size_t at = 1; at < expression.parts.size(); ++at) {
      result = combined(expression.parts[at].tag, result, (*this)(expression.parts[at]));
    }
    return result;
  }

 private:
  using Kind = Expression::Kind;
  using Type = Value::Type;

  static void check_length(double length) {
    if (!(length <= Graph::max_nodes)) {
      throw InputError("a vector may have at most " + std::to_string(Graph::max_nodes) + " values");
    }
  }

  static Value numeric(Value value, const std::string& user) {
    if (value.is_text() || value.size() == 0) throw InputError(user + " needs numbers");
    value.type = Type::number;
    return value;
  }

  [[nodiscard]] Value named(const std::string& name) const {
    if (name == "TRUE" || name == "T") return {Type::logical, {1}};
    if (name == "FALSE" || name == "F") return {Type::logical, {0}};
    if (name == "NULL") return {};
    if (attributes_ != nullptr) return NetworkAccess::attribute(*attributes_, name, nodes_);
    if (name == "Inf") return Value::number(infinity);
    if (ranks_levels(name)) return ranked_levels(name, 1);
    if (name == "pi") return Value::number(std::numbers::pi);
    throw InputError(in_quotes(name) + " has no value; an attribute's name goes in quotes, and " +
                     "TRUE and FALSE in capitals");
  }

  [[nodiscard]] bool ranks_levels(const std::string& name) const {
    return !level_sizes_.empty() && (name == "LARGEST" || name == "SMALLEST");
  }

  /// The positions of the most or least common levels. Of equals, the first sorted comes first.
  [[nodiscard]] Value ranked_levels(const std::string& name, double count) const {
    std::vector<std::pair<int, int>> ranked;
    for (int position = 0; const int size : level_sizes_) {
      ranked.emplace_back(name == "LARGEST" ? -size : size, ++position);
    }
    std::ranges::sort(ranked);
    Value positions{Type::number};
    for (const auto& level : ranked) {
      if (count-- >= 1) positions.numbers.push_back(level.second);
    }
    return positions;
  }

  [[nodiscard]] Value prefixed(const Expression& expression) const {
    if (expression.word == "~") throw InputError("'~' belongs only before an attribute");
    Value result = numeric((*this)(expression.parts.front()), in_quotes(expression.word));
    for (double& number : result.numbers) {
      if (expression.word == "-") number = -number;
      if (expression.word == "!") number = number == 0 ? 1 : 0;
    }
    if (expression.word == "!") result.type = Type::logical;
    return result;
  }

  [[nodiscard]] Value called(const Expression& call) const {
    if (call.word == "c") return concatenated(call);
    const auto arguments = [&](std::size_t count) {
      if (call.parts.size() != count) {
        throw InputError(call.word + "() takes " + std::to_string(count) +
                         (count == 1 ? " argument" : " arguments"));
      }
      require_usual_order(call);
      std::vector<Value> values;
      for (const Expression& part : call.parts) values.push_back((*this)(part));
      return values;
    };
    const auto numbers = [&] { return numeric(arguments(1)[0], call.word + "()").numbers; };
    if (ranks_levels(call.word)) return ranked_levels(call.word, numbers()[0]);
    if (call.word == "mean") return Value::number(mean_of(numbers()));
    if (call.word == "sd") return Value::number(sd_of(numbers()));
    if (call.word == "scale") return standardised(numbers());
    if (call.word == "ifelse") return chosen_between(arguments(3));
    if (call.word == "diag") return diagonal_matrix(arguments(2));
    if (call.word == "I") {
      Value result = arguments(1)[0];
      result.as_is = true;
      return result;
    }
    const FormulaFunction& function = elementwise(call);
    std::vector<Value> values = arguments(function.arguments);
    for (Value& value : values) value = numeric(std::move(value), call.word + "()");
    const std::vector<double>& first = values.front().numbers;
    const std::vector<double>& last = values.back().numbers;
    Value result{Type::number};
    for (std::size_t at = 0; at < std::max(first.size(), last.size()); ++at)
      result.numbers.push_back(function.apply(first[at % first.size()], last[at % last.size()]));
    return result;
  }

  /// Of that name, and with that many arguments if there is such a one.
  static const FormulaFunction& elementwise(const Expression& call) {
    std::vector<std::string> known{"c", "mean", "sd", "scale", "ifelse", "diag", "I"};
    const FormulaFunction* found = nullptr;
    for (const FormulaFunction& function : formula_functions) {
      if (!is_letter(function.name[0])) continue;
      if (known.back() != function.name) known.emplace_back(function.name);
      if (function.name == call.word && (!found || function.arguments == call.parts.size()))
        found = &function;
    }
    if (found != nullptr) return *found;
    throw InputError("there is no function " + in_quotes(call.word) + "; the functions are " +
                     join(known));
  }

  [[nodiscard]] Value concatenated(const Expression& call) const {
    std::vector<Value> parts;
    Value result;
    double length = 0;
    for (const Expression& part : call.parts) {
      const Value& value = parts.emplace_back((*this)(part));
      result.type = std::max(result.type, value.type);
      check_length(length += static_cast<double>(value.size()));
    }
    for (const Value& part : parts) {
      for (std::size_t at = 0; at < part.size(); ++at) {
        result.is_text() ? result.texts.push_back(part.label(at))
                         : result.numbers.push_back(part.numbers[at]);
      }
    }
    return result;
  }

  static Value sequence(double from, double to) {
    check_length(std::abs(to - from));
    Value result{Type::number};
    for (int step = 0; step <= std::abs(to - from); ++step) {
      result.numbers.push_back(from < to ? from + step : from - step);
    }
    return result;
  }

  static double arithmetic(char sign, double a, double b) {
    if (sign == '+' || sign == '-') return sign == '+' ? a + b : a - b;
    if (sign == '*' || sign == '/') return sign == '*' ? a * b : a / b;
    if (sign == '&') return a != 0 && b != 0 ? 1 : 0;
    if (sign == '|') return a != 0 || b != 0 ? 1 : 0;
    return std::pow(a, b);
  }

  static Value combined(const std::string& sign, const Value& a, const Value& b) {
    if (sign == "~") throw InputError("'~' belongs only before an attribute");
    if (sign == "%in%") return membership(a, b);
    const bool comparison = is_comparison(sign);
    const bool words = a.is_text() || b.is_text();
    if ((words && !comparison) || a.size() == 0 || b.size() == 0) {
      throw InputError(in_quotes(sign) + " needs numbers");
    }
    if (sign == ":") return sequence(a.numbers.front(), b.numbers.front());
    Value result{comparison || sign == "&" || sign == "|" ? Type::logical : Type::number};
    for (std::size_t at = 0; at < std::max(a.size(), b.size()); ++at) {
      if (words) {
        const std::string x = a.label(at % a.size());
        const std::string y = b.label(at % b.size());
        result.numbers.push_back(compare(sign, collates_before(x, y), x == y) ? 1 : 0);
        continue;
      }
      const double x = a.numbers[at % a.size()];
      const double y = b.numbers[at % b.size()];
      result.numbers.push_back(comparison ? compare(sign, x < y, x == y)
                                          : arithmetic(sign[0], x, y));
    }
    return result;
  }

  const Network* attributes_ = nullptr;
  NodeRange nodes_;
  std::vector<int> level_sizes_;
};

}  // namespace daavm::detail::ergm
