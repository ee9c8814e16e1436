#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "daavm/io/clue.hpp"
#include "daavm/io/layout.hpp"
#include "daavm/io/parsed_table.hpp"
#include "daavm/io/raster_readings.hpp"
#include "daavm/io/separator.hpp"

// Every decision about a table's layout. Each lists its evidence, the strongest first, beside the
// reading that it speaks for; raster_readings.hpp has those for a matrix of measurements.
// layout.hpp and separator.hpp measure; table_parser.hpp obeys.

namespace daavm::detail {

/// For a file of one column, this is a separator that the file does not use.
inline char read_separator(std::string_view text, const TableShape& shape) {
  std::vector<std::string> lines = sample_lines(text, shape.hash_labels);
  if (lines.empty()) lines = sample_lines(text, true);
  const auto [mark, agreeing] = best_mark(lines);
  const bool blanks_agree = try_separator(lines, ' ').agreeing == lines.size();
  return strongest<char>(
             {
                 {agreeing == 0, agreeing == 0 && spaces_separate(lines) ? ' ' : ','},
                 {mark == ',' && commas_are_decimal(lines), ' '},
                 // A text editor's user lines up columns with as many tabs and blanks as it takes.
                 {mark == '\t' && blanks_agree && agreeing + 1 < lines.size(), ' '},
                 {mark == '\t' && blanks_agree && blanks_part_values(lines, shape.is_value), ' '},
             })
      .reading.value_or(mark);
}

/// Whether row `r`, which is not the last and shares no cell with those below, is a title.
inline bool read_title_row(const Records& records, std::size_t r, std::size_t width,
                           const TableShape& shape) {
  const Record& row = records.rows[r];
  const std::string_view first = records.cell(row, 0);
  const bool short_header = row.count + 1 == width && width > 2;
  const bool padded = row.used <= 1 && width > 1;
  const bool lone_word = shape.kind != TableShape::Kind::columns && is_word(first);
  return strongest<bool>(
             {
                 {row.count != width && row.used != width && !short_header, true},
                 {!padded, false},
                 {row.used == 0 || records.rows[r + 1].used == 0, true},
                 {first.find(' ') != std::string_view::npos, true},
                 // Its empty cells would be a grid's only holes.
                 {padded && lone_word && first.size() > 2 && !has_empty_cell(records, r + 2, width),
                  true},
             })
      .reading.value_or(false);
}

/// The number of rows at the top that are a title or notes on the export: all above a header with
/// known names, or else those of a title's shape.
inline std::size_t read_title_rows(const Records& records, const TableShape& shape) {
  constexpr std::size_t longest_title = 20;
  const std::size_t width = usual_width(records);
  std::size_t titles = 0;
  for (std::size_t r = 0; r < std::min(longest_title, records.rows.size() - 1); ++r) {
    const Record& row = records.rows[r];
    const Cells cells = cells_of(records, row);
    if (std::ranges::all_of(cells, is_number_or_date) && !cells.empty()) break;
    Cells words = cells;
    std::erase(words, "");
    const bool foreign = count_recurring(words, records, r + 1) == 0;
    const bool all_words = foreign && std::ranges::none_of(cells, is_number_or_date);
    const bool fills = row.count == width || row.count + 1 == width;
    if (fills && all_words && has_known_name(records, r, shape)) return r;
    if (titles == r && foreign && read_title_row(records, r, width, shape)) {
      ++titles;
    } else if (!all_words) {
      break;
    }
  }
  return titles;
}

/// The first row of a table of records.
inline Clue<Margin> read_record_header(const Records& records, const TableShape& shape) {
  const Record& top = records.rows.front();
  const Cells cells = cells_of(records, top);
  const std::size_t shift = top.count + 1 == usual_width(records) ? 1 : 0;
  bool word_over_numbers = false;
  bool number_over_numbers = false;
  for (std::size_t c = 0; c < cells.size(); ++c) {
    if (is_missing(cells[c]) || !is_numeric_column(records, 0, c + shift)) continue;
    (is_number_or_date(cells[c]) ? number_over_numbers : word_over_numbers) = true;
  }
  const bool known = has_known_name(records, 0, shape);
  const bool recurs = count_recurring(cells, records, 1) > 0;
  const bool corner = cells[0].empty();
  return strongest<Margin>({
      {corner && cells.size() > 2 && counts_up({cells.begin() + 1, cells.end()}, false),
       Margin::names},
      {shape.is_value && std::ranges::any_of(cells, shape.is_value), Margin::data},
      {word_over_numbers && (known || !number_over_numbers), Margin::names},
      {word_over_numbers, std::nullopt},
      {known && !recurs, Margin::names},
      {number_over_numbers || recurs, Margin::data},
      {known || counts_up(cells, true) || corner, Margin::names},
      {bool{shape.is_value}, Margin::names, "none of its cells is an id"},
      {records.rows.size() == 1 && std::ranges::any_of(cells, is_number_or_date), Margin::data},
  });
}

/// A lattice's first row or column, of whose `cells` the rest of the grid has `recurring`.
inline Clue<Margin> read_lattice_margin(const Cells& cells, std::size_t recurring) {
  const std::size_t foreign = cells.size() - recurring;
  const bool numbered = counts_up(cells, false);
  return strongest<Margin>({
      {cells.size() < 2 || !all_distinct(cells), Margin::data},
      {recurring == 0 && counts_up(cells, true), Margin::names},
      {foreign >= 3 && numbered && (cells.size() >= 5 || 2 * foreign > cells.size()),
       Margin::names},
      {foreign >= 3 && 2 * foreign > cells.size(), Margin::names,
       "few of its cells occur elsewhere"},
      {!numbered || cells.size() < 5, Margin::data},
  });
}

/// The first row of a lattice, an adjacency matrix or a matrix of measurements.
inline Clue<Margin> read_matrix_header(const Records& records, const TableShape& shape) {
  const std::vector<Record>& rows = records.rows;
  if (rows.size() < 2) return {true, Margin::data};
  if (shape.kind == TableShape::Kind::numbers) return read_numbers_header(records);
  Cells cells = cells_of(records, rows[0]);
  const bool corner = cells[0].empty();
  if (corner) cells.erase(cells.begin());
  const bool beside_names = corner || rows[0].count + 1 == rows[1].count;
  const std::size_t recurring = count_recurring(cells, records, 1, beside_names ? 1 : 0);
  const bool numbered = counts_up(cells, false);
  const auto words = std::ranges::count_if(cells, is_word);
  const bool both_numbered = corner && numbered && counts_up(first_column(records, 1), false);
  if (shape.kind == TableShape::Kind::grid) {
    return both_numbered ? Clue<Margin>{true, Margin::names}
                         : read_lattice_margin(cells, recurring);
  }
  const bool one_row_over = rows.size() == cells.size() + 1;
  const auto entries = std::ranges::count_if(cells, is_tie_entry);
  // Ids that are numbers include 0 and 1 at most once each.
  const bool may_be_ids = (one_row_over || rows.size() == cells.size()) && entries <= 2 &&
                          read_lattice_margin(cells, 0).reading != Margin::data;
  return strongest<Margin>({
      {rows.size() == shape.side && 2 * words < std::ssize(cells) && !both_numbered, Margin::data},
      {one_row_over && (!corner || numbered), Margin::names},
      {may_be_ids && (words > 0 || corner), Margin::names},
      {may_be_ids && shape.side > 0 && rows.size() != shape.side + 1, Margin::data},
      {may_be_ids, Margin::names, "its numbers all differ, as ids do"},
      {entries < std::ssize(cells) && recurring == 0 && cells.size() > 1 &&
           std::ranges::none_of(cells, looks_like_number),
       Margin::names},
      {true, Margin::data},
  });
}

inline Clue<Margin> read_header(const Records& records, const TableShape& shape) {
  return shape.kind == TableShape::Kind::columns ? read_record_header(records, shape)
                                                 : read_matrix_header(records, shape);
}

/// Whether rows that are one longer than their header begin with their names, as R's write.table
/// leaves out the corner above them.
inline bool read_missing_corner(const ParsedTable& table, const TableShape& shape) {
  const Cells names = first_column(table.records, 0);
  const bool as_r_writes =
      table.separator == ' ' || table.separator == '\t' || shape.kind != TableShape::Kind::columns;
  return counts_up(names, false) || (as_r_writes && all_distinct(names));
}

/// The first column, once the header is known.
inline Clue<Margin> read_row_names(const ParsedTable& table, const TableShape& shape) {
  using Kind = TableShape::Kind;
  const std::vector<std::string>& header = table.header;
  if (table.width < 2) return {true, Margin::data};
  if (!header.empty() && (header[0].empty() || header[0] == "Unnamed: 0" || header[0] == "...1")) {
    return {true, Margin::names};
  }
  const bool by_position = header.empty() && shape.positional > 0 && table.width > shape.positional;
  if (shape.kind == Kind::columns && !by_position) return {true, Margin::data};
  const Cells cells = first_column(table.records, 0);
  if (shape.kind == Kind::grid) {
    return read_lattice_margin(cells, count_recurring(cells, table.records, 0, 1));
  }
  const auto is_name = [](std::string_view cell) { return is_word(cell) && !is_tie_entry(cell); };
  const bool are_names = shape.kind != Kind::columns && std::ranges::all_of(cells, is_name);
  if (shape.kind == Kind::numbers && !are_names) return read_numbers_side(table, cells);
  return strongest<Margin>({
      {are_names || (shape.kind == Kind::square && table.width == cells.size() + 1), Margin::names},
      {shape.kind != Kind::columns || cells.size() <= 2 || !counts_up(cells, false), Margin::data},
  });
}

/// How many of the `%` lines that open a file are comments. The last may be a header or rows.
inline std::size_t read_percent_comments(const std::vector<std::string_view>& lines,
                                         std::string_view rest, const TableShape& shape) {
  const char separator = read_separator(rest, shape);
  const std::vector<std::string> below = sample_lines(rest, false);
  const auto is_row = [&](std::size_t i) {
    const bool spaced = lines[i].size() < 2 || lines[i].find_first_of(" \t%", 1) == 1;
    if (below.empty()) return !spaced;
    const std::size_t cells = count_cells(below[0], separator);
    return cells > 1 && count_cells(lines[i], separator) == cells &&
           (!spaced ||
            (lines.size() == 1 && separator != ' ' && shape.kind == TableShape::Kind::columns));
  };
  std::size_t comments = lines.size();
  while (comments > 0 && is_row(comments - 1)) --comments;
  return comments;
}

}  // namespace daavm::detail
