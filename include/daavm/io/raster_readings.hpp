#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "daavm/io/clue.hpp"
#include "daavm/io/layout.hpp"

// Whether the margins of a matrix of measurements are names or coordinates, and so no data.

namespace daavm::detail {

/// Whether the cells are three numbers or more in even steps, as a grid's coordinates are.
inline bool is_axis(const Cells& cells) {
  constexpr double rounding = 0.05;  // Of a step.
  const auto at = [&](std::size_t i) {
    return parse_number(cells[i]).value_or(parse_number(cells[i], ',').value_or(std::nan("")));
  };
  if (cells.size() < 3) return false;
  const double step = at(1) - at(0);
  for (std::size_t i = 2; i < cells.size(); ++i) {
    if (!(std::abs(at(i) - at(i - 1) - step) < rounding * std::abs(step))) return false;
  }
  return true;
}

/// Fewer measurements count up by chance.
inline constexpr std::size_t fewest_counted = 4;

/// The first of at least two rows of measurements. A stray word among them is a fault, not a name.
inline Clue<Margin> read_numbers_header(const Records& records) {
  const Cells row = cells_of(records, records.rows[0]);
  const Cells below = cells_of(records, records.rows[1]);
  const Cells past_corner(row.begin() + 1, row.end());
  const Cells side = first_column(records, 1);
  const auto words = std::ranges::count_if(row, is_word);
  const bool corner = row[0].empty();
  const Cells& cells = corner ? past_corner : row;
  const bool numbered = counts_up(cells, false);
  return strongest<Margin>({
      {words > std::ranges::count_if(row, looks_like_number), Margin::names},
      {corner && numbered && counts_up(side, false), Margin::names},
      {is_word(row[0]) && is_axis(past_corner), Margin::names},
      {corner && is_axis(cells) && (is_axis(side) || is_word(side[0])), Margin::names,
       "it is evenly spaced, as coordinates are"},
      {numbered && cells.size() > 2 && cells[0] == "0" && cells != below, std::nullopt},
      {numbered && cells.size() >= fewest_counted && !is_axis(below), Margin::names,
       "it counts the columns"},
      {true, Margin::data},
  });
}

/// Their first column.
inline Clue<Margin> read_numbers_side(const ParsedTable& table, const Cells& cells) {
  const std::vector<std::string>& header = table.header;
  Cells beside;
  for (const Record& row : table.records.rows) beside.push_back(table.records.cell(row, 1));
  return strongest<Margin>({
      {!header.empty() && is_word(header[0]) && is_axis({header.begin() + 1, header.end()}),
       Margin::names},
      {cells.size() >= fewest_counted && counts_up(cells, false) && !is_axis(beside), Margin::names,
       "it counts the rows"},
      {true, Margin::data},
  });
}

}  // namespace daavm::detail
