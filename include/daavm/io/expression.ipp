#pragma once

#include <algorithm>
#include <array>

#include "daavm/core/compiled.hpp"
#include "daavm/core/from_chars.hpp"
#include "daavm/io/expression.hpp"
#include "daavm/io/names.hpp"

namespace daavm::detail {

class ExpressionParser {
 public:
  ExpressionParser(std::string_view text, std::string_view what) : text_(text), what_(what) {}

  Expression whole() {
    if (text_.size() > max_expression_letters) {
      const std::string cause = "a " + what_ + " may have at most " +
                                std::to_string(max_expression_letters) + " characters";
      throw SyntaxError(cause, cause, max_expression_letters);
    }
    if (peek() == '\0' && at_ == text_.size()) {
      const std::string cause = "the " + what_ + " is empty";
      throw SyntaxError(cause, cause, 0);
    }
    Expression result = chain(tilde);
    if (peek() == ')') fail("this ')' closes nothing");
    if (at_ < text_.size()) fail("expected '+' or the end");
    return result;
  }

 private:
  using Kind = Expression::Kind;

  enum Precedence { tilde, either, both, comparison, sum, product, membership, range, sign };

  struct Operator {
    std::string_view token;
    int precedence = 0;
  };

  /// A token stands before any that it starts with.
  static constexpr std::array<Operator, 17> operators{{{"~", tilde},
                                                       {"||", either},
                                                       {"|", either},
                                                       {"&&", both},
                                                       {"&", both},
                                                       {"==", comparison},
                                                       {"!=", comparison},
                                                       {"<=", comparison},
                                                       {">=", comparison},
                                                       {"<", comparison},
                                                       {">", comparison},
                                                       {"+", sum},
                                                       {"-", sum},
                                                       {"*", product},
                                                       {"/", product},
                                                       {"%in%", membership},
                                                       {":", range}}};

  [[noreturn]] void fail(const std::string& cause) const {
    const std::string where = at_ < text_.size() ? "at character " + std::to_string(at_ + 1) +
                                                       ", " + in_quotes(text_.substr(at_, 20))
                                                 : "at its end";
    throw SyntaxError("cannot read the " + what_ + " " + where + ": " + cause, cause, at_);
  }

  char peek() {
    at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size());
    while (at_ < text_.size() && text_[at_] == '#') {
      at_ = std::min(text_.find_first_not_of(" \t\r\n", text_.find('\n', at_)), text_.size());
    }
    return at_ < text_.size() ? text_[at_] : '\0';
  }

  bool accept(std::string_view token) {
    peek();
    if (!text_.substr(at_).starts_with(token)) return false;
    token_end_ = at_ += token.size();
    return true;
  }

  /// The operator that was passed, or nothing.
  std::string_view accept_operator(int precedence) {
    for (const Operator& each : operators) {
      if (each.precedence != precedence || !accept(each.token)) continue;
      return precedence == either || precedence == both ? each.token.substr(0, 1) : each.token;
    }
    return {};
  }

  void finish(Expression& expression, std::size_t start) const {
    expression.source = text_.substr(start, token_end_ - start);
    expression.offset = start;
  }

  Expression chain(int precedence) {
    if (precedence == sign) return signed_power();
    peek();
    const std::size_t start = at_;
    Expression result{.kind = Kind::chain};
    result.parts.push_back(chain(precedence + 1));
    for (std::string_view token; !(token = accept_operator(precedence)).empty();) {
      result.parts.push_back(chain(precedence + 1));
      result.parts.back().tag = token;
    }
    if (result.parts.size() == 1) return std::move(result.parts[0]);
    finish(result, start);
    return result;
  }

  Expression signed_power() {
    if (++depth_ > max_expression_nesting) {
      fail("it nests more than " + std::to_string(max_expression_nesting) + " deep");
    }
    const char first = peek();
    const std::size_t start = at_;
    Expression result{.kind = Kind::prefix, .word = {first}};
    if (accept("~") || accept("!")) {
      result.parts.push_back(chain(first == '~' ? either : comparison));
    } else if (accept("-") || accept("+")) {
      result.parts.push_back(signed_power());
    } else {
      result = primary();
      finish(result, start);
      if (accept("^")) {
        Expression power{.kind = Kind::chain};
        power.parts.push_back(std::move(result));
        power.parts.push_back(signed_power());
        power.parts.back().tag = "^";
        result = std::move(power);
      }
    }
    --depth_;
    finish(result, start);
    return result;
  }

  Expression primary() {
    const char first = peek();
    if (accept("(")) {
      Expression inner = chain(tilde);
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
    Expression result = chain(tilde);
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
    token_end_ = at_;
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
    token_end_ = at_;
    return std::string(text_.substr(start, at_ - start));
  }

  std::string quoted() {
    std::string word;
    for (std::size_t end = at_ + 1; end < text_.size(); ++end) {
      if (text_[end] == text_[at_]) {
        token_end_ = at_ = end + 1;
        return word;
      }
      if (text_[end] == '\\' && end + 1 < text_.size()) ++end;
      word += text_[end];
    }
    fail("this quote is never closed");
  }

  std::string_view text_;
  std::string what_;
  std::size_t at_ = 0;
  std::size_t token_end_ = 0;  ///< Before the blanks and comments that `peek` has passed.
  int depth_ = 0;
};

DAAVM_INLINE bool Expression::is_chain_of(std::string_view sign) const {
  return kind == Kind::chain &&
         std::all_of(parts.begin() + 1, parts.end(),
                     [&](const Expression& part) { return part.tag == sign; });
}

DAAVM_INLINE Expression parse_expression(std::string_view text, std::string_view what) {
  return ExpressionParser(text, what).whole();
}

DAAVM_INLINE Expression right_hand_side(Expression formula) {
  const bool one_sided = formula.kind == Expression::Kind::prefix && formula.word == "~";
  if (!one_sided && !(formula.is_chain_of("~") && formula.parts.size() == 2)) return formula;
  formula.parts.back().tag.clear();
  return std::move(formula.parts.back());
}

}  // namespace daavm::detail
