#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "daavm/core/linalg.hpp"
#include "daavm/core/random.hpp"
#include "daavm/models/ergm/blocks.hpp"

// The two ways in which a sweep finds the next dyad of a row that needs a look. Both work in
// ranks, and both answer with the number of nodes when the row has no more.

namespace daavm::detail::ergm {

/// The near dyads that are still ahead in the row, as a queue in two levels of bits.
class NearDyads {
 public:
  /// What is known of a dyad: whether it is an edge, and a bound on its two-paths.
  static constexpr std::uint32_t edge = 1;
  static constexpr std::uint32_t path = 2;

  explicit NearDyads(Node nodes)
      : end_(nodes), notes_(nodes + 1), words_(nodes / 64 + 1), summary_(nodes / 4096 + 1) {
    note(end_, 0, 0);
  }

  /// Ranks before `first` go to the end marker, which is cheaper than a branch.
  void note(Node rank, std::uint32_t what, Node first) {
    const auto at = static_cast<std::uint32_t>(rank >= first ? rank : end_);
    notes_[at] += what;
    words_[at / 64] |= 1ULL << (at % 64);
    summary_[at / 4096] |= 1ULL << (at / 64 % 64);
  }

  /// No rank before `first` may be left.
  [[nodiscard]] Node next(Node first) const {
    auto top = static_cast<std::uint32_t>(first) / 4096;
    while (summary_[top] == 0) ++top;
    const std::uint32_t word = 64 * top + std::countr_zero(summary_[top]);
    return static_cast<Node>(64 * word + std::countr_zero(words_[word]));
  }

  /// Removes the rank that `next` gave, and returns the sum of its notes.
  std::uint32_t take(Node rank) {
    const auto at = static_cast<std::uint32_t>(rank);
    std::uint64_t& word = words_[at / 64];
    word &= word - 1;
    summary_[at / 4096] ^= static_cast<std::uint64_t>(word == 0) << (at / 64 % 64);
    return std::exchange(notes_[at], 0);
  }

  void clear() {
    for (Node rank = next(0); rank != end_; rank = next(rank)) take(rank);
  }

 private:
  Node end_;
  std::vector<std::uint32_t> notes_;
  std::vector<std::uint64_t> words_;
  std::vector<std::uint64_t> summary_;
};

/// Picks each dyad of a row independently, with a chance no less than that of an edge at a far
/// dyad. These are the cells that a Poisson process hits, whose rate bounds the odds.
class Candidates {
 public:
  Candidates(const Blocks& blocks, double dense_share)
      : blocks_(&blocks),
        end_(blocks.start.back()),
        most_hits_(dense_share * end_),
        rates_(blocks.size, blocks.size),
        sums_(blocks.size + 1, blocks.size) {}

  void set_block_bounds(const Matrix& bounds) {
    for (int from = 0; from < blocks_->size; ++from) {
      sums_(0, from) = 0;
      for (int to = 0; to < blocks_->size; ++to) {
        const double rate = rates_(to, from) = rate_for(bounds(to, from));
        sums_(to + 1, from) = sums_(to, from) + rate * (start(to + 1) - start(to));
      }
    }
  }

  /// Starts afresh at rank `first` in the row of `from`. False if so many dyads would be picked
  /// that visiting them all is quicker.
  bool start_row(Node from, Node first, double bound, Rng& rng) {
    if (bound != bound_) scale_ = rate_for(bound_ = bound);
    row_rates_ = &rates_(0, blocks_->block[from]);
    row_sums_ = &sums_(0, blocks_->block[from]);
    if (!(row_sums_[blocks_->size] * scale_ < most_hits_)) return false;
    move_on(first, rng);
    return true;
  }

  /// Picks the next dyad from rank `first` on.
  void move_on(Node first, Rng& rng) {
    next_ = end_;
    if (first == end_) return;
    int block = blocks_->block[blocks_->order[first]];
    const double hit = row_sums_[block] + row_rates_[block] * (first - start(block)) +
                       standard_exponential(rng) / scale_;
    if (hit >= row_sums_[blocks_->size]) return;
    for (int span = blocks_->size - block; span > 1; span -= span / 2) {
      block += row_sums_[block + span / 2] <= hit ? span / 2 : 0;
    }
    const double rank = start(block) + (hit - row_sums_[block]) / row_rates_[block];
    next_ = std::max(first, static_cast<Node>(std::min(rank, start(block + 1) - 1.0)));
    chance_ = -std::expm1(-row_rates_[block] * scale_);
  }

  [[nodiscard]] Node next() const { return next_; }

  /// The chance that `next()` had of being picked.
  [[nodiscard]] double chance() const { return chance_; }
  [[nodiscard]] double bound() const { return bound_; }

 private:
  /// Never zero, so that a product of two is never an underflow times an overflow.
  static double rate_for(double log_odds) { return std::exp(std::max(log_odds, -300.0)); }

  [[nodiscard]] Node start(int block) const { return blocks_->start[block]; }

  const Blocks* blocks_;
  Node end_;
  double most_hits_;
  Matrix rates_;  ///< A column for each sending block.
  Matrix sums_;   ///< Of the rates at all ranks before each block.
  const double* row_rates_ = nullptr;
  const double* row_sums_ = nullptr;
  double bound_ = 0;
  double scale_ = 1;
  Node next_ = 0;
  double chance_ = 0;
};

}  // namespace daavm::detail::ergm
