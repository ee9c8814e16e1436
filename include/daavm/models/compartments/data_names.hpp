#pragma once

#include <set>
#include <string>

#include "daavm/models/compartments/model_file.hpp"

// Which columns a model file may want, as far as its syntax tells.

namespace daavm::detail::compartments {

inline void collect_names(const Expression& expression, std::set<std::string>& names) {
  if (expression.kind == Expression::Kind::name) names.insert(expression.word);
  for (const Expression& part : expression.parts) collect_names(part, names);
}

/// The names that a file uses and does not give, which can only be covariates.
inline std::set<std::string> free_names(const ModelFile& model) {
  std::set<std::string> names;
  for (const Statement& statement : model.statements()) collect_names(statement.value, names);
  for (const char* known : {"t", "dt", "pi"}) names.erase(known);
  for (const Statement& statement : model.statements()) {
    for (const Word* given : {&statement.name, &statement.arrow.from, &statement.arrow.to}) {
      names.erase(given->text);
    }
  }
  return names;
}

/// A normal law of plain numbers is a prior, unless a column has just its name.
inline bool is_likely_series(const Statement& statement) {
  if (statement.kind != Statement::Kind::law) return false;
  std::set<std::string> names;
  collect_names(statement.value, names);
  return statement.is_count_law() ||
         (statement.value.word == "normal" && !(names.empty() && statement.flows.empty()));
}

}  // namespace daavm::detail::compartments
