#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "daavm/io/expression.hpp"

namespace daavm::detail::compartments {

/// A name, and where it starts in its line, in bytes.
struct Word {
  std::string text{};
  std::size_t offset = 0;
};

/// Births have no source, and deaths no target.
struct Arrow {
  Word from{};
  Word to{};

  [[nodiscard]] std::string text() const {
    return from.text + (from.text.empty() ? "" : " ") + "->" + (to.text.empty() ? "" : " ") +
           to.text;
  }
};

/// `flow(I -> R)` in an expression, where it stands as a call with no arguments.
struct FlowMention {
  std::size_t offset = 0;
  Arrow arrow{};
};

/// One line of a model file. Offsets count from the start of the line.
struct Statement {
  enum class Kind { definition, derived, start, arrow, law, substeps };

  Kind kind = Kind::definition;
  std::size_t line = 0;
  std::string text{};  ///< Without its comment.
  Word name{};
  Arrow arrow{};
  Expression value{};
  std::vector<FlowMention> flows{};

  [[nodiscard]] bool defines() const { return kind == Kind::definition || kind == Kind::derived; }
  /// Whether it can only describe a series of counts.
  [[nodiscard]] bool is_count_law() const {
    return kind == Kind::law &&
           (value.word == "poisson" || value.word == "binomial" || value.word == "negbin");
  }
};

/// `seir.model, line 3, column 12`
std::string place_in(const std::string& file, const Statement& statement, std::size_t offset);

[[noreturn]] void fail_in(const std::string& file, const Statement& statement, std::size_t offset,
                          const std::string& cause);

/// Reads the form of each line, and gives no name a meaning. `text` has Unix line ends.
std::vector<Statement> parse_statements(const std::string& text, const std::string& file);

}  // namespace daavm::detail::compartments

#ifndef DAAVM_COMPILED
#include "daavm/models/compartments/statement.ipp"
#endif
