#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/errors.hpp"
#include "daavm/models/ergm/row_scan.hpp"
#include "daavm/models/ergm/threshold.hpp"

namespace daavm::detail::ergm {

struct SweepLimits {
  std::int64_t max_two_paths = std::numeric_limits<std::int64_t>::max();
  /// A row is visited in full if more than this share of it would be picked. 0 is the plain sweep.
  double dense_share = 0.25;
};

/// What a sweep needs of a formula; `LogOdds` gives the contract of each member.
template <class O>
concept DyadOdds = requires(O& odds, const Graph& graph, Node node, Threshold threshold) {
  { odds.set_coefficients(std::vector<double>{}) } -> std::same_as<bool>;
  odds.cover(0);
  { odds.block_bounds() } -> std::convertible_to<Matrix>;
  { odds.row_bound(graph, node) } -> std::same_as<double>;
  { odds.exceed(graph, node, node, 0, threshold) } -> std::same_as<bool>;
};

/// The Gibbs sampler that updates every dyad in turn, row by row in the order of the blocks.
///
/// A near dyad gets the plain update. A far one is empty and nearly always stays so: it is picked
/// with a chance q that bounds its probability p, and a picked one becomes an edge with chance
/// p / q. Both the near dyads and the bound follow each change within the row, so the law of a
/// sweep is exactly that of the plain one. A row where this would not pay is visited in full.
template <DyadOdds Odds>
class Sweeper {
 public:
  /// The terms and the blocks must outlive it.
  Sweeper(Odds odds, const TermList& terms, const Blocks& blocks, const SweepLimits& limits)
      : odds_(std::move(odds)),
        blocks_(&blocks),
        end_(blocks.start.back()),
        follows_paths_(terms.reach() >= 2),
        listed_(terms.listed()),
        limits_(limits),
        near_(end_),
        candidates_(blocks, limits.dense_share) {}

  void run(Graph& graph, const std::vector<double>& coefficients, int sweeps, Rng& rng) {
    if (odds_.set_coefficients(coefficients)) candidates_.set_block_bounds(odds_.block_bounds());
    near_.clear();
    two_paths_ = two_path_count(graph);
    max_degree_ = 0;
    for (Node node = 0; node < end_; ++node)
      max_degree_ = std::max(max_degree_, graph.degree(node));
    odds_.cover(max_degree_);
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      for (Node rank = 0; rank < end_; ++rank) {
        const Node from = blocks_->order[rank];
        const Node first = graph.directed() ? 0 : rank + 1;
        visit_all(graph, from, skip_through(graph, from, first, rng), rng);
      }
    }
  }

 private:
  static constexpr int unknown_paths = std::numeric_limits<int>::max();

  /// Updates the row from rank `first` for as long as skipping pays. Returns where it stopped.
  Node skip_through(Graph& graph, Node from, Node first, Rng& rng) {
    if (crowded(graph, from) ||
        !candidates_.start_row(from, first, odds_.row_bound(graph, from), rng)) {
      return first;
    }
    note_row(graph, from, first);
    while (true) {
      const Node near = near_.next(first);
      const Node rank = std::min(near, candidates_.next());
      if (rank == end_) return end_;
      first = rank + 1;

      double uniform = rng.uniform();
      std::uint32_t notes = 0;
      if (rank == near) {
        notes = near_.take(rank);
      } else {
        uniform *= candidates_.chance();
      }
      if (rank == candidates_.next()) candidates_.move_on(first, rng);

      const Node to = blocks_->order[rank];
      const bool was_edge = (notes & NearDyads::edge) != 0;
      const auto paths = static_cast<int>(notes / NearDyads::path);
      if (to == from || update(graph, from, to, was_edge, paths, uniform) == was_edge) continue;

      if (!was_edge) note_paths(graph, to, first);
      const double bound = odds_.row_bound(graph, from);
      if (bound > candidates_.bound() && !candidates_.start_row(from, first, bound, rng)) {
        near_.clear();
        return first;
      }
    }
  }

  void visit_all(Graph& graph, Node from, Node first, Rng& rng) {
    for (Node rank = first; rank < end_; ++rank) {
      const Node to = blocks_->order[rank];
      if (to != from)
        update(graph, from, to, graph.has_edge(from, to), unknown_paths, rng.uniform());
    }
  }

  /// The Gibbs update of one dyad. Returns whether it is now an edge.
  bool update(Graph& graph, Node from, Node to, bool was_edge, int paths, double uniform) {
    if (was_edge) {
      graph.remove_edge(from, to);
      two_paths_ -= graph.degree(from) + graph.degree(to);
    }
    if (!odds_.exceed(graph, from, to, paths, Threshold(uniform, *logits_))) return false;
    add(graph, from, to);
    return true;
  }

  void add(Graph& graph, Node from, Node to) {
    two_paths_ += graph.degree(from) + graph.degree(to);
    if (two_paths_ > limits_.max_two_paths || graph.edge_count() == Graph::max_edges)
      give_up(graph);
    graph.add_edge(from, to);
    const int degree = std::max(graph.degree(from), graph.degree(to));
    if (degree > max_degree_) odds_.cover(max_degree_ = degree);
  }

  [[noreturn]] void give_up(const Graph& graph) const {
    throw RunawayError("the simulated network grew to " + std::to_string(graph.edge_count()) +
                       " edges and " + std::to_string(two_paths_) +
                       " two-paths, which is the limit; the model is probably degenerate at "
                       "these coefficients");
  }

  /// Whether the node has, at a guess, more two-paths than its row has dyads.
  [[nodiscard]] bool crowded(const Graph& graph, Node from) const {
    return follows_paths_ && static_cast<double>(graph.degree(from) * graph.edge_count()) >
                                 4 * limits_.dense_share * end_ * end_;
  }

  void note_row(const Graph& graph, Node from, Node first) {
    for (const Node to : graph.neighbours(from)) {
      near_.note(blocks_->rank[to], NearDyads::edge, first);
      note_paths(graph, to, first);
    }
    if (graph.directed()) {
      for (const Node to : graph.neighbours(from, Direction::in)) {
        near_.note(blocks_->rank[to], 0, first);
        note_paths(graph, to, first);
      }
    }
    for (const DyadValues* values : listed_) {
      for (const auto& [to, value] : (*values)[from]) near_.note(blocks_->rank[to], 0, first);
    }
  }

  /// A path that later breaks keeps its note, which only loosens a bound.
  void note_paths(const Graph& graph, Node through, Node first) {
    if (!follows_paths_) return;
    for_each_adjacent(graph, through,
                      [&](Node to) { near_.note(blocks_->rank[to], NearDyads::path, first); });
  }

  Odds odds_;
  const Blocks* blocks_;
  Node end_;
  bool follows_paths_;
  std::vector<const DyadValues*> listed_;
  SweepLimits limits_;
  NearDyads near_;
  Candidates candidates_;
  const Threshold::Table* logits_ = &Threshold::table();
  std::int64_t two_paths_ = 0;
  int max_degree_ = 0;  ///< The highest so far in this run.
};

}  // namespace daavm::detail::ergm
