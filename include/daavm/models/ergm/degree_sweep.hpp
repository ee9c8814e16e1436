#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "daavm/core/random.hpp"
#include "daavm/models/ergm/log_odds.hpp"
#include "daavm/models/ergm/sweep_settings.hpp"
#include "daavm/models/ergm/weight_tree.hpp"

namespace daavm::detail::ergm {

/// The plain sweep's law, for an undirected formula of degrees and a few kinds of node. An empty
/// dyad's odds are a factor for its sender and a weight for the rest, and the weights ahead in a
/// row do not change with it. So a Poisson process at those odds, rounded up, finds the new edges.
class DegreeSweep {
 public:
  static bool serves(const TermList& terms, const Blocks& blocks) {
    constexpr int most_blocks = 16;  // The weights are summed anew for each.
    return !terms.independent() && terms.reach() == 0 && blocks.size <= most_blocks &&
           blocks.start.back() <= WeightTree::capacity && !LogOdds(terms, blocks).calls_terms();
  }

  /// On a denser graph, visiting every dyad is as quick.
  static bool pays(const Graph& graph) {
    constexpr int dyads_an_edge = 6;
    return dyads_an_edge * graph.edge_count() < graph.dyad_count();
  }

  /// The terms and the blocks must outlive it.
  DegreeSweep(const TermList& terms, const Blocks& blocks, std::int64_t max_two_paths)
      : weights_(blocks.start.back()),
        odds_(terms, blocks),
        blocks_(&blocks),
        end_(blocks.start.back()),
        max_two_paths_(max_two_paths),
        scales_(end_) {}

  /// Does nothing and returns false if the odds are too far apart to be summed.
  bool run(Graph& graph, const std::vector<double>& coefficients, int sweeps, Rng& rng) {
    if (odds_.prepare(coefficients, graph)) tabulate();
    if (!summable_) return false;
    two_paths_ = two_path_count(graph);
    ties_.clear();
    degrees_.clear();
    for (Node from = 0; from < end_; ++from) {
      degrees_.push_back(graph.degree(blocks_->order[from]));
      const auto row = std::ssize(ties_);
      for (const Node other : graph.neighbours(blocks_->order[from])) {
        if (blocks_->rank[other] > from) ties_.push_back(blocks_->rank[other]);
      }
      if (blocks_->size > 1) std::sort(ties_.begin() + row, ties_.end());
      ties_.push_back(end_);
    }
    for (int done = 0; done < sweeps; ++done) sweep(rng);
    graph.clear();
    const Node* tie = ties_.data();
    for (Node from = 0; from < end_; ++from, ++tie) {
      for (; *tie != end_; ++tie) graph.add_edge(blocks_->order[from], blocks_->order[*tie]);
    }
    return true;
  }

 private:
  /// Keeps every product of three factors finite, and the greatest of each kind above zero.
  static constexpr double widest_log_factor = 200;

  void tabulate() {
    odds_.cover(end_ - 1);
    const Matrix& by_blocks = odds_.block_bounds();
    const double top_sender = std::ranges::max(odds_.tables().sender.total);
    const double top_receiver = std::ranges::max(odds_.tables().receiver.total);
    const double top_blocks = by_blocks.maxCoeff();
    unit_ = std::exp(top_blocks + top_receiver) * end_ / WeightTree::most_total;
    // Rounding up then makes less than one hit in a row.
    summable_ = std::max({std::abs(top_sender), std::abs(top_receiver), std::abs(top_blocks)}) <
                    widest_log_factor &&
                std::exp(top_sender) * unit_ * end_ < 1;
    if (!summable_) return;
    const auto exponentiate = [&](const std::vector<double>& table, std::vector<double>& odds) {
      odds.resize(table.size());
      for (std::size_t at = 0; at < table.size(); ++at) {
        odds[at] = at > 0 && table[at] == table[at - 1] ? odds[at - 1] : std::exp(table[at]);
      }
    };
    exponentiate(odds_.tables().sender.total, sender_);
    exponentiate(odds_.tables().receiver.total, receiver_);
    per_sender_.clear();
    for (double& factor : sender_) per_sender_.push_back(1 / (factor *= unit_));
    between_ = by_blocks;
    for (Index at = 0; at < between_.size(); ++at) between_(at) = std::exp(between_(at)) / unit_;
  }

  /// In units, for a sender of the current block.
  [[nodiscard]] double weight(Node to, int degree) const { return scales_[to] * receiver_[degree]; }

  [[nodiscard]] std::int32_t whole_weight(Node to) const {
    return static_cast<std::int32_t>(weight(to, degrees_[to])) + 1;
  }

  /// Reads the ties in order, and writes them anew. The process's place is kept as the weight that
  /// lies ahead of it up to the row's next tie, so that no branch waits for a search of the tree.
  [[gnu::flatten]] DAAVM_COUNTS_BITS void sweep(Rng& stream) {
    Rng rng = stream;
    old_ties_.swap(ties_);
    const Node* tie = old_ties_.data();
    written_ = 0;
    double wait = standard_exponential(rng);  // The mass that lies before the next hit.
    double next_wait = standard_exponential(rng);
    for (Node from = 0; from < end_; ++from, ++tie) {
      if (from == blocks_->start[blocks_->block[from]]) start_block(from);
      if (ties_.size() < written_ + end_) make_room();
      // Nothing reads this node's weight again in this sweep.
      int degree = degrees_[from];
      Node last = from;
      for (double ahead = weights_.before(*tie) - weights_.before(from + 1);;) {
        const double rate = sender_[degree];
        const double reach = wait * per_sender_[degree];
        if (reach < ahead) {
          ahead -= reach;
          wait = std::exchange(next_wait, standard_exponential(rng));
          const std::int32_t hit = weights_.before(*tie) - 1 - static_cast<std::int32_t>(ahead);
          if (hit < weights_.before(last + 1)) continue;  // The same dyad again.
          last = weights_.find(hit);
          const double odds = rate * weight(last, degrees_[last]);
          const double hits = rate * weights_.at(last);
          // The dyad was hit with chance 1 - exp(-hits), which the first test bounds above.
          const double scaled = rng.uniform() * (1 + odds);
          if (scaled * hits < odds * (1 + hits / 2) || -scaled * std::expm1(-hits) < odds)
              [[likely]]
            settle(degree, last, 0, 1);
          continue;
        }
        wait = std::abs(wait - rate * ahead);  // Rounding may pass zero.
        if (*tie == end_) break;
        last = *tie++;
        ahead = weights_.before(*tie) - weights_.before(last + 1);
        const double odds = sender_[degree - 1] * weight(last, degrees_[last] - 1);
        settle(degree, last, 1, rng.uniform() * (1 + odds) < odds ? 1 : 0);
      }
      degrees_[from] = degree;
      if (two_paths_ > max_two_paths_) run_away();
      ties_[written_++] = end_;
    }
    stream = rng;
  }

  [[gnu::noinline]] void start_block(Node first) {
    for (int block = blocks_->block[first]; block < blocks_->size; ++block) {
      std::fill(scales_.begin() + blocks_->start[block],
                scales_.begin() + blocks_->start[block + 1],
                between_(block, blocks_->block[first]));
    }
    weights_.assign({first, end_}, [&](Node rank) { return whole_weight(rank); });
  }

  [[gnu::noinline]] void make_room() { ties_.resize(2 * (written_ + end_)); }

  /// Records that a dyad with so many edges before has so many after. `degree` is its sender's.
  DAAVM_COUNTS_BITS void settle(int& degree, Node to, int before, int after) {
    const int step = after - before;
    two_paths_ += step * (degree + degrees_[to] - 2 * before);
    degree += step;
    degrees_[to] += step;
    ties_[written_] = to;
    written_ += after;
    weights_.set(to, whole_weight(to));
  }

  [[noreturn, gnu::noinline]] void run_away() const {
    give_up(std::reduce(degrees_.begin(), degrees_.end()) / 2, two_paths_);
  }

  WeightTree weights_;  ///< Each rank's, as a receiver.
  LogOdds odds_;
  const Blocks* blocks_;
  Node end_;
  std::int64_t max_two_paths_;
  bool summable_ = false;
  double unit_ = 1;
  std::vector<double> sender_;  ///< The factors, by degree.
  std::vector<double> receiver_;
  std::vector<double> per_sender_;
  Matrix between_;
  std::vector<double> scales_;  ///< Its entry for each rank, from the current block.
  std::int64_t two_paths_ = 0;
  std::vector<int> degrees_;  ///< By rank.
  std::vector<Node> ties_;    ///< Row by row, the later ranks that are tied, and then the end.
  std::vector<Node> old_ties_;
  std::size_t written_ = 0;  ///< Of `ties_`, in this sweep.
};

}  // namespace daavm::detail::ergm
