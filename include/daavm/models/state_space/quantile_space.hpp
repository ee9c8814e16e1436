#pragma once

#include <array>
#include <cstdint>

#include "daavm/models/state_space/operand.hpp"

namespace daavm::detail {

/// How a chance of success is given: as itself, or as the hazard -log(1 - chance).
enum class ChanceScale { chance, hazard };

/// A block's laws in floats, and the counts so far. A count of -1 is in doubt.
struct alignas(64) QuantileSpace {
  using Column = std::array<float, block_rows>;
  Column size;
  Column odds;
  Column exponent;  ///< The size times the hazard: no success has probability exp(-exponent).
  Column chance;
  Column per_sd;
  Column term;  ///< Of the sum; or the normal quantile.
  Column rest;  ///< Of u; or of the normal quantile's reach.
  std::array<std::int32_t, block_rows> count;
};

}  // namespace daavm::detail
