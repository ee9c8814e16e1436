#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "daavm/core/linalg.hpp"
#include "daavm/models/potts/options.hpp"

namespace daavm {

/// Which cells of a grid touch. The first three stay within a layer, so that layers are separate
/// slides; the last two make the layers a volume.
enum class Neighbours {
  four,
  eight,
  /// The second row, and every other after it, lies half a cell to the right. If a layer's sites
  /// all lie on one colour of a checkerboard, those of a row are two columns apart instead.
  hexagonal,
  six,
  twenty_six,
};

/// Cells that are numbered layer by layer, and row by row within a layer.
struct SiteGrid {
  Index rows = 0;
  Index columns = 0;
  Index layers = 1;
  Neighbours neighbours = Neighbours::four;
  Boundary boundary = Boundary::free;
  std::vector<bool> is_site{};  ///< For each cell; false for a hole. Empty if there are no holes.

  [[nodiscard]] Index cells() const { return rows * columns * layers; }
  [[nodiscard]] bool has_site(Index cell) const { return is_site.empty() || is_site[cell]; }
  [[nodiscard]] bool is_volume() const { return neighbours >= Neighbours::six; }
};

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
