#pragma once

#include <algorithm>
#include <cmath>

#include "daavm/core/linalg.hpp"
#include "daavm/core/random.hpp"
#include "daavm/models/ergm/blocks.hpp"

namespace daavm::detail::ergm {

/// Picks each dyad of a row independently, with a chance no less than that of an edge at a far
/// dyad. These are the cells that a Poisson process hits, whose rate bounds the odds.
/// It speaks in ranks, and `next()` is the number of nodes when the row has no more.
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
        const bool is_known = to < from && bounds(to, from) == bounds(from, to);
        const double rate = rates_(to, from) =
            is_known ? rates_(from, to) : rate_for(bounds(to, from));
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
    int block = blocks_->block[first];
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
