#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <vector>

#include "daavm/models/potts/layout.hpp"
#include "daavm/models/potts/site_graph.hpp"
#include "daavm/models/potts/stencil.hpp"

namespace daavm::detail::potts {

using Place = std::uint32_t;

/// The cells that a sweep redraws at once.
inline constexpr Index batch_size = 32;

/// Consecutive cells, of which no two are neighbours. Each has `degree` slots for neighbours, and
/// a slot that it does not need leads to a hole.
struct Batch {
  Place first = 0;
  Place degree = 0;
  std::size_t links = 0;  ///< Where its links begin.
};

/// Where the sites of a graph lie among cells, the rest of which are holes.
///
/// On a grid, the neighbours in one slot of a batch are consecutive too, so that one link finds
/// them all. Otherwise each has a link of its own.
class SiteLayout {
 public:
  explicit SiteLayout(const SiteGraph& graph) : places_(graph.sites()) {
    // A grid with more holes than this is quicker as a graph.
    constexpr Index most_cells_a_site = 4;
    const std::optional<SiteGrid>& grid = graph.grid();
    is_regular_ = grid && grid->boundary == Boundary::free &&
                  grid->cells() <= most_cells_a_site * graph.sites();
    if (is_regular_) {
      place_by_stencil(*grid);
    } else {
      place_by_colouring(graph);
    }
    pairs_.reserve(graph.pairs().size());
    for (const auto& [a, b] : graph.pairs()) pairs_.push_back({places_[a], places_[b]});
  }

  [[nodiscard]] Index cells() const { return cells_; }
  [[nodiscard]] bool is_regular() const { return is_regular_; }
  /// The cell of each site.
  [[nodiscard]] const std::vector<Place>& places() const { return places_; }
  /// The cells of each pair of neighbours.
  [[nodiscard]] const std::vector<SiteGraph::Pair>& pairs() const { return pairs_; }
  [[nodiscard]] const std::vector<Batch>& batches() const { return batches_; }
  [[nodiscard]] const Place* links(const Batch& batch) const { return links_.data() + batch.links; }

  [[nodiscard]] Place neighbour(const Batch& batch, Index slot, Index lane) const {
    return is_regular_ ? links(batch)[slot] + lane : links(batch)[slot * batch_size + lane];
  }

 private:
  /// Each remainder of the stencil's numbers has a plane of cells, between margins of holes.
  void place_by_stencil(const SiteGrid& grid) {
    const Stencil stencil{grid};
    std::vector<Index> offsets;
    for (const Spot& step : forward_steps(grid.neighbours)) {
      offsets.insert(offsets.end(), {stencil.number(step), -stencil.number(step)});
    }
    const Index period = stencil.period;
    const Index margin = round_up(std::ranges::max(offsets) / period + 2, batch_size);
    const Index plane =
        round_up(grid.layers * stencil.layer_stride / period + 1, batch_size) + 2 * margin;
    cells_ = period * plane;
    const auto place = [&](Index number) {
      const Index shifted = number + margin * period;
      return static_cast<Place>(shifted % period * plane + shifted / period);
    };

    const AxialColumns columns{grid};
    std::vector<bool> is_used(cells_ / batch_size);
    for (Index cell = 0, site = 0; cell < grid.cells(); ++cell) {
      if (!grid.has_site(cell)) continue;
      const Spot spot = spot_of(grid, cell);
      places_[site] = place(stencil.number({spot.layer, spot.row, columns.to_axial(spot)}));
      is_used[places_[site++] / batch_size] = true;
    }
    for (Index first = 0; first < cells_; first += batch_size) {
      if (!is_used[first / batch_size]) continue;
      batches_.push_back(
          {static_cast<Place>(first), static_cast<Place>(offsets.size()), links_.size()});
      const Index number = (first % plane - margin) * period + first / plane;
      for (const Index offset : offsets) links_.push_back(place(number + offset));
    }
  }

  /// Sites of one colour of a greedy colouring go together, by falling degree. Cell 0 is a hole.
  void place_by_colouring(const SiteGraph& graph) {
    std::vector<Place> degrees(graph.sites());
    for (const auto& [a, b] : graph.pairs()) {
      ++degrees[a];
      ++degrees[b];
    }
    const std::vector<Place> groups = greedy_colouring(graph);
    std::vector<Place> order(graph.sites());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](Place a, Place b) {
      if (groups[a] != groups[b]) return groups[a] < groups[b];
      return degrees[a] != degrees[b] ? degrees[a] > degrees[b] : a < b;
    });
    Index next = batch_size;
    std::size_t links = 0;
    for (Place group = 0; const Place site : order) {
      if (groups[site] != group) next = round_up(next, batch_size);
      group = groups[site];
      if (next % batch_size == 0) {
        batches_.push_back({static_cast<Place>(next), degrees[site], links});
        links += degrees[site] * batch_size;
      }
      places_[site] = static_cast<Place>(next++);
    }
    cells_ = round_up(next, batch_size);
    links_.assign(links, 0);
    const auto link = [&](Place site, Place other) {
      const Batch& batch = batches_[places_[site] / batch_size - 1];
      links_[batch.links + --degrees[site] * batch_size + places_[site] % batch_size] =
          places_[other];
    };
    for (const auto& [a, b] : graph.pairs()) {
      link(a, b);
      link(b, a);
    }
  }

  /// From the last site down, each takes the least colour that its later neighbours leave.
  static std::vector<Place> greedy_colouring(const SiteGraph& graph) {
    std::vector<Place> groups(graph.sites());
    std::vector<Index> barred_for(graph.sites() + 1, -1);
    auto pair = graph.pairs().rbegin();
    for (Index site = graph.sites() - 1; site >= 0; --site) {
      for (; pair != graph.pairs().rend() && (*pair)[0] == site; ++pair) {
        barred_for[groups[(*pair)[1]]] = site;
      }
      while (barred_for[groups[site]] == site) ++groups[site];
    }
    return groups;
  }

  Index cells_ = 0;
  bool is_regular_ = false;
  std::vector<Place> places_;
  std::vector<SiteGraph::Pair> pairs_;
  std::vector<Batch> batches_;
  std::vector<Place> links_;
};

/// The sites that a chain may change.
struct Movable {
  Cells mask;                  ///< All ones at their cells, and zero elsewhere.
  std::vector<Batch> batches;  ///< Those that hold any.

  /// `is_movable` has an entry for each site.
  Movable(const SiteLayout& layout, const std::vector<bool>& is_movable) : mask(layout.cells()) {
    for (std::size_t site = 0; site < is_movable.size(); ++site) {
      if (is_movable[site]) mask[layout.places()[site]] = 0xff;
    }
    for (const Batch& batch : layout.batches()) {
      const Color* const first = &mask[batch.first];
      if (std::count(first, first + batch_size, 0) < batch_size) batches.push_back(batch);
    }
  }
};

}  // namespace daavm::detail::potts
