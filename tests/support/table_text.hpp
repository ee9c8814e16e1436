#pragma once

#include <string>

#include "daavm/io/table.hpp"

namespace daavm::test {

/// The data cells, as `a|b/c|d/`.
inline std::string cells_as_text(const detail::Table& table) {
  std::string text;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (int column = 0; column < table.columns(); ++column) {
      text += std::string(table.text(row, column)) + (column + 1 < table.columns() ? "|" : "/");
    }
  }
  return text;
}

}  // namespace daavm::test
