#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "daavm/core/errors.hpp"

// The part of R's syntax that formulas and model files use. This only parses: each user of the
// tree gives it a meaning.

namespace daavm::detail {

inline constexpr std::size_t max_expression_letters = 20'000;
/// Of brackets, calls, signs and powers. So it is safe to walk a tree by recursion.
inline constexpr int max_expression_nesting = 64;

struct Expression {
  enum class Kind {
    number,
    text,    ///< `word` is what stood between the quotes.
    name,    ///< `word`, without any back quotes.
    call,    ///< `word(parts...)`.
    prefix,  ///< `word` is +, -, ! or ~, before the one part.
    chain,   ///< Two or more parts, joined from the left by operators of one precedence.
  };
  Kind kind = Kind::name;
  std::string word{};
  double number = 0;
  std::vector<Expression> parts{};
  std::string tag{};       ///< An argument's name, or the operator before a part of a chain.
  std::string source{};    ///< As written, with any brackets round it.
  std::size_t offset = 0;  ///< Of `source` in the text, in bytes.

  /// Whether this is a chain in which every operator is `sign`.
  [[nodiscard]] bool is_chain_of(std::string_view sign) const;
};

/// The message gives the place by character. One who knows of lines can word it anew.
class SyntaxError : public InputError {
 public:
  SyntaxError(const std::string& message, std::string cause, std::size_t offset)
      : InputError(message), cause_(std::move(cause)), offset_(offset) {}

  [[nodiscard]] const std::string& cause() const { return cause_; }
  [[nodiscard]] std::size_t offset() const { return offset_; }

 private:
  std::string cause_;
  std::size_t offset_;
};

/// Reads all of `text` as one expression, or throws a `SyntaxError` that calls it `what`.
///
/// The operators, from the loosest: `~`; `|`; `&`; `!`; comparisons; `+ -`; `* /`; `%in%`; `:`;
/// signs; `^`, which joins from the right. `&&` and `||` are read as `&` and `|`. Line ends are
/// blanks, and `#` starts a comment.
Expression parse_expression(std::string_view text, std::string_view what = "formula");

/// What follows the `~` of a formula, or the whole if it has none.
Expression right_hand_side(Expression formula);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/io/expression.ipp"
#endif
