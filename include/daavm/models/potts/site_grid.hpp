#pragma once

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

}  // namespace daavm
