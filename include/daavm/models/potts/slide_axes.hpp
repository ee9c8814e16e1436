#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "daavm/io/sites.hpp"
#include "daavm/models/potts/read_rasters.hpp"

// Each slide in a table of sites has a grid of its own, with its own origin and steps.

namespace daavm::detail::potts {

/// The rows of each slide, in the order that the slides first occur.
inline std::vector<std::vector<std::uint32_t>> rows_by_slide(const Table& table,
                                                             std::optional<int> column) {
  std::vector<std::vector<std::uint32_t>> slides;
  std::unordered_map<std::string_view, std::size_t> numbers;
  for (std::uint32_t row = 0; row < table.rows(); ++row) {
    if (column && table.missing(row, *column)) table.fail(row, *column, "must name a slide");
    const std::string_view name = column ? table.text(row, *column) : std::string_view{};
    const auto [found, is_new] = numbers.try_emplace(name, slides.size());
    if (is_new) slides.emplace_back();
    slides[found->second].push_back(row);
  }
  return slides;
}

struct SlideAxes {
  std::vector<std::uint32_t> rows;  ///< The table's. The axes' positions are in this order.
  GridAxis x;                       ///< Along a row of the grid.
  GridAxis y;
  GridAxis z;
  LayerShape shape;

  /// `places` are the columns of x, y and, in a volume, z.
  SlideAxes(const Table& table, const std::vector<int>& places, std::vector<std::uint32_t> own_rows,
            bool is_hexagonal)
      : rows(std::move(own_rows)),
        x(grid_axis(table, places[0], rows)),
        y(grid_axis(table, places[1], rows)),
        z(places.size() > 2 ? grid_axis(table, places[2], rows)
                            : GridAxis{std::vector<std::size_t>(rows.size()), 1}),
        shape{static_cast<Index>(y.size), static_cast<Index>(x.size)} {
    // A matrix's rows are numbered from its top, and are no coordinates.
    if (x.step > 0 && y.step > 0 &&
        table.find_column({"", "", {"row", "i", "Var1", "array_row"}}) != places[1]) {
      shape.extent = {x.first - x.step / 2, y.first - y.step / 2, x.step, y.step};
      shape.bottom_up = true;
    }
    shape.is_transposed = is_hexagonal && is_flat_topped();
    if (shape.is_transposed) std::swap(x, y);
  }

 private:
  /// Whether hexagons touch along y, where a grid's touch along its rows.
  [[nodiscard]] bool is_flat_topped() const {
    constexpr double least_ratio = 1.05;  // Equal steps stay equal though they were rounded.
    std::size_t even = 0;
    for (std::size_t i = 0; i < rows.size(); ++i)
      even += (x.positions[i] + y.positions[i]) % 2 == 0 ? 1 : 0;
    return (even == 0 || even == rows.size()) && x.step > least_ratio * y.step;
  }
};

}  // namespace daavm::detail::potts
