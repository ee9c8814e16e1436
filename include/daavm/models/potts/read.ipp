#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <ostream>
#include <string_view>
#include <unordered_map>

#include "daavm/core/compiled.hpp"
#include "daavm/io/csv.hpp"
#include "daavm/models/potts/read.hpp"
#include "daavm/models/potts/read_cells.hpp"

namespace daavm {

namespace detail {

DAAVM_INLINE LatticeFile lattice_of(const Table& table, int colors) {
  if (colors < 2 || colors > Lattice::max_colors) {
    throw InputError("option `colors` must lie between 2 and 255, but is " +
                     std::to_string(colors));
  }
  const auto rows = static_cast<Index>(table.rows());
  if (rows == 0 || rows > Lattice::max_sites / table.columns()) {
    throw InputError(table.file() + ": a lattice must have between 1 and " +
                     std::to_string(Lattice::max_sites) + " sites");
  }
  LatticeFile file{Lattice{rows, table.columns()}, {}, table.notices()};
  const auto color_of = [&](Index row, int column) {
    if (table.missing(row, column)) return Lattice::hole;
    const std::string label = potts::Cell{&table, static_cast<std::uint32_t>(row), column}.label();
    const auto color =
        static_cast<int>(std::ranges::find(file.labels, label) - file.labels.begin());
    if (color == colors) {
      const auto width = static_cast<std::size_t>(table.columns());
      const auto cell_at = [&](std::size_t site) {
        return potts::Cell{&table, static_cast<std::uint32_t>(site / width),
                           static_cast<int>(site % width)};
      };
      potts::refuse_extra_label(table.rows() * width, cell_at, colors);
    }
    if (color == std::ssize(file.labels)) file.labels.push_back(label);
    return color;
  };
  std::unordered_map<std::string_view, int> spellings;
  for (Index row = 0; row < rows; ++row) {
    for (int column = 0; column < table.columns(); ++column) {
      const auto [entry, is_new] = spellings.try_emplace(table.text(row, column));
      if (is_new) entry->second = color_of(row, column);
      file.lattice.set(row, column, entry->second);
    }
  }
  return file;
}

/// Whether a grid that was written as `text` is read with its own shape. A narrow one's first row
/// or column can pass for names, and three columns for a list of sites.
inline bool keeps_its_shape(std::string_view text, Index rows, Index columns) {
  if (std::min(rows, columns) > Lattice::max_colors) return true;
  try {
    const Table read = parse_grid(text, "");
    return static_cast<Index>(read.rows()) == rows && read.columns() == columns;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace detail

DAAVM_INLINE LatticeFile read_lattice(const std::string& path, int colors,
                                      const TableOptions& options, const GridOptions& grid) {
  return detail::lattice_of(detail::parse_grid(detail::read_bytes(path), path, options, grid),
                            colors);
}

DAAVM_INLINE void write_lattice(std::ostream& out, const Lattice& lattice,
                                std::vector<std::string> labels) {
  for (int number = 1; std::ssize(labels) < Lattice::max_colors; ++number) {
    const std::string label = std::to_string(number);
    if (std::ranges::find(labels, label) == labels.end()) labels.push_back(label);
  }
  for (std::string& label : labels) label = detail::csv_cell(label);
  std::string text;
  for (Index row = 0; row < lattice.rows(); ++row) {
    for (Index column = 0; column < lattice.columns(); ++column) {
      const int color = lattice(row, column);
      text += color == Lattice::hole ? std::string_view("NA") : labels[color];
      text += ',';
    }
    text.back() = '\n';
  }
  if (!detail::keeps_its_shape(text, lattice.rows(), lattice.columns()))
    out << detail::plain_grid_mark;
  out << text;
}

}  // namespace daavm
