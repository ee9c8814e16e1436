#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "daavm/models/ergm/graph.hpp"
#include "daavm/simd/processor.hpp"

#ifdef DAAVM_X86_KERNELS

#include <immintrin.h>

// The sweeps that keep a byte for each node need a byte shuffle, so they are for AVX2 alone.

namespace daavm::detail::ergm {

/// A byte for each of 32 nodes, which is one register.
struct alignas(32) NodeBytes {
  static constexpr Node width = 32;
  std::array<std::uint8_t, width> bytes{};

  /// The registers that so many nodes take.
  static constexpr int needed(Node nodes) { return (nodes + width - 1) / width; }

  [[nodiscard]] DAAVM_TARGET_AVX2 const __m256i& all() const {
    return *reinterpret_cast<const __m256i*>(this);
  }
  DAAVM_TARGET_AVX2 __m256i& all() { return *reinterpret_cast<__m256i*>(this); }

  /// As the table of a shuffle, whose 16 entries stand in both halves.
  void set_entry(int entry, int value) {
    bytes[entry] = bytes[entry + width / 2] = static_cast<std::uint8_t>(value);
  }
};

/// The bytes of a row of registers, by node.
template <std::size_t registers>
std::uint8_t* by_node(std::array<NodeBytes, registers>& row) {
  return reinterpret_cast<std::uint8_t*>(&row);
}

}  // namespace daavm::detail::ergm

#endif
