#pragma once

#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "daavm/io/csv.hpp"
#include "daavm/io/table.hpp"
#include "daavm/io/table_builder.hpp"
#include "values.h"

namespace daavm::r {

/// A list of equally long vectors of numbers or text, for the library's readers. An empty text is
/// missing. A line is a row, and messages call the table `name`.
inline detail::Table table_from(SEXP frame, const std::string& name, TableOptions options = {}) {
  struct Column {
    Numbers numbers;
    Texts texts;
  };
  std::vector<Column> columns;
  std::size_t rows = 0;
  for (SEXP values : cpp11::list(frame)) {
    const bool is_text = Rf_isString(values);
    columns.push_back(
        {numbers_from(is_text ? R_NilValue : values), texts_from(is_text ? values : R_NilValue)});
    const auto length = static_cast<std::size_t>(Rf_xlength(values));
    if (columns.size() > 1 && length != rows) throw InputError(name + " has unequal columns");
    rows = length;
  }
  if (columns.empty()) throw InputError(name + " has no columns");

  detail::ParsedTable table = detail::start_table(name, names_from(frame));
  table.width = columns.size();
  Texts cells(columns.size());
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t at = 0; const auto& [numbers, texts] : columns) {
      cells[at++] = !texts.empty()             ? texts[row]
                    : std::isnan(numbers[row]) ? ""
                                               : detail::csv_number(numbers[row]);
    }
    detail::add_row(table, row + 1, {cells.begin(), cells.end()}, detail::max_table_cells, "rows");
  }
  options.decimal = '.';
  return {std::move(table), options};
}

}  // namespace daavm::r
