#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "daavm/models/potts/layout.hpp"

namespace daavm::detail::potts {

/// One bit for each cell of a block.
using BlockBits = std::uint64_t;

/// The clusters of a Swendsen-Wang step, as a union-find forest of runs: stretches of a row that
/// bonds join. Runs are numbered from 1 in reading order, and none has a parent that comes later.
/// The members are inlined so that they count bits with the calling kernel's instructions.
class Clusters {
 public:
  using Run = std::uint32_t;

  explicit Clusters(const Layout& layout)
      : stride_(layout.stride()),
        blocks_(layout.end() / block + 1),
        parents_(layout.rows * layout.columns + block + 1),
        colors_(layout.rows * layout.columns + block + 1) {}

  void clear() {
    runs_ = 0;
    run_carry_ = loop_carry_ = 0;
  }

  /// Takes the blocks in order: the sites of the one at `cell`, and those that are bonded to the
  /// left and upwards.
  [[gnu::always_inline]] void add_block(Index cell, BlockBits sites, BlockBits left, BlockBits up) {
    const BlockBits starts = sites & ~left;
    const Run before = runs_;
    blocks_[cell / block] = {starts, left, before};
    runs_ += std::popcount(starts);
    Run* const parents = parents_.data();
#pragma GCC unroll 4
    for (Run k = 0; k < block; ++k) parents[std::size_t{before} + 1 + k] = before + 1 + k;

    // A run's first upward bond needs no search, and one that closes a loop with the bond before
    // it changes nothing. That leaves about a site in ten for the forest.
    const Block above = window(cell - stride_);
    const BlockBits later = up & follows(up, left, run_carry_);
    const BlockBits loops = follows(up, left & above.left, loop_carry_);
    for (BlockBits rest = up & ~later; rest != 0; rest &= rest - 1) {
      const BlockBits so_far = rest ^ (rest - 1);
      parents[before + std::popcount(starts & so_far)] =
          parents[above.runs_before + std::popcount(above.starts & so_far)];
    }
    for (BlockBits rest = later & ~loops; rest != 0; rest &= rest - 1) {
      const BlockBits so_far = rest ^ (rest - 1);
      join(before + std::popcount(starts & so_far),
           above.runs_before + std::popcount(above.starts & so_far));
    }
  }

  [[gnu::always_inline]] void join(Run first, Run second) {
    Run* const parents = parents_.data();
    // Most roots are two steps away, and those steps are taken without a branch.
    Run a = parents[parents[first]];
    Run b = parents[parents[second]];
    while (((parents[a] ^ a) | (parents[b] ^ b)) != 0) {
      a = parents[a] = parents[parents[a]];
      b = parents[b] = parents[parents[b]];
    }
    parents[a] = parents[b] = parents[first] = parents[second] = std::min(a, b);
  }

  [[nodiscard]] Run runs() const { return runs_; }
  [[nodiscard]] BlockBits starts(Index cell) const { return blocks_[cell / block].starts; }

  [[nodiscard, gnu::always_inline]] Run run_at(Index cell) const {
    const Block& here = blocks_[static_cast<std::size_t>(cell) / block];
    return here.runs_before + std::popcount(here.starts << (~cell & (block - 1)));
  }

  /// A colour for each run, with a block to spare.
  [[nodiscard]] Color* colors() { return colors_.data(); }

  /// Gives each run the colour of its root.
  void spread_colors() {
    Color* const colors = colors_.data();
    const Run* const parents = parents_.data();
    const std::size_t last = runs_;
#pragma GCC unroll 4
    for (std::size_t run = 1; run <= last; ++run) colors[run] = colors[parents[run]];
  }

 private:
  struct Block {
    BlockBits starts = 0;
    BlockBits left = 0;
    Run runs_before = 0;
  };

  /// The 64 cells from `cell` on. The stride is odd, so `cell` never begins a block.
  [[nodiscard, gnu::always_inline]] Block window(Index cell) const {
    const Block& first = blocks_[cell / block];
    const Block& second = blocks_[cell / block + 1];
    const Index shift = cell % block;
    return {first.starts >> shift | second.starts << (block - shift),
            first.left >> shift | second.left << (block - shift),
            first.runs_before + std::popcount(first.starts << (block - shift))};
  }

  /// The cells that `links` join leftwards to a cell of `marks`. An addition carries each mark
  /// along its links.
  static BlockBits follows(BlockBits marks, BlockBits links, BlockBits& carry) {
    const BlockBits next = (marks << 1U | carry) & links;
    const BlockBits reached = (((links + next) ^ links) | next) & links;
    carry = (marks | reached) >> 63U;
    return reached;
  }

  Index stride_;
  std::vector<Block> blocks_;
  std::vector<Run> parents_;
  Cells colors_;
  Run runs_ = 0;
  BlockBits run_carry_ = 0;
  BlockBits loop_carry_ = 0;
};

}  // namespace daavm::detail::potts
