#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "daavm/core/errors.hpp"
#include "daavm/core/from_chars.hpp"
#include "daavm/io/names.hpp"

// The part of R's syntax that formulas use.

namespace daavm::detail::ergm {

inline constexpr std::size_t max_formula_letters = 20'000;
inline constexpr int max_formula_nesting = 64;

struct Expression {
  enum class Kind {
    number,
    text,
    name,
    call,    ///< `word(parts...)`.
    prefix,  ///< `word` is +, -, ! or ~, before the one part.
    chain,   ///< The parts, joined from the left by operators of one precedence.
  };
  Kind kind = Kind::name;
  std::string word{};
  double number = 0;
  std::vector<Expression> parts{};
  std::string tag{};     ///< An argument's name, or the operator before a part of a chain.
  std::string source{};  ///< As written.
};

class ExpressionParser {
 public:
  explicit ExpressionParser(std::string_view text) : text_(text) {
    if (text.size() > max_formula_letters) {
      throw InputError("a formula may have at most " + std::to_string(max_formula_letters) +
                       " characters");
    }
  }

  /// What follows the `~`, if there is one. The network's name before it is ignored.
  Expression right_hand_side() {
    if (peek() == '\0' && at_ == text_.size()) throw InputError("the formula is empty");
    accept("~");
    Expression result = chain(0);
    if (accept("~")) result = chain(0);
    if (peek() == ')') fail("this ')' closes nothing");
    if (at_ < text_.size()) fail("expected '+' or the end");
    return result;
  }

 private:
  using Kind = Expression::Kind;

  /// From the loosest. A sign binds between the last two.
  static const std::vector<std::string_view>& operators(int precedence) {
    static const std::vector<std::vector<std::string_view>> table{
        {"==", "!=", "<=", ">=", "<", ">"}, {"+", "-"}, {"*", "/"}, {":"}};
    return table[precedence];
  }
  static constexpr int precedences = 4;

  [[noreturn]] void fail(const std::string& cause) const {
    const std::string where = at_ < text_.size() ? "at character " + std::to_string(at_ + 1) +
                                                       ", " + in_quotes(text_.substr(at_, 20))
                                                 : "at its end";
    throw InputError("cannot read the formula " + where + ": " + cause);
  }

  char peek() {
    at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size());
    if (at_ == text_.size()) return '\0';
    while (at_ < text_.size() && text_[at_] == '#') {
      at_ = std::min(text_.find_first_not_of(" \t\r\n", text_.find('\n', at_)), text_.size());
    }
    return at_ < text_.size() ? text_[at_] : '\0';
  }

  bool accept(std::string_view token) {
    peek();
    if (!text_.substr(at_).starts_with(token)) return false;
    at_ += token.size();
    return true;
  }

  [[nodiscard]] Expression finished(Expression expression, std::size_t start) const {
    const std::string_view written = text_.substr(start, at_ - start);
    expression.source = written.substr(0, written.find_last_not_of(" \t\r\n") + 1);
    return expression;
  }

  Expression chain(int precedence) {
    if (precedence == precedences) return signed_power();
    peek();
    const std::size_t start = at_;
    Expression result{.kind = Kind::chain};
    result.parts.push_back(chain(precedence + 1));
    while (true) {
      const std::vector<std::string_view>& choices = operators(precedence);
      const auto found = std::ranges::find_if(choices, [&](auto token) { return accept(token); });
      if (found == choices.end()) break;
      result.parts.push_back(chain(precedence + 1));
      result.parts.back().tag = *found;
    }
    return result.parts.size() == 1 ? std::move(result.parts[0])
                                    : finished(std::move(result), start);
  }

  Expression signed_power() {
    if (++depth_ > max_formula_nesting) {
      fail("it nests more than " + std::to_string(max_formula_nesting) + " deep");
    }
    const char first = peek();
    const std::size_t start = at_;
    Expression result{.kind = Kind::prefix, .word = {first}};
    if (accept("~") || accept("!")) {
      result.parts.push_back(chain(0));
    } else if (accept("-") || accept("+")) {
      result.parts.push_back(signed_power());
    } else {
      result = finished(primary(), start);
      if (accept("^")) {
        Expression power{.kind = Kind::chain};
        power.parts.push_back(std::move(result));
        power.parts.push_back(signed_power());
        power.parts.back().tag = "^";
        result = std::move(power);
      }
    }
    --depth_;
    return finished(std::move(result), start);
  }

  Expression primary() {
    const char first = peek();
    if (accept("(")) {
      Expression inner = chain(0);
      if (!accept(")")) fail("expected ')'");
      return inner;
    }
    if (first == '"' || first == '\'') return {.kind = Kind::text, .word = quoted()};
    const bool fraction = first == '.' && at_ + 1 < text_.size() && is_digit(text_[at_ + 1]);
    if (is_digit(first) || fraction) return number();
    Expression result{.kind = Kind::name, .word = name()};
    if (result.word.empty()) fail("expected a term or a value");
    if (accept("(")) {
      result.kind = Kind::call;
      while (!accept(")")) {
        if (!result.parts.empty() && !accept(",")) fail("expected ',' or ')'");
        result.parts.push_back(argument());
      }
    }
    return result;
  }

  Expression argument() {
    peek();
    const std::size_t start = at_;
    std::string tag = name();
    if (tag.empty() || accept("==") || !accept("=")) {
      tag.clear();
      at_ = start;
    }
    Expression result = chain(0);
    result.tag = std::move(tag);
    return result;
  }

  Expression number() {
    Expression result{.kind = Kind::number};
    const auto [end, error] =
        double_from_chars(text_.data() + at_, text_.data() + text_.size(), result.number);
    if (error != std::errc{}) fail("the number is out of range");
    at_ = static_cast<std::size_t>(end - text_.data());
    if (text_.substr(at_).starts_with('L')) ++at_;
    return result;
  }

  std::string name() {
    if (peek() == '`') return quoted();
    if (text_.substr(at_).starts_with("\u201c") || text_.substr(at_).starts_with("\u2018")) {
      fail("use straight quotes");
    }
    const std::size_t start = at_;
    const auto belongs = [](char letter) {
      return is_letter(letter) || is_digit(letter) || letter == '.' || letter == '_' ||
             static_cast<unsigned char>(letter) >= 128;
    };
    while (at_ < text_.size() && belongs(text_[at_])) ++at_;
    return std::string(text_.substr(start, at_ - start));
  }

  std::string quoted() {
    std::string word;
    for (std::size_t end = at_ + 1; end < text_.size(); ++end) {
      if (text_[end] == text_[at_]) {
        at_ = end + 1;
        return word;
      }
      if (text_[end] == '\\' && end + 1 < text_.size()) ++end;
      word += text_[end];
    }
    fail("this quote is never closed");
  }

  std::string_view text_;
  std::size_t at_ = 0;
  int depth_ = 0;
};

}  // namespace daavm::detail::ergm
