#pragma once

#include <algorithm>
#include <string>

#include "daavm/core/compiled.hpp"
#include "daavm/core/errors.hpp"
#include "daavm/models/potts/lattice.hpp"
#include "daavm/models/potts/site_graph.hpp"
#include "daavm/models/potts/stencil.hpp"

namespace daavm {

namespace detail::potts {

inline SiteGraph::Pair ordered_pair(Index a, Index b) {
  return {static_cast<std::uint32_t>(std::min(a, b)), static_cast<std::uint32_t>(std::max(a, b))};
}

inline void sort_without_repeats(std::vector<SiteGraph::Pair>& pairs) {
  if (!std::is_sorted(pairs.begin(), pairs.end())) std::sort(pairs.begin(), pairs.end());
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
}

inline void check_grid(const SiteGrid& grid) {
  if (grid.rows < 1 || grid.columns < 1 || grid.layers < 1 ||
      grid.rows > Lattice::max_sites / grid.columns / grid.layers) {
    throw InputError("a grid must have between 1 and " + std::to_string(Lattice::max_sites) +
                     " cells");
  }
  if (!grid.is_site.empty() && std::ssize(grid.is_site) != grid.cells()) {
    throw InputError("a grid of " + std::to_string(grid.cells()) + " cells has a mask of " +
                     std::to_string(grid.is_site.size()));
  }
  if (grid.neighbours < Neighbours::four || grid.neighbours > Neighbours::twenty_six) {
    throw InputError("the grid's neighbourhood is unknown");
  }
  if (grid.neighbours == Neighbours::hexagonal && grid.boundary == Boundary::torus) {
    throw InputError("a hexagonal grid cannot be a torus; give its edges as a graph");
  }
}

}  // namespace detail::potts

DAAVM_INLINE SiteGraph::SiteGraph(Index sites, const std::vector<std::pair<Index, Index>>& edges)
    : sites_(sites) {
  if (sites < 1 || sites > Lattice::max_sites) {
    throw InputError("a graph must have between 1 and " + std::to_string(Lattice::max_sites) +
                     " sites");
  }
  pairs_.reserve(edges.size());
  for (const auto& [a, b] : edges) {
    if (a == b || std::min(a, b) < 0 || std::max(a, b) >= sites) {
      throw InputError("the edge (" + std::to_string(a) + ", " + std::to_string(b) +
                       ") must join two different sites from 0 to " + std::to_string(sites - 1));
    }
    pairs_.push_back(detail::potts::ordered_pair(a, b));
  }
  detail::potts::sort_without_repeats(pairs_);
}

DAAVM_INLINE SiteGraph::SiteGraph(SiteGrid grid) {
  using detail::potts::Spot;
  detail::potts::check_grid(grid);
  std::vector<std::int32_t> site_at(grid.cells(), -1);
  for (Index cell = 0; cell < grid.cells(); ++cell) {
    if (grid.has_site(cell)) site_at[cell] = static_cast<std::int32_t>(sites_++);
  }
  // As in a `Lattice`, a side of 1 or 2 does not wrap.
  const auto inside = [&](Index& place, Index side) {
    if (grid.boundary == Boundary::torus && side > 2) place = (place + side) % side;
    return place >= 0 && place < side;
  };
  const detail::potts::AxialColumns columns{grid};
  const std::vector<Spot> steps = detail::potts::forward_steps(grid.neighbours);
  pairs_.reserve(sites_ * steps.size());
  for (Index cell = 0; cell < grid.cells(); ++cell) {
    if (site_at[cell] < 0) continue;
    const Spot here = detail::potts::spot_of(grid, cell);
    for (const Spot& step : steps) {
      Spot there{here.layer + step.layer, here.row + step.row,
                 columns.to_axial(here) + step.column};
      if (!inside(there.layer, grid.layers) || !inside(there.row, grid.rows)) continue;
      there.column = columns.from_axial(there);
      if (!inside(there.column, grid.columns)) continue;
      const Index other =
          site_at[(there.layer * grid.rows + there.row) * grid.columns + there.column];
      if (other >= 0) pairs_.push_back(detail::potts::ordered_pair(site_at[cell], other));
    }
  }
  detail::potts::sort_without_repeats(pairs_);
  grid_ = std::move(grid);
}

}  // namespace daavm
