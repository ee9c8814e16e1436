#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "daavm/core/linalg.hpp"

// R's one-sided model formulas, such as `~ x * y + I(x^2) + factor(soil) + offset(log(effort))`.

namespace daavm::detail {

/// Numbers, in which NaN is NA, or else texts, in which an empty one is.
struct FormulaColumn {
  std::string name;
  std::vector<double> numbers{};
  std::vector<std::string> texts{};
};

struct FormulaData {
  std::size_t rows = 0;
  std::vector<FormulaColumn> columns{};
  /// A row from 0 as a message gives it, such as `soil.csv, line 4`. If empty, it says `row 1`.
  std::function<std::string(std::size_t)> name_row{};
};

/// R's model matrix without the intercept's column. Every value is finite.
struct Design {
  std::vector<std::string> names;
  Matrix values;  ///< A row for each of the data's.
  Vector offset;  ///< Zeros if the formula has none.
};

/// Columns have R's names and order, and a factor has treatment contrasts. The caller says in its
/// errors where the formula came from. Copies are cheap.
class ModelFormula {
 public:
  /// Factors take their levels from `data`. An NA is an error only in a column that is used.
  ModelFormula(std::string_view text, const FormulaData& data);

  [[nodiscard]] const std::vector<std::string>& names() const;
  /// False after `- 1` or `+ 0`.
  [[nodiscard]] bool has_intercept() const;
  [[nodiscard]] bool has_offset() const;
  /// Whether the formula reads this column of the data.
  [[nodiscard]] bool uses(std::size_t column) const;
  /// The offsets as R writes them, which the names leave out.
  [[nodiscard]] std::vector<std::string> offset_names() const;

  /// `data` has the constructor's columns in their order, and no new level.
  [[nodiscard]] Design design(const FormulaData& data) const;

  /// Fills one `row` of the design from a number for each column, and returns the offset. It checks
  /// and allocates nothing.
  double evaluate(std::span<const double> inputs, std::span<double> row) const;

 private:
  struct Parts;
  std::shared_ptr<const Parts> parts_;
};

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/io/model_formula.ipp"
#endif
