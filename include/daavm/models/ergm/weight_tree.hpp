#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "daavm/models/ergm/sweep_settings.hpp"
#include "daavm/models/ergm/tables.hpp"

#ifdef DAAVM_X86_KERNELS
#include <immintrin.h>
#endif

namespace daavm::detail::ergm {

/// Whole weights with their running sums, within leaves of 32 and over the leaves. No operation has
/// a branch that depends on the weights.
class WeightTree {
 public:
  static constexpr Node capacity = 4095;
  static constexpr double most_total = 0x1p30;

  explicit WeightTree(Node size) : leaves_((size / leaf_size / run + 1) * run) {}

  [[nodiscard]] std::int32_t at(Node rank) const { return weights_[rank]; }

  /// The ranks before `ranks` weigh nothing. It must end with the last.
  template <std::invocable<Node> WeightOf>
  void assign(NodeRange ranks, const WeightOf& weight_of) {
    std::fill_n(weights_.begin(), ranks.begin, 0);
    for (Node rank = ranks.begin; rank < ranks.end; ++rank) weights_[rank] = weight_of(rank);
    std::int32_t total = 0;
    for (std::size_t leaf = 0; leaf < leaves_; ++leaf) {
      before_leaf_[leaf] = total;
      if (leaf * leaf_size <= static_cast<std::size_t>(ranks.end)) total += sum_leaf(leaf);
    }
  }

  DAAVM_COUNTS_BITS void set(Node rank, std::int32_t weight) {
    const auto node = static_cast<std::size_t>(rank);
    const std::int32_t step = weight - std::exchange(weights_[node], weight);
    add_after(&in_leaf_[node - node % leaf_size], leaf_size, node % leaf_size, step);
    add_after(before_leaf_.data(), leaves_, node / leaf_size, step);
  }

  [[nodiscard]] std::int32_t before(Node rank) const {
    const auto node = static_cast<std::size_t>(rank);
    return in_leaf_[node] + before_leaf_[node / leaf_size];
  }

  /// The rank in which the running sum passes `sum`, which is less than the total.
  [[nodiscard]] DAAVM_COUNTS_BITS Node find(std::int32_t sum) const {
    const std::size_t leaf = last_up_to(before_leaf_.data(), leaves_, sum);
    const std::size_t first = leaf * leaf_size;
    return static_cast<Node>(first +
                             last_up_to(&in_leaf_[first], leaf_size, sum - before_leaf_[leaf]));
  }

 private:
  static constexpr std::size_t leaf_size = 32;
  static constexpr std::size_t most_leaves = capacity / leaf_size + 1;
  static constexpr std::size_t run = 16;  ///< The sums that are handled at once.

  DAAVM_COUNTS_BITS static void add_after(std::int32_t* sums, std::size_t size, std::size_t entry,
                                          std::int32_t step) {
    using Eight = std::int32_t __attribute__((vector_size(32), aligned(4), may_alias));
    static constexpr auto window = [] {
      std::array<std::int32_t, 2 * most_leaves> masks{};
      for (std::size_t at = most_leaves; at < masks.size(); ++at) masks[at] = -1;
      return masks;
    }();
    const auto* is_later = reinterpret_cast<const Eight*>(&window[most_leaves - 1 - entry]);
    auto* eights = reinterpret_cast<Eight*>(sums);
#pragma GCC unroll 2
    for (std::size_t left = size; left > 0; left -= run, eights += 2, is_later += 2) {
      eights[0] += is_later[0] & step;
      eights[1] += is_later[1] & step;
    }
  }

  DAAVM_COUNTS_BITS static std::size_t last_up_to(const std::int32_t* sums, std::size_t size,
                                                  std::int32_t sum) {
#ifdef DAAVM_X86_KERNELS
    const auto* eights = reinterpret_cast<const __m256i*>(sums);
    const __m256i sought = _mm256_set1_epi32(sum);
    std::size_t twice_past = 0;
#pragma GCC unroll 2
    for (std::size_t left = size; left > 0; left -= run, eights += 2) {
      twice_past += std::popcount(static_cast<unsigned>(_mm256_movemask_epi8(_mm256_packs_epi32(
          _mm256_cmpgt_epi32(eights[0], sought), _mm256_cmpgt_epi32(eights[1], sought)))));
    }
    return size - 1 - twice_past / 2;
#else
    return std::count_if(sums, sums + size, [&](std::int32_t entry) { return entry <= sum; }) - 1;
#endif
  }

  std::int32_t sum_leaf(std::size_t leaf) {
    std::int32_t sum = 0;
#pragma GCC unroll 8
    for (std::size_t at = 0; at < leaf_size; ++at) {
      in_leaf_[leaf * leaf_size + at] = sum;
      sum += weights_[leaf * leaf_size + at];
    }
    return sum;
  }

  alignas(64) std::array<std::int32_t, capacity + 1> in_leaf_{};
  std::array<std::int32_t, most_leaves> before_leaf_{};
  std::array<std::int32_t, capacity + 1> weights_{};
  std::size_t leaves_;  ///< In whole runs.
};

}  // namespace daavm::detail::ergm
