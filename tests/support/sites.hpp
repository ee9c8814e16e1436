#pragma once

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <functional>
#include <utility>
#include <vector>

#include "daavm/models/potts/site_graph.hpp"

// Slow, plain twins of the Potts models on any graph, which share nothing with them.

namespace daavm::test {

using Edges = std::vector<std::pair<Index, Index>>;

/// By the distance between each two cells. `is_doubled` is for hexagonal spots on every other
/// column.
inline Edges edges_of(const SiteGrid& grid, bool is_doubled = false) {
  std::vector<Index> cells;
  for (Index cell = 0; cell < grid.cells(); ++cell) {
    if (grid.has_site(cell)) cells.push_back(cell);
  }
  const auto gap = [&](Index a, Index b, Index side) {
    const Index plain = std::abs(a % side - b % side);
    return grid.boundary == Boundary::torus ? std::min(plain, side - plain) : plain;
  };
  const auto half_cells = [&](Index cell) {
    const Index column = cell % grid.columns;
    return is_doubled ? column : 2 * column + cell / grid.columns % grid.rows % 2;
  };
  const Index area = grid.rows * grid.columns;
  Edges edges;
  for (Index i = 0; i < std::ssize(cells); ++i) {
    for (Index j = i + 1; j < std::ssize(cells); ++j) {
      const Index a = cells[i], b = cells[j];
      const Index x = gap(a, b, grid.columns),
                  y = gap(a / grid.columns, b / grid.columns, grid.rows);
      const Index z = gap(a / area, b / area, grid.layers);
      bool touch = x + y + z == 1;
      if (grid.neighbours == Neighbours::eight || grid.neighbours == Neighbours::twenty_six) {
        touch = x < 2 && y < 2 && z < 2;
      } else if (grid.neighbours == Neighbours::hexagonal) {
        touch = y < 2 && y + std::abs(half_cells(a) - half_cells(b)) == 2;
      }
      if (touch && (z == 0 || grid.is_volume())) edges.emplace_back(i, j);
    }
  }
  return edges;
}

/// A site's log weight for a colour.
using LogWeight = std::function<double(Index site, int color)>;

/// h at every colouring, whose number has a digit for each site, the first site's lowest.
inline std::vector<double> enumerate_h(Index sites, int colors, const Edges& edges, double theta,
                                       const LogWeight& field) {
  std::vector<double> h(std::lround(std::pow(colors, sites)));
  std::vector<int> labels(sites);
  for (std::size_t number = 0; number < h.size(); ++number) {
    double sum = 0;
    for (Index site = 0, rest = static_cast<Index>(number); site < sites; ++site, rest /= colors) {
      sum += field(site, labels[site] = static_cast<int>(rest % colors));
    }
    for (const auto& [a, b] : edges) sum += labels[a] == labels[b] ? theta : 0;
    h[number] = std::exp(sum);
  }
  return h;
}

/// log Z for two colours on two rows, by eliminating a column at a time. Site 2 c + r is in row r
/// and column c. `diagonals` is 0 for four neighbours and 1 for eight.
inline double strip_log_z(Index columns, int diagonals, double theta, const LogWeight& field) {
  const double bond = std::exp(theta);
  const double powers[] = {1, bond, bond * bond, bond * bond * bond, bond * bond * bond * bond};
  double log_z = 0, last[4] = {};
  for (Index column = 0; column < columns; ++column) {
    const double top[] = {std::exp(field(2 * column, 0)), std::exp(field(2 * column, 1))};
    const double low[] = {std::exp(field(2 * column + 1, 0)), std::exp(field(2 * column + 1, 1))};
    double next[4] = {}, total = 0;
    for (int state = 0; state < 4; ++state) {
      const int a = state % 2, b = state / 2;
      for (int old = 0; old < 4; ++old) {
        const int c = old % 2, d = old / 2;
        next[state] +=
            last[old] * powers[int{a == c} + int{b == d} + diagonals * (int{a == d} + int{b == c})];
      }
      total += next[state] =
          (column == 0 ? 1 : next[state]) * powers[int{a == b}] * top[a] * low[b];
    }
    if (total == 0) return -HUGE_VAL;
    for (int state = 0; state < 4; ++state) last[state] = next[state] / total;
    log_z += std::log(total);
  }
  return log_z;
}

}  // namespace daavm::test
