#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "daavm/models/points/cell_grid.hpp"
#include "daavm/models/points/potential.hpp"

// What the birth-death chain and its vector kernels pass between them.

namespace daavm::detail {

/// Stands for a phi of zero in the sampler's sums, which must stay finite.
inline constexpr double least_phi = 1e-37;

/// A process's settings in a grid's units.
struct ScanSettings {
  const Potential& potential;
  double ticks_per_unit;
  float squared_range;
  float squared_core;

  /// No scan reaches five cells. The hard core grows by the rounding of a distance to ticks, so
  /// that no birth breaks it.
  ScanSettings(const Potential& at_theta, Reach reach, double ticks)
      : potential(at_theta),
        ticks_per_unit(ticks),
        squared_range(squared_ticks(reach.range * ticks)),
        squared_core(reach.has_hard_core() ? squared_ticks(reach.hard_core * ticks + 2) : -1) {}

  /// Without a cap, a move's effect does not depend on its neighbours' sums, and none are kept.
  [[nodiscard]] bool keeps_sums() const { return potential.cap < infinity; }

 private:
  static float squared_ticks(double length) {
    return static_cast<float>(std::pow(std::min(length, 5.0 * CellGrid::cell_ticks), 2));
  }
};

/// The neighbours of a few moves, packed end to end so that every lane of a vector has work.
struct NeighbourList {
  /// One vector of the grid that a scan read, and its lanes that held neighbours.
  struct Visit {
    std::uint32_t slot;
    std::uint32_t lanes;
  };

  /// A position in the lists.
  struct Mark {
    std::uint32_t neighbour = 0;
    std::uint32_t visit = 0;
  };

  std::vector<float> squared_distances;
  std::vector<float> sums;
  std::vector<float> terms;  ///< What each adds to the moving point's sum, and that to its own.
  std::vector<Visit> visits;

  /// Makes room for scans of `blocks` blocks in all, and for reads of whole vectors past the end.
  void fit(std::size_t blocks) {
    const std::size_t slots = (blocks + 2) * CellGrid::block_size;
    if (terms.size() >= slots) return;
    squared_distances.resize(slots);
    sums.resize(slots);
    terms.resize(slots);
    visits.resize(slots / 4);
  }

  [[nodiscard]] std::size_t bytes() const {
    return 3 * terms.capacity() * sizeof(float) + visits.capacity() * sizeof(Visit);
  }
};

/// A birth or a death, and what a scan found that it would do.
struct Move {
  Point point;
  float sign = 1;  ///< 1 for a birth and -1 for a death.
  CellGrid::Place corner{};
  NeighbourList::Mark begin{};
  NeighbourList::Mark end{};
  float own_sum = 0;
  float change = 0;      ///< In the total of all capped sums.
  bool blocked = false;  ///< Another point lies within the hard core.
};

/// The space that a chain works in.
struct BirthDeathSpace {
  CellGrid grid;
  std::vector<std::uint32_t> slots;  ///< Where each point of the pattern is in the grid.
  NeighbourList neighbours;

  [[nodiscard]] std::size_t bytes() const {
    return grid.bytes() + slots.capacity() * sizeof(std::uint32_t) + neighbours.bytes();
  }
};

struct ScanKernel {
  /// Fills in what `moves` would each do to the grid as it is. Their neighbours go in at `from`.
  void (*scan)(const CellGrid& grid, const ScanSettings& settings, std::span<Move> moves,
               NeighbourList& found, NeighbourList::Mark from);
  /// Brings the sums of a move's neighbours up to date.
  void (*apply)(CellGrid& grid, const Move& move, const NeighbourList& found);
};

}  // namespace daavm::detail
