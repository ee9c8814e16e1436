#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include "daavm/models/ergm/log_odds.hpp"
#include "daavm/models/ergm/sweep.hpp"
#include "daavm/models/ergm/weight_tree.hpp"

namespace daavm::detail::ergm {

/// The plain sweep's law, for an undirected formula of degrees and a few kinds of node. An empty
/// dyad's odds are a factor for each end and one for their blocks, and those ahead in a row do not
/// change with it. So a Poisson process at exactly those odds finds the new edges.
class DegreeSweep {
 public:
  static bool suits(const TermList& terms, const Blocks& blocks) {
    constexpr int most_blocks = 8;
    return !terms.independent() && terms.reach() == 0 && blocks.size <= most_blocks &&
           blocks.start.back() <= WeightTree::capacity && !LogOdds(terms, blocks).calls_terms();
  }

  /// The terms and the blocks must outlive it.
  DegreeSweep(const TermList& terms, const Blocks& blocks, std::int64_t max_two_paths)
      : odds_(terms, blocks),
        blocks_(&blocks),
        end_(blocks.start.back()),
        max_two_paths_(max_two_paths),
        weights_(end_) {}

  /// Does nothing and returns false if the odds are too far apart to be summed.
  bool run(Graph& graph, const std::vector<double>& coefficients, int sweeps, Rng& rng) {
    if (odds_.prepare(coefficients, graph)) tabulate();
    if (!summable_) return false;
    two_paths_ = two_path_count(graph);
    edges_.clear();
    degrees_.clear();
    for (Node from = 0; from < end_; ++from) {
      degrees_.push_back(graph.degree(blocks_->order[from]));
      const auto row = std::ssize(edges_);
      for (const Node other : graph.neighbours(blocks_->order[from])) {
        if (blocks_->rank[other] > from) edges_.push_back({from, blocks_->rank[other]});
      }
      std::sort(edges_.begin() + row, edges_.end());
    }
    for (int done = 0; done < sweeps; ++done) sweep(rng);
    graph.clear();
    for (const auto& [from, to] : edges_) graph.add_edge(blocks_->order[from], blocks_->order[to]);
    return true;
  }

 private:
  void tabulate() {
    constexpr double widest_log_odds = 7;
    constexpr double highest_block_log_odds = 30;
    odds_.cover(end_ - 1);
    summable_ = odds_.block_bounds().maxCoeff() < highest_block_log_odds;
    const auto exponentiate = [&](const std::vector<double>& table, std::vector<double>& odds) {
      odds.resize(table.size());
      for (std::size_t at = 0; at < table.size(); ++at) {
        summable_ = summable_ && std::abs(table[at]) < widest_log_odds;
        odds[at] = at > 0 && table[at] == table[at - 1] ? odds[at - 1] : std::exp(table[at]);
      }
    };
    exponentiate(odds_.tables().sender.total, sender_);
    exponentiate(odds_.tables().receiver.total, receiver_);
    between_ = odds_.block_bounds();
    for (Index at = 0; at < between_.size(); ++at) between_(at) = std::exp(between_(at));
  }

  /// Reads the edges in order, and writes them anew.
  [[gnu::flatten]] void sweep(Rng& stream) {
    Rng rng = stream;
    weights_.assign([&](Node rank) { return receiver_[degrees_[rank]]; });
    old_edges_.swap(edges_);
    old_edges_.push_back({end_, end_});
    edges_.clear();
    const Edge* tie = old_edges_.data();
    double wait = standard_exponential(rng);  // The mass that lies before the next hit.
    for (Node from = 0; from < end_; ++from) {
      // Nothing reads this node's weight again in this sweep.
      for (Node first = from + 1; first < end_;) {
        const int block = blocks_->block[first];
        const Node block_end = blocks_->start[block + 1];
        const double between = between_(block, blocks_->block[from]);
        const Node stop = std::min(tie->from == from ? tie->to : end_, block_end);
        const double rate = between * sender_[degrees_[from]];
        const double passed = weights_.before(first);
        const double mass = rate * (weights_.before(stop) - passed);  // Zero if `first` is `stop`.
        if (wait < mass) {
          const Node to = std::clamp(weights_.find(passed + wait / rate), first, stop - 1);
          const double odds = rate * weights_.at(to);
          // The dyad was hit with chance 1 - exp(-odds), and the first test bounds the ratio below.
          const double uniform = rng.uniform();
          if (uniform < 1 - odds / 2 || -uniform * std::expm1(-odds) * (1 + odds) < odds)
            settle(from, to, 0, 1);
          wait = standard_exponential(rng);
          first = to + 1;
          continue;
        }
        wait -= mass;
        first = stop;
        if (stop == block_end) continue;
        ++tie;
        const double odds = between * sender_[degrees_[from] - 1] * receiver_[degrees_[stop] - 1];
        settle(from, first++, 1, rng.uniform() * (1 + odds) < odds ? 1 : 0);
      }
    }
    stream = rng;
  }

  /// Records that a dyad with so many edges before has so many after.
  void settle(Node from, Node to, int before, int after) {
    const int step = after - before;
    two_paths_ += step * (degrees_[from] + degrees_[to] - 2 * before);
    if (two_paths_ > max_two_paths_)
      give_up(std::reduce(degrees_.begin(), degrees_.end(), 2) / 2, two_paths_);
    degrees_[from] += step;
    degrees_[to] += step;
    if (after == 1) edges_.push_back({from, to});
    weights_.set(to, receiver_[degrees_[to]]);
  }

  LogOdds odds_;
  const Blocks* blocks_;
  Node end_;
  std::int64_t max_two_paths_;
  WeightTree weights_;  ///< Each rank's factor as a receiver.
  bool summable_ = false;
  std::vector<double> sender_;  ///< The factors, by degree.
  std::vector<double> receiver_;
  Matrix between_;
  std::int64_t two_paths_ = 0;
  std::vector<int> degrees_;  ///< By rank, as are the edges.
  std::vector<Edge> edges_;
  std::vector<Edge> old_edges_;
};

}  // namespace daavm::detail::ergm
