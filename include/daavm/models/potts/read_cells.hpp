#pragma once

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "daavm/core/coordinates.hpp"
#include "daavm/io/csv.hpp"
#include "daavm/io/levels.hpp"
#include "daavm/io/model_formula.hpp"
#include "daavm/io/table.hpp"

// A cell of some file for each site, read as labels, measurements or a covariate.

namespace daavm::detail::potts {

struct Cell {
  const Table* table = nullptr;  ///< Null where no file has one.
  std::uint32_t row = 0;
  int column = 0;

  [[nodiscard]] std::string_view text() const { return table->text(row, column); }
  [[nodiscard]] bool is_missing() const { return table == nullptr || table->missing(row, column); }
  [[nodiscard]] double number() const {
    return is_missing() ? not_a_number : table->number(row, column);
  }
  [[noreturn]] void fail(const std::string& cause) const { table->fail(row, column, cause); }

  /// Numbers compare as numbers, so `1.0` is `1`.
  [[nodiscard]] std::string label() const {
    const std::optional<double> value = table->try_number(row, column);
    return value ? csv_number(*value) : std::string(text());
  }
};

using CellList = std::vector<Cell>;

/// `seen` in R's order, and the first unused numbers from 1 for the colours that do not occur.
/// Those come last unless the labels are numbers too.
inline std::vector<std::string> sorted_labels(std::vector<std::string> seen, int colors) {
  const bool are_numbers = std::ranges::all_of(
      seen, [](const std::string& label) { return parse_number(label).has_value(); });
  sort_levels(seen);
  for (int number = 1; std::ssize(seen) < colors; ++number) {
    if (std::ranges::count(seen, std::to_string(number)) == 0)
      seen.push_back(std::to_string(number));
  }
  if (are_numbers) sort_levels(seen);
  return seen;
}

/// For `count` cells that have more labels than `colors`. The rarest is the likeliest mistake.
[[noreturn]] inline void refuse_extra_label(std::size_t count,
                                            const std::function<Cell(std::size_t)>& cell_at,
                                            int colors) {
  constexpr std::size_t most_labels = 1000;
  struct Use {
    std::string label;
    Cell first;
    std::size_t cells = 0;
  };
  std::vector<Use> uses;
  std::unordered_map<std::string_view, std::size_t> spellings;
  for (std::size_t i = 0; i < count && uses.size() < most_labels; ++i) {
    const Cell cell = cell_at(i);
    if (cell.is_missing()) continue;
    const auto [entry, is_new] = spellings.try_emplace(cell.text());
    if (is_new) {
      entry->second = std::ranges::find(uses, cell.label(), &Use::label) - uses.begin();
      if (entry->second == uses.size()) uses.push_back({cell.label(), cell});
    }
    ++uses[entry->second].cells;
  }
  const Use& rarest = *std::ranges::min_element(uses.rbegin(), uses.rend(), {}, &Use::cells);
  std::vector<std::string> others;
  for (const Use& use : uses) {
    if (&use != &rarest) others.push_back(use.label);
  }
  const bool is_one_column = rarest.first.table->columns() == 1;
  const bool are_many = std::ssize(others) > 2 * colors;
  rarest.first.fail("is one label more than option `colors` " + std::to_string(colors) +
                    " allows; the others are " + list_names(others) +
                    (is_one_column
                         ? "; if each character is a site, put commas or blanks between them"
                     : are_many ? "; if they are measurements, use option `hidden` normal"
                                : ""));
}

/// Each cell's place among `names`, which this sets, or -1 if it is missing.
inline std::vector<int> read_labels(const CellList& cells, int colors,
                                    std::vector<std::string>& names) {
  std::vector<std::string> seen;
  std::unordered_map<std::string_view, int> spellings;
  std::vector<int> labels;
  for (const Cell& cell : cells) {
    labels.push_back(-1);
    if (cell.is_missing()) continue;
    const auto [entry, is_new] = spellings.try_emplace(cell.text());
    if (is_new) {
      entry->second = static_cast<int>(std::ranges::find(seen, cell.label()) - seen.begin());
      if (entry->second == colors) {
        refuse_extra_label(
            cells.size(), [&](std::size_t i) { return cells[i]; }, colors);
      }
      if (entry->second == std::ssize(seen)) seen.push_back(cell.label());
    }
    labels.back() = entry->second;
  }
  names = sorted_labels(seen, colors);
  std::vector<int> ranks;
  ranks.reserve(seen.size());
  for (const std::string& label : seen)
    ranks.push_back(static_cast<int>(std::ranges::find(names, label) - names.begin()));
  for (int& label : labels) label = label < 0 ? label : ranks[label];
  return labels;
}

/// One channel of a colour image's pixel, `#rrggbb` or twice as long. A grey one is a number.
inline double channel_of(const Cell& cell, std::size_t channel) {
  if (cell.is_missing() || !cell.text().starts_with('#')) return cell.number();
  const std::size_t digits = (cell.text().size() - 1) / 3;
  const char* const first = cell.text().data() + 1 + channel * digits;
  unsigned value = 0;
  if ((cell.text().size() != 7 && cell.text().size() != 13) ||
      std::from_chars(first, first + digits, value, 16).ptr != first + digits) {
    cell.fail("is neither a number nor a colour");
  }
  return value;
}

/// Adds a band, or three for a colour image.
inline void read_bands(const std::string& name, const CellList& cells,
                       std::vector<FormulaColumn>& bands) {
  const bool has_colours = std::ranges::any_of(
      cells, [](const Cell& cell) { return !cell.is_missing() && cell.text().starts_with('#'); });
  const std::string prefix = bands.empty() ? "" : name + ".";
  const std::vector<std::string> names =
      has_colours ? std::vector{prefix + "red", prefix + "green", prefix + "blue"}
                  : std::vector{name};
  for (std::size_t channel = 0; channel < names.size(); ++channel) {
    if (std::ranges::count(bands, names[channel], &FormulaColumn::name) > 0) {
      throw InputError("option `band` names " + in_quotes(names[channel]) + " twice");
    }
    FormulaColumn& band = bands.emplace_back(FormulaColumn{names[channel]});
    band.numbers.reserve(cells.size());
    for (const Cell& cell : cells) band.numbers.push_back(channel_of(cell, channel));
  }
}

inline FormulaColumn read_texts(const std::string& name, const CellList& cells) {
  FormulaColumn column{name};
  for (const Cell& cell : cells) column.texts.emplace_back(cell.is_missing() ? "" : cell.text());
  return column;
}

/// Numbers if most cells are, so that a stray word is an error and makes no factor.
inline FormulaColumn read_covariate(const std::string& name, const CellList& cells) {
  std::ptrdiff_t balance = 0;
  for (const Cell& cell : cells)
    balance += cell.is_missing() ? 0 : looks_like_number(cell.text()) ? 1 : -1;
  if (balance < 0) return read_texts(name, cells);
  FormulaColumn column{name};
  for (const Cell& cell : cells) column.numbers.push_back(cell.number());
  return column;
}

}  // namespace daavm::detail::potts
