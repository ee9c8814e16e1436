#pragma once

#include <algorithm>
#include <string_view>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/io/markup.hpp"
#include "daavm/io/names.hpp"
#include "daavm/io/table_options.hpp"
#include "daavm/models/compartments/statement.hpp"

namespace daavm::detail::compartments {

DAAVM_INLINE std::string place_in(const std::string& file, const Statement& statement,
                                  std::size_t offset) {
  const std::size_t column = letter_count(std::string_view(statement.text).substr(0, offset)) + 1;
  return place(file, statement.line) + ", column " + std::to_string(column);
}

DAAVM_INLINE void fail_in(const std::string& file, const Statement& statement, std::size_t offset,
                          const std::string& cause) {
  throw InputError(place_in(file, statement, offset) + ": " + cause);
}

/// Splits one line at its first `->`, `=` or `~`, and hands the pieces to the expression parser.
class StatementParser {
 public:
  StatementParser(std::string_view line, std::size_t number, const std::string& file)
      : file_(file), bare_(line) {
    char quote = 0;
    for (char& letter : bare_) {
      if (letter == '#' && quote == 0) break;
      const bool is_quote = letter == '`' || letter == '"' || letter == '\'';
      if (is_quote && (quote == 0 || quote == letter)) {
        quote = quote == 0 ? letter : '\0';
      } else if (quote != 0) {
        letter = '_';
      }
    }
    bare_.resize(std::min(bare_.find('#'), bare_.size()));
    statement_ = {.line = number, .text = std::string(line.substr(0, bare_.size()))};
  }

  [[nodiscard]] bool is_blank() const { return after_blanks(0) == bare_.size(); }

  Statement parse() && {
    const std::size_t arrow = bare_.find("->");
    const std::size_t sign = bare_.find_first_of("=~");
    if (arrow < sign) {
      read_arrow_line(arrow);
    } else if (sign != none && bare_.compare(sign, 2, "=>") == 0) {
      fail(sign, "write an arrow as '->'");
    } else if (sign != none) {
      read_named_line(sign);
    } else if (const std::size_t rest = after_keyword("substeps", bare_.size()); rest != none) {
      statement_.kind = Kind::substeps;
      statement_.name = {"substeps", after_blanks(0)};
      read_value(rest);
    } else {
      fail(after_blanks(0),
           "expected an arrow such as 'S -> I : rate', a definition such as 'N = 100', or a law "
           "such as 'beta ~ lognormal(0, 1)'");
    }
    return std::move(statement_);
  }

 private:
  using Kind = Statement::Kind;
  static constexpr std::size_t none = std::string::npos;

  [[noreturn]] void fail(std::size_t offset, const std::string& cause) const {
    fail_in(file_, statement_, offset, cause);
  }

  [[nodiscard]] std::size_t after_blanks(std::size_t at) const {
    return std::min(bare_.find_first_not_of(" \t", at), bare_.size());
  }

  /// Where the line goes on, if it opens with `keyword` and has more before `end`.
  [[nodiscard]] std::size_t after_keyword(std::string_view keyword, std::size_t end) const {
    const std::size_t first = after_blanks(0);
    const std::size_t past = first + keyword.size();
    const bool opens = bare_.compare(first, keyword.size(), keyword) == 0;
    return opens && after_blanks(past) > past && after_blanks(past) < end ? past : none;
  }

  /// Blanks stand for all before `from`, so that the offsets are those of the line.
  [[nodiscard]] Expression parsed(std::string text, std::size_t from) const {
    std::fill_n(text.begin(), from, ' ');
    try {
      return parse_expression(text, "line");
    } catch (const SyntaxError& error) {
      const bool is_stray = error.cause() == "expected '+' or the end";
      fail(error.offset(),
           is_stray ? "expected an operator, or the end of the line" : error.cause());
    }
  }

  /// Empty if there are only blanks.
  [[nodiscard]] Word word_between(std::size_t from, std::size_t to) const {
    const std::size_t first = after_blanks(from);
    if (first >= to) return {"", from};
    const std::string_view piece = trim(std::string_view(bare_).substr(first, to - first));
    if (piece.find_first_of(" \t(") == none) {
      const Expression name = parsed(statement_.text.substr(0, to), from);
      if (name.kind == Expression::Kind::name) return {name.word, first};
    }
    const std::string opening(piece.substr(0, piece.find_first_of(" \t")));
    const auto keyword = nearest_name(opening, {"start", "derived"});
    fail(first, "expected one name, not " + in_quotes(statement_.text.substr(first, piece.size())) +
                    (keyword && keyword != opening && from == 0
                         ? "; did you mean " + in_quotes(*keyword) + "?"
                         : ""));
  }

  [[nodiscard]] Arrow arrow_between(std::size_t from, std::size_t arrow, std::size_t to) const {
    if (const std::size_t second = bare_.find("->", arrow + 2); second < to) {
      fail(second, "write each arrow on a line of its own");
    }
    Arrow found{word_between(from, arrow), word_between(arrow + 2, to)};
    if (found.from.text == found.to.text) {
      fail(arrow, found.from.text.empty() ? "an arrow needs a compartment on at least one side"
                                          : "an arrow must lead to another compartment");
    }
    return found;
  }

  void read_arrow_line(std::size_t arrow) {
    const std::size_t colon = bare_.find(':', arrow);
    if (colon == none) fail(arrow, "an arrow needs a colon and a rate, as in 'I -> R : gamma'");
    statement_.kind = Kind::arrow;
    statement_.arrow = arrow_between(0, arrow, colon);
    read_value(colon + 1);
  }

  void read_named_line(std::size_t sign) {
    std::size_t from = 0;
    if (bare_[sign] == '~') {
      statement_.kind = Kind::law;
    } else if (const std::size_t started = after_keyword("start", sign); started != none) {
      statement_.kind = Kind::start;
      from = started;
    } else if (const std::size_t derived = after_keyword("derived", sign); derived != none) {
      statement_.kind = Kind::derived;
      from = derived;
    }
    statement_.name = word_between(from, sign);
    if (statement_.name.text.empty()) fail(sign, "expected a name before this sign");
    read_value(sign + 1);
    if (statement_.kind == Kind::law && statement_.value.kind != Expression::Kind::call) {
      fail(statement_.value.offset,
           "expected a law, such as negbin(mean, size) or lognormal(0, 1)");
    }
  }

  /// An arrow is no expression, so each one in `flow(...)` is noted and then blanked.
  void read_value(std::size_t from) {
    if (after_blanks(from) == bare_.size()) fail(from, "expected a value");
    std::string text = statement_.text;
    for (std::size_t arrow = bare_.find("->", from); arrow != none;
         arrow = bare_.find("->", arrow + 2)) {
      const std::size_t open = bare_.rfind('(', arrow);
      const std::size_t close = bare_.find(')', open == none ? arrow : open);
      if (open == none || open < from || close == none || close < arrow ||
          !trim(std::string_view(bare_).substr(0, open)).ends_with("flow")) {
        fail(arrow, "in an expression, write an arrow as flow(I -> R)");
      }
      statement_.flows.push_back({open, arrow_between(open + 1, arrow, close)});
      text.replace(open + 1, close - open - 1, close - open - 1, ' ');
    }
    statement_.value = parsed(std::move(text), from);
  }

  const std::string& file_;
  std::string bare_;  ///< The line without its comment, and with what is in quotes masked.
  Statement statement_;
};

DAAVM_INLINE std::vector<Statement> parse_statements(const std::string& text,
                                                     const std::string& file) {
  std::vector<Statement> statements;
  for (std::size_t first = 0, line = 1; first < text.size(); ++line) {
    const std::size_t end = std::min(text.find('\n', first), text.size());
    StatementParser parser{std::string_view(text).substr(first, end - first), line, file};
    if (!parser.is_blank()) statements.push_back(std::move(parser).parse());
    first = end + 1;
  }
  return statements;
}

}  // namespace daavm::detail::compartments
