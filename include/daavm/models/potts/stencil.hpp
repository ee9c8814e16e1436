#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "daavm/models/potts/site_grid.hpp"

// The geometry of each neighbourhood.

namespace daavm::detail::potts {

/// A place in a grid, or a step between two.
struct Spot {
  Index layer = 0;
  Index row = 0;
  Index column = 0;
};

inline Spot spot_of(const SiteGrid& grid, Index cell) {
  return {cell / (grid.rows * grid.columns), cell / grid.columns % grid.rows, cell % grid.columns};
}

/// One of each two opposite steps to a neighbour. A hexagonal grid's are in axial coordinates,
/// where each row begins half a cell to the right of the last.
inline std::vector<Spot> forward_steps(Neighbours neighbours) {
  std::vector<Spot> steps{{0, 0, 1}, {0, 1, 0}};
  if (neighbours == Neighbours::six) steps.push_back({1, 0, 0});
  if (neighbours == Neighbours::four || neighbours == Neighbours::six) return steps;
  steps.push_back({0, 1, -1});
  if (neighbours == Neighbours::hexagonal) return steps;
  steps.push_back({0, 1, 1});
  if (neighbours == Neighbours::eight) return steps;
  for (Index k = 0; k < 9; ++k) steps.push_back({1, k / 3 - 1, k % 3 - 1});
  return steps;
}

/// Converts between a grid's columns and those in which its steps are the same everywhere.
class AxialColumns {
 public:
  explicit AxialColumns(const SiteGrid& grid) {
    if (grid.neighbours != Neighbours::hexagonal) return;
    parities_.resize(grid.layers);
    for (Index cell = 0; cell < grid.cells(); ++cell) {
      const Spot spot = spot_of(grid, cell);
      if (grid.has_site(cell))
        parities_[spot.layer] |= (spot.row + spot.column) % 2 == 0 ? even : odd;
    }
  }

  [[nodiscard]] Index to_axial(const Spot& spot) const {
    if (parities_.empty()) return spot.column;
    const int parity = parities_[spot.layer];
    if (parity == (even | odd)) return spot.column - spot.row / 2;
    return (spot.column + Index{parity == odd} - spot.row) / 2;
  }

  [[nodiscard]] Index from_axial(const Spot& spot) const {
    if (parities_.empty()) return spot.column;
    const int parity = parities_[spot.layer];
    if (parity == (even | odd)) return spot.column + spot.row / 2;
    return 2 * spot.column + spot.row - Index{parity == odd};
  }

 private:
  static constexpr int even = 1, odd = 2;

  std::vector<int> parities_;  ///< Those of row plus column that occur in each hexagonal layer.
};

/// Strides that number a grid's cells so that a step adds the same amount everywhere, never joins
/// opposite edges, and never adds a multiple of `period`. So no two neighbours have one remainder.
struct Stencil {
  Index period = 2;
  Index row_stride = 0;
  Index layer_stride = 0;

  explicit Stencil(const SiteGrid& grid) {
    // For each neighbourhood: the period, and the remainders of the two strides.
    constexpr std::array<std::array<Index, 3>, 5> rules{
        {{2, 1, 0}, {4, 2, 0}, {3, 2, 0}, {2, 1, 1}, {8, 2, 4}}};
    const auto& rule = rules.at(static_cast<std::size_t>(grid.neighbours));
    period = rule[0];
    const auto at_least = [&](Index least, Index remainder) {
      return least + (remainder + period - least % period) % period;
    };
    row_stride =
        at_least(grid.columns + (grid.neighbours == Neighbours::hexagonal ? 3 : 1), rule[1]);
    layer_stride = at_least((grid.rows + 2) * row_stride, rule[2]);
  }

  [[nodiscard]] Index number(const Spot& axial) const {
    return axial.layer * layer_stride + axial.row * row_stride + axial.column;
  }
};

}  // namespace daavm::detail::potts
