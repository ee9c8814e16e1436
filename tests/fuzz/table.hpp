#pragma once

#include <cmath>

#include "daavm/io/grid.hpp"
#include "daavm/io/unicode.hpp"
#include "fuzz/parser_check.hpp"

namespace daavm::test {

inline void expect_sound(const detail::Table& table) {
  expect(table.columns() >= 1, "a table has a column");
  expect(!table.has_header() || std::ssize(table.names()) == table.columns(), "a name a column");
  for (std::size_t row = 0; row < table.rows(); ++row) {
    expect(row == 0 || table.line(row) > table.line(row - 1), "lines increase");
    for (int column = 0; column < table.columns(); ++column) {
      for (std::string_view cell = table.text(row, column); !cell.empty();) {
        const std::size_t length = detail::first_code_point(cell).length;
        expect(length > 0, "cells are UTF-8");
        cell.remove_prefix(length);
      }
      expect(std::isfinite(table.try_number(row, column).value_or(0)), "numbers are finite");
    }
  }
}

/// The input's length picks what it is read as.
inline void parse_table(std::string_view bytes) {
  using detail::TableShape;
  switch (bytes.size() % 4) {
    case 0:
      return expect_sound(detail::parse_grid(bytes, "file"));
    case 1:
      return expect_sound({bytes, "file", {.kind = TableShape::Kind::square}});
    case 2:
      return expect_sound({bytes, "file", {.names = {"x", "y"}, .positional = 2}});
    default:
      const detail::Table table{bytes, "file", {.names = {"date"}, .ordered = true}};
      expect_sound(table);
      expect(table.times(0).values.size() == table.rows(), "a time a row");
  }
}

inline std::vector<std::string> table_samples() {
  std::vector<std::string> samples;
  for (std::string text :
       {"x,y\n1.5,2\n3,-4e2\n", "1,2,1\n2,NA,1\n1,1,2\n",
        "\xef\xbb\xbf# note\r\ndate;n\r\n2024-02-05 12:30;1,5\r\n13/02/2024;\r\n",
        "\"a\" \"b\"\n\"1\" 0 \"x \"\"y\"\"\"\n\"2\" 1 {'w': 1}\n",
        "x,y,label\n1,1,5\n2,1,6\n1,2,5\n", "date\n2024-W06\n5 Feb 24\n"}) {
    for (int use = 0; use < 4; ++use) samples.push_back(text += '\n');
  }
  samples.emplace_back("P2 2 2 9\n1 2 3 9");
  samples.emplace_back("P5 3 1 255\nabc\n\n");
  return samples;
}

inline constexpr ParserCheck table_check{table_samples, parse_table};

}  // namespace daavm::test
