#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/io/collation.hpp"
#include "daavm/io/formula_terms.hpp"
#include "daavm/io/formula_values.hpp"
#include "daavm/io/model_formula.hpp"

namespace daavm::detail {

struct ModelFormula::Parts {
  struct Variable {
    std::string name;
    FormulaValue value;
    std::vector<double> levels{};  ///< Rising. Only a factor has them.
    std::vector<std::string> level_names{};
  };

  /// A variable's value, or else whether it is at `level`.
  struct Factor {
    std::size_t variable = 0;
    double level = not_a_number;
  };

  std::vector<FormulaInput> inputs;
  std::vector<Variable> variables;
  std::vector<Variable> offsets;
  std::vector<std::vector<Factor>> columns;
  std::vector<std::string> names;
  bool has_intercept = true;

  [[noreturn]] static void fail(const FormulaData& data, std::size_t row,
                                const std::string& cause) {
    throw InputError((data.name_row ? data.name_row(row) : "row " + std::to_string(row + 1)) +
                     ": " + cause);
  }

  void add_input(const FormulaColumn& column, std::size_t rows) {
    if (std::max(column.numbers.size(), column.texts.size()) != rows) {
      throw InputError(in_quotes(column.name) + " needs " + std::to_string(rows) + " values");
    }
    std::set<std::string> distinct(column.texts.begin(), column.texts.end());
    if (distinct.size() > 1) distinct.erase("");
    std::vector<std::string> levels(distinct.begin(), distinct.end());
    std::ranges::sort(levels, collates_before);
    inputs.push_back({column.name, std::move(levels)});
  }

  /// The used columns of one row, as numbers.
  void read(const FormulaData& data, std::size_t row, std::vector<double>& values) const {
    values.resize(inputs.size());
    for (std::size_t k = 0; k < inputs.size(); ++k) {
      const auto& [name, levels, is_used] = inputs[k];
      if (!is_used) continue;
      const FormulaColumn& column = data.columns.at(k);
      if (levels.empty() ? std::isnan(column.numbers.at(row)) : column.texts.at(row).empty()) {
        fail(data, row, in_quotes(name) + " is NA");
      }
      values[k] =
          levels.empty()
              ? column.numbers[row]
              : static_cast<double>(std::ranges::find(levels, column.texts[row]) - levels.begin());
    }
  }

  void add_variable(const Expression& expression, const FormulaData& data) {
    const bool is_declared = expression.kind == Expression::Kind::call &&
                             (expression.word == "factor" || expression.word == "as.factor") &&
                             expression.parts.size() == 1;
    Variable variable{deparsed(expression),
                      formula_value(is_declared ? expression.parts[0] : expression, inputs, true)};
    const std::size_t input = variable.value.input;
    const bool is_text = input < inputs.size() && !inputs[input].levels.empty();
    if (is_declared || is_text || variable.value.is_logical) {
      std::set<double> distinct;
      std::vector<double> values;
      for (std::size_t row = 0; row < data.rows && distinct.size() <= max_design_columns; ++row) {
        read(data, row, values);
        distinct.insert(checked(variable, values, data, row));
      }
      if (distinct.size() < 2 || distinct.size() > max_design_columns) {
        throw InputError("the factor " + in_quotes(variable.name) + " must have 2 to " +
                         std::to_string(max_design_columns) + " levels, but has " +
                         (distinct.size() < 2 ? std::to_string(distinct.size()) : "more"));
      }
      for (const double level : distinct) {
        variable.levels.push_back(level);
        std::string& name = variable.level_names.emplace_back(to_text(level, 15));
        if (variable.value.is_logical) name = level == 0 ? "FALSE" : "TRUE";
        if (is_text) name = inputs[input].levels[static_cast<std::size_t>(level)];
      }
    }
    variables.push_back(std::move(variable));
  }

  static double checked(const Variable& variable, std::span<const double> values,
                        const FormulaData& data, std::size_t row) {
    const double value = variable.value(values);
    if (!std::isfinite(value)) fail(data, row, in_quotes(variable.name) + " is not finite");
    if (!variable.levels.empty() && !std::ranges::binary_search(variable.levels, value)) {
      fail(data, row, in_quotes(variable.name) + " has a level that it has nowhere else");
    }
    return value;
  }

  /// R's rule: a factor drops its first level if an earlier term holds the rest of this one.
  /// `has_constant` tells whether the columns so far span a constant.
  void add_term(const FormulaTerms::Term& term, std::span<const FormulaTerms::Term> earlier,
                bool& has_constant) {
    std::vector<std::pair<std::string, std::vector<Factor>>> made(1);
    for (const std::size_t number : term) {
      const Variable& variable = variables[number];
      FormulaTerms::Term rest = term;
      std::erase(rest, number);
      const auto holds_rest = [&](const auto& other) { return std::ranges::includes(other, rest); };
      const bool is_factor = !variable.levels.empty();
      const bool drops_first =
          is_factor && (rest.empty() ? std::exchange(has_constant, true)
                                     : std::ranges::any_of(earlier, holds_rest));
      const auto shorter = std::exchange(made, {});
      for (std::size_t k = drops_first ? 1 : 0; k < (is_factor ? variable.levels.size() : 1); ++k) {
        for (auto [name, factors] : shorter) {
          name += (factors.empty() ? "" : ":") + variable.name;
          if (is_factor) name += variable.level_names[k];
          factors.push_back({number, is_factor ? variable.levels[k] : not_a_number});
          made.emplace_back(std::move(name), std::move(factors));
        }
      }
      if (columns.size() + made.size() > max_design_columns) {
        throw InputError("a formula can have at most " + std::to_string(max_design_columns) +
                         " coefficients");
      }
    }
    for (auto& [name, factors] : made) {
      names.push_back(std::move(name));
      columns.push_back(std::move(factors));
    }
  }
};

DAAVM_INLINE ModelFormula::ModelFormula(std::string_view text, const FormulaData& data) {
  const FormulaTerms formula{right_hand_side(parse_expression(text))};
  const auto parts = std::make_shared<Parts>();
  for (const FormulaColumn& column : data.columns) parts->add_input(column, data.rows);
  for (const Expression& variable : formula.variables) parts->add_variable(variable, data);
  for (const Expression& offset : formula.offsets) {
    parts->offsets.push_back({deparsed(offset), formula_value(offset.parts[0], parts->inputs)});
  }
  parts->has_intercept = formula.has_intercept;
  bool has_constant = formula.has_intercept;
  for (std::size_t i = 0; i < formula.terms.size(); ++i) {
    parts->add_term(formula.terms[i], std::span{formula.terms}.first(i), has_constant);
  }
  parts_ = parts;
}

DAAVM_INLINE const std::vector<std::string>& ModelFormula::names() const { return parts_->names; }

DAAVM_INLINE bool ModelFormula::has_intercept() const { return parts_->has_intercept; }

DAAVM_INLINE bool ModelFormula::has_offset() const { return !parts_->offsets.empty(); }

DAAVM_INLINE bool ModelFormula::uses(std::size_t column) const {
  return parts_->inputs.at(column).is_used;
}

DAAVM_INLINE std::vector<std::string> ModelFormula::offset_names() const {
  std::vector<std::string> all;
  for (const Parts::Variable& offset : parts_->offsets) all.push_back(offset.name);
  return all;
}

DAAVM_INLINE Design ModelFormula::design(const FormulaData& data) const {
  const auto rows = static_cast<Index>(data.rows);
  Design made{names(), Matrix(rows, std::ssize(names())), Vector(rows)};
  std::vector<double> inputs;
  std::vector<double> values(names().size());
  for (std::size_t row = 0; row < data.rows; ++row) {
    parts_->read(data, row, inputs);
    for (const auto* list : {&parts_->variables, &parts_->offsets}) {
      for (const Parts::Variable& variable : *list) Parts::checked(variable, inputs, data, row);
    }
    made.offset[static_cast<Index>(row)] = evaluate(inputs, values);
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (!std::isfinite(values[k])) Parts::fail(data, row, in_quotes(names()[k]) + " overflows");
      made.values(static_cast<Index>(row), static_cast<Index>(k)) = values[k];
    }
  }
  return made;
}

DAAVM_INLINE double ModelFormula::evaluate(std::span<const double> inputs,
                                           std::span<double> row) const {
  // Clearing it would take longer than the rest.
  std::array<double, max_formula_variables> values;  // NOLINT(*-member-init)
  for (std::size_t i = 0; const Parts::Variable& variable : parts_->variables) {
    values[i++] = variable.value(inputs);
  }
  for (std::size_t k = 0; k < row.size(); ++k) {
    row[k] = 1;
    for (const auto& [variable, level] : parts_->columns[k]) {
      row[k] *=
          std::isnan(level) ? values[variable] : static_cast<double>(values[variable] == level);
    }
  }
  double offset = 0;
  for (const Parts::Variable& variable : parts_->offsets) offset += variable.value(inputs);
  return offset;
}

}  // namespace daavm::detail
