#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "daavm/core/errors.hpp"
#include "daavm/core/linalg.hpp"
#include "daavm/models/potts/layout.hpp"

namespace daavm {

namespace detail::potts {
class SiteField;
}  // namespace detail::potts

/// A rectangle of sites. Each has a colour from 0 to 254, or is a hole.
class Lattice {
 public:
  static constexpr int hole = -1;
  static constexpr int max_colors = 255;
  static constexpr Index max_sites = Index{1} << 28;

  /// Every site has colour 0.
  Lattice(Index rows, Index columns)
      : layout_(checked_layout(rows, columns)), cells_(layout_.size(), detail::potts::hole) {
    for (Index row = 0; row < rows; ++row) std::fill_n(&cells_[layout_.cell(row, 0)], columns, 0);
  }

  /// `colors` goes row by row.
  Lattice(Index rows, Index columns, const std::vector<int>& colors) : Lattice(rows, columns) {
    if (std::ssize(colors) != rows * columns) {
      throw InputError("a lattice of " + shape_text(rows, columns) + " needs " +
                       std::to_string(rows * columns) + " colours, but got " +
                       std::to_string(colors.size()));
    }
    for (Index row = 0; row < rows; ++row) {
      for (Index column = 0; column < columns; ++column) {
        set(row, column, colors[row * columns + column]);
      }
    }
  }

  [[nodiscard]] Index rows() const { return layout_.rows; }
  [[nodiscard]] Index columns() const { return layout_.columns; }

  /// The colour of a site, or `hole`. Rows and columns count from 0.
  [[nodiscard]] int operator()(Index row, Index column) const {
    const int color = cells_[checked_cell(row, column)];
    return color == detail::potts::hole ? hole : color;
  }

  void set(Index row, Index column, int color) {
    if (color < hole || color >= max_colors) refuse_color(color);
    cells_[checked_cell(row, column)] = static_cast<detail::potts::Color>(color);
  }

  bool operator==(const Lattice&) const = default;

 private:
  friend class Potts;
  friend class detail::potts::SiteField;

  static std::string shape_text(Index rows, Index columns) {
    return std::to_string(rows) + " by " + std::to_string(columns);
  }

  static detail::potts::Layout checked_layout(Index rows, Index columns) {
    if (rows < 1 || columns < 1 || rows > max_sites / columns) {
      throw InputError("a lattice must have between 1 and " + std::to_string(max_sites) +
                       " sites, but this one is " + shape_text(rows, columns));
    }
    return {rows, columns};
  }

  [[nodiscard]] Index checked_cell(Index row, Index column) const {
    if (row < 0 || row >= rows() || column < 0 || column >= columns()) refuse_site(row, column);
    return layout_.cell(row, column);
  }

  [[noreturn]] void refuse_site(Index row, Index column) const {
    throw InputError("a lattice of " + shape_text(rows(), columns()) + " has no site (" +
                     std::to_string(row) + ", " + std::to_string(column) + ")");
  }

  [[noreturn]] static void refuse_color(int color) {
    throw InputError("a site's colour must be Lattice::hole or lie between 0 and 254, but is " +
                     std::to_string(color));
  }

  detail::potts::Layout layout_;
  detail::potts::Cells cells_;
};

}  // namespace daavm
