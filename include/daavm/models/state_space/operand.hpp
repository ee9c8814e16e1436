#pragma once

#include <array>

#include "daavm/core/linalg.hpp"
#include "daavm/simd/lane_types.hpp"

namespace daavm::detail {

/// The most particles that are stepped together. Columns of this length stay in the first cache.
inline constexpr Index block_rows = 256;
/// A value for each row of a block. A kernel may write rubbish past the rows in use.
struct alignas(64) BlockColumn : std::array<double, block_rows + widest_lanes> {};

/// A value for each row of a block, or one that they all share.
struct Operand {
  const double* values = nullptr;  ///< A shared value fills a whole vector.
  Index step_mask = 0;             ///< All ones, or 0 if the value is shared.

  static Operand column(const double* values) { return {values, ~Index{0}}; }

  [[nodiscard]] bool is_shared() const { return step_mask == 0; }
  [[nodiscard]] double operator[](Index row) const { return values[row & step_mask]; }

  template <LaneVector L>
  [[nodiscard]] DAAVM_LANEWISE L load(Index row, Index rows) const {
    return L::load(values + (row & step_mask), rows - row);
  }
};

}  // namespace daavm::detail
