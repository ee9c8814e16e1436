#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "daavm/models/potts/lattice.hpp"

// Subsets of a lattice, for the subsample surrogate.

namespace daavm::detail::potts {

inline std::int64_t count_sites(const Lattice& lattice) {
  std::int64_t sites = 0;
  for (Index row = 0; row < lattice.rows(); ++row) {
    for (Index column = 0; column < lattice.columns(); ++column) {
      if (lattice(row, column) != Lattice::hole) ++sites;
    }
  }
  return sites;
}

/// Appends the block whose first site is (`top`, `left`), unless no two of its sites touch.
inline void add_block(const Lattice& whole, Index top, Index left, Layout shape,
                      std::vector<Lattice>& blocks) {
  Lattice part{shape.rows, shape.columns};
  bool has_pair = false;
  for (Index row = 0; row < shape.rows; ++row) {
    for (Index column = 0; column < shape.columns; ++column) {
      part.set(row, column, whole(top + row, left + column));
      if (part(row, column) == Lattice::hole) continue;
      has_pair = has_pair || (row > 0 && part(row - 1, column) != Lattice::hole) ||
                 (column > 0 && part(row, column - 1) != Lattice::hole);
    }
  }
  if (has_pair) blocks.push_back(std::move(part));
}

/// Up to `count` blocks that cover `whole`, as near to square as `count` allows. All have one
/// shape, so they overlap a little where a side does not divide.
inline std::vector<Lattice> blocks_of(const Lattice& whole, int count) {
  if (count < 1) throw InputError("a lattice splits into at least 1 block");
  const auto shape_for = [&](Index down) {
    const Index across = count / down;
    return Layout{(whole.rows() + down - 1) / down, (whole.columns() + across - 1) / across};
  };
  const auto edge = [&](Index down) { return shape_for(down).rows + shape_for(down).columns; };
  Index down = 1;
  for (Index other = 2; other <= count; ++other) {
    if (count % other == 0 && edge(other) < edge(down)) down = other;
  }
  const Layout shape = shape_for(down);
  const Index across = count / down;
  std::vector<Lattice> blocks;
  for (Index k = 0; k < count; ++k) {
    add_block(whole, k / across * whole.rows() / down, k % across * whole.columns() / across, shape,
              blocks);
  }
  return blocks;
}

}  // namespace daavm::detail::potts
