#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "daavm/models/potts/site_grid.hpp"

namespace daavm {

/// Sites, numbered from 0, and the pairs of them that are neighbours.
class SiteGraph {
 public:
  using Pair = std::array<std::uint32_t, 2>;

  /// An edge counts once, however often and whichever way round it is given.
  SiteGraph(Index sites, const std::vector<std::pair<Index, Index>>& edges);

  /// The sites are the cells that are not holes, in their order.
  explicit SiteGraph(SiteGrid grid);

  [[nodiscard]] Index sites() const { return sites_; }
  /// Sorted, each with its lower site first.
  [[nodiscard]] const std::vector<Pair>& pairs() const { return pairs_; }
  [[nodiscard]] const std::optional<SiteGrid>& grid() const { return grid_; }

 private:
  Index sites_ = 0;
  std::vector<Pair> pairs_;
  std::optional<SiteGrid> grid_;
};

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/potts/site_graph.ipp"
#endif
