#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "daavm/models/ergm/sweep_settings.hpp"
#include "daavm/models/ergm/tables.hpp"

#ifdef DAAVM_X86_KERNELS
#include <immintrin.h>
#endif

namespace daavm::detail::ergm {

/// Whole weights with their running sums, in a tree of 32 branches. Each entry sums its elder
/// siblings, so no operation has a branch that depends on the weights.
class WeightTree {
 public:
  static constexpr Node capacity = 4095;
  static constexpr double most_total = 0x1p30;

  explicit WeightTree(Node size)
      : is_deep_(static_cast<std::size_t>(size) >= fan * fan),
        weights_((size / fan + 1) * fan),
        leaves_(size / fan + 1) {}

  [[nodiscard]] std::int32_t at(Node rank) const { return weights_[rank]; }

  /// The ranks outside `ranks` weigh nothing.
  template <std::invocable<Node> WeightOf>
  void assign(NodeRange ranks, const WeightOf& weight_of) {
    std::fill_n(weights_.begin(), ranks.begin, 0);
    for (Node rank = ranks.begin; rank < ranks.end; ++rank) weights_[rank] = weight_of(rank);
    std::int32_t total = 0;
    for (std::size_t top = 0; top < fan; ++top) {
      root_.sums[top] = total;
      if (top * fan >= leaves_.size()) continue;
      for (std::size_t leaf = top * fan; leaf < (top + 1) * fan; ++leaf) {
        branches_[top].sums[leaf % fan] = total - root_.sums[top];
        if (leaf < leaves_.size()) total += sum_leaf(leaf);
      }
    }
  }

  /// Returns what the weight gains.
  DAAVM_COUNTS_BITS std::int32_t set(Node rank, std::int32_t weight) {
    const auto node = static_cast<std::size_t>(rank);
    const std::int32_t step = weight - std::exchange(weights_[node], weight);
    leaves_[node / fan].add_after(node % fan, step);
    branches_[node / fan / fan].add_after(node / fan % fan, step);
    if (is_deep_) root_.add_after(node / fan / fan, step);
    return step;
  }

  [[nodiscard]] std::int32_t before(Node rank) const {
    const auto node = static_cast<std::size_t>(rank);
    return leaves_[node / fan].sums[node % fan] +
           branches_[node / fan / fan].sums[node / fan % fan] + root_.sums[node / fan / fan];
  }

  /// The rank in which the running sum passes `sum`, which is less than the total.
  [[nodiscard]] DAAVM_COUNTS_BITS Node find(std::int32_t sum) const {
    const std::size_t top = is_deep_ ? root_.descend(sum) : 0;
    const std::size_t leaf = top * fan + branches_[top].descend(sum);
    return static_cast<Node>(leaf * fan + leaves_[leaf].descend(sum));
  }

 private:
  static constexpr std::size_t fan = 32;

  struct alignas(64) Siblings {
    std::array<std::int32_t, fan> sums{};

    DAAVM_COUNTS_BITS void add_after(std::size_t child, std::int32_t step) {
      using Eight = std::int32_t __attribute__((vector_size(32), aligned(4), may_alias));
      static constexpr auto window = [] {
        std::array<std::int32_t, 2 * fan> masks{};
        for (std::size_t at = fan; at < masks.size(); ++at) masks[at] = -1;
        return masks;
      }();
      const auto* const is_later = reinterpret_cast<const Eight*>(&window[fan - 1 - child]);
#pragma GCC unroll 4
      for (std::size_t at = 0; at < fan / 8; ++at)
        reinterpret_cast<Eight*>(sums.data())[at] += is_later[at] & step;
    }

    /// The child in which `sum` is passed. It becomes what is left to pass there.
    DAAVM_COUNTS_BITS std::size_t descend(std::int32_t& sum) const {
#ifdef DAAVM_X86_KERNELS
      const auto* const eights = reinterpret_cast<const __m256i*>(sums.data());
      const __m256i sought = _mm256_set1_epi32(sum);
      const __m256i are_past =
          _mm256_packs_epi16(_mm256_packs_epi32(_mm256_cmpgt_epi32(eights[0], sought),
                                                _mm256_cmpgt_epi32(eights[1], sought)),
                             _mm256_packs_epi32(_mm256_cmpgt_epi32(eights[2], sought),
                                                _mm256_cmpgt_epi32(eights[3], sought)));
      const std::size_t past = std::popcount(static_cast<unsigned>(_mm256_movemask_epi8(are_past)));
#else
      const std::size_t past =
          std::ranges::count_if(sums, [&](std::int32_t before) { return before > sum; });
#endif
      sum -= sums[fan - 1 - past];
      return fan - 1 - past;
    }
  };

  std::int32_t sum_leaf(std::size_t leaf) {
    std::int32_t sum = 0;
#pragma GCC unroll 8
    for (std::size_t at = 0; at < fan; ++at) {
      leaves_[leaf].sums[at] = sum;
      sum += weights_[leaf * fan + at];
    }
    return sum;
  }

  Siblings root_;
  std::array<Siblings, capacity / fan / fan + 1> branches_{};
  bool is_deep_;  ///< Otherwise there is one branch, and only the root's first sum is kept.
  std::vector<std::int32_t> weights_;
  std::vector<Siblings> leaves_;
};

}  // namespace daavm::detail::ergm
