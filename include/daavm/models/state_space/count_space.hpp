#pragma once

#include <array>

#include "daavm/core/linalg.hpp"
#include "daavm/simd/lane_rng.hpp"

namespace daavm::detail {

/// What a `CountSampler` works in: its streams, and the queue of candidates still to be tested.
struct CountSpace {
  /// The most rows that one call draws.
  static constexpr Index block = 512;
  using Column = std::array<double, block + widest_lanes>;

  explicit CountSpace(Rng& rng) : streams(rng) {}

  LaneRng streams;
  Column u{};
  Column v{};
  Column rows{};
  std::array<Column, 2> arguments{};
};

}  // namespace daavm::detail
