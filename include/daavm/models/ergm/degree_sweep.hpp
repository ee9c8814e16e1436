#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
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
        scales_(blocks.size) {}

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
  [[nodiscard]] double weight(Node to, int degree) const {
    return scales_[blocks_->block[to]] * receiver_[degree];
  }

  [[nodiscard]] std::int32_t whole_weight(Node to) const {
    return static_cast<std::int32_t>(weight(to, degrees_[to])) + 1;
  }

  /// Reads the ties in order, and writes them anew.
  [[gnu::flatten]] DAAVM_COUNTS_BITS void sweep(Rng& stream) {
    Rng rng = stream;
    old_ties_.swap(ties_);
    const Node* tie = old_ties_.data();
    std::size_t written = 0;
    double wait = standard_exponential(rng);  // The mass that lies before the next hit.
    for (Node from = 0; from < end_; ++from, ++tie) {
      if (const int block = blocks_->block[from]; from == blocks_->start[block]) {
        std::copy_n(&between_(0, block), scales_.size(), scales_.begin());
        weights_.assign({from, end_}, [&](Node rank) { return whole_weight(rank); });
      }
      if (ties_.size() < written + end_) ties_.resize(2 * (written + end_));
      // Nothing reads this node's weight again in this sweep.
      int degree = degrees_[from];
      std::int32_t passed = weights_.before(from + 1);
      for (std::int32_t ahead = weights_.before(*tie) - passed;;) {
        const double rate = sender_[degree];
        const double reach = wait * per_sender_[degree];
        const std::int32_t start = passed;
        Node to = *tie;
        int before = 0;
        int after = 0;
        if (reach < ahead) {
          to = weights_.find(passed + static_cast<std::int32_t>(reach));
          passed = weights_.before(to + 1);
          ahead -= passed - start;
          const double odds = rate * weight(to, degrees_[to]);
          const double hits = rate * weights_.at(to);
          // The dyad was hit with chance 1 - exp(-hits), which is less than `hits`.
          const double scaled = rng.uniform() * (1 + odds);
          wait = standard_exponential(rng);
          if (scaled * hits >= odds && -scaled * std::expm1(-hits) >= odds) continue;
          after = 1;
        } else {
          wait = std::max(wait - rate * ahead, 0.0);
          if (to == end_) break;
          passed = weights_.before(to + 1);
          ahead = weights_.before(*++tie) - passed;
          const double odds = sender_[degree - 1] * weight(to, degrees_[to] - 1);
          before = 1;
          after = rng.uniform() * (1 + odds) < odds ? 1 : 0;
        }
        const int step = after - before;
        two_paths_ += step * (degree + degrees_[to] - 2 * before);
        if (two_paths_ > max_two_paths_)
          give_up(std::reduce(degrees_.begin(), degrees_.end(), 2) / 2, two_paths_);
        degrees_[from] = degree += step;
        degrees_[to] += step;
        ties_[written] = to;
        written += after;
        passed += weights_.set(to, whole_weight(to));
      }
      ties_[written++] = end_;
    }
    stream = rng;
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
  std::vector<double> scales_;  ///< Its column for the current block.
  std::int64_t two_paths_ = 0;
  std::vector<int> degrees_;  ///< By rank.
  std::vector<Node> ties_;    ///< Row by row, the later ranks that are tied, and then the end.
  std::vector<Node> old_ties_;
};

}  // namespace daavm::detail::ergm
