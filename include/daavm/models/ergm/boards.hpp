#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "daavm/models/ergm/bit_graph.hpp"
#include "daavm/models/ergm/blocks.hpp"

namespace daavm::detail::ergm {

/// What a sweep works on: a graph, and the near dyads of the current row. It speaks in ranks.
template <class B>
concept Board = requires(B& board, Graph& graph, Node rank) {
  board.open(graph);
  board.close();  // The graph now holds the result.
  board.graph();  // In the board's own form, in which a rank is the node `board.node(rank)`.
  { board.node(rank) } -> std::same_as<Node>;
  { board.start_row(rank, rank) } -> std::same_as<bool>;  // False if most of the row is near.
  board.extend_row(rank, rank);                           // The row's node has a new neighbour.
  board.leave_row();                                      // Its other dyads will all be visited.
  board.expect(rank);  // A far dyad that will soon be visited, or the end.
  { board.next_near(rank) } -> std::same_as<Node>;     // The number of nodes if there is none.
  { board.visit(rank, rank) } -> std::same_as<int>;    // Bounds the nodes adjacent to both.
  { board.remove(rank, rank) } -> std::same_as<bool>;  // False if there was no such edge.
  board.add(rank, rank);
};

/// Works on a copy of a small graph as bits. It serves where no term needs to see the graph itself.
template <bool is_directed>
class BitBoard {
 public:
  BitBoard(const TermList& terms, const Blocks& blocks)
      : blocks_(&blocks), end_(blocks.start.back()), follows_paths_(terms.reach() >= 2) {
    for (Node rank = 0; rank < end_; ++rank) {
      if (end_ < NodeSet::capacity) always_near_[rank].add(end_);
      for (const DyadValues* values : terms.listed()) {
        for (const auto& entry : (*values)[blocks.order[rank]])
          always_near_[rank].add(blocks.rank[entry.first]);
      }
    }
  }

  void open(Graph& graph) {
    source_ = &graph;
    bits_.clear(end_);
    graph.for_each_edge([&](Node from, Node to) { add(blocks_->rank[from], blocks_->rank[to]); });
  }

  void close() {
    source_->clear();
    for (Node from = 0; from < end_; ++from) {
      bits_.row(from).from(is_directed ? 0 : from).for_each([&](Node to) {
        source_->add_edge(blocks_->order[from], blocks_->order[to]);
      });
    }
  }

  [[nodiscard]] const BitGraph<is_directed>& graph() const { return bits_; }
  [[nodiscard]] static Node node(Node rank) { return rank; }

  bool start_row(Node from, Node first) {
    near_ = bits_.adjacent(from) | always_near_[from];
    if (follows_paths_)
      bits_.adjacent(from).for_each([&](Node through) { extend_row(through, first); });
    return true;
  }

  void extend_row(Node through, Node /*first*/) {
    if (follows_paths_) near_ = near_ | bits_.adjacent(through);
  }

  [[nodiscard]] const NodeSet& always_near(Node from) const { return always_near_[from]; }

  void leave_row() {}
  static void expect(Node /*rank*/) {}

  [[nodiscard]] Node next_near(Node first) const { return near_.from(first).first(); }

  [[nodiscard]] int visit(Node from, Node to) const {
    return follows_paths_ ? (bits_.adjacent(from) & bits_.adjacent(to)).size() : 0;
  }

  bool remove(Node from, Node to) {
    const bool present = bits_.has_edge(from, to);
    if (present) bits_.remove_edge(from, to);
    return present;
  }

  void add(Node from, Node to) { bits_.add_edge(from, to); }

 private:
  const Blocks* blocks_;
  Node end_;
  bool follows_paths_;
  Graph* source_ = nullptr;
  BitGraph<is_directed> bits_;
  NodeSet near_;
  std::array<NodeSet, NodeSet::capacity> always_near_;  ///< Listed dyads, and the row's end.
};

/// Works on the graph itself, at any size. The near dyads still ahead are a queue in two levels of
/// bits, each with a count of its two-paths. A path that breaks stays counted, which does no harm.
class ListBoard {
 public:
  ListBoard(const TermList& terms, const Blocks& blocks)
      : blocks_(&blocks),
        end_(blocks.start.back()),
        follows_paths_(terms.reach() >= 2),
        listed_(terms.listed()),
        paths_(end_ + 1),
        words_(end_ / 64 + 1),
        summary_(end_ / 4096 + 1) {
    note(blocks.order[0], 0, end_);
  }

  void open(Graph& graph) {
    graph_ = &graph;
    leave_row();
  }

  void close() {}

  [[nodiscard]] const Graph& graph() const { return *graph_; }
  [[nodiscard]] Node node(Node rank) const { return blocks_->order[rank]; }

  bool start_row(Node from, Node first) {
    const std::int64_t likely_paths = graph_->degree(node(from)) * graph_->edge_count() / end_;
    if (follows_paths_ && likely_paths > end_) return false;
    counting_ = true;
    // Only a graph that outgrows the nearer caches repays a look at the next row.
    if (end_ > 8000 && from + 1 < end_) {
      for_each_adjacent(*graph_, node(from + 1), [&](Node next) { graph_->prefetch(next); });
    }
    for_each_adjacent(*graph_, node(from), [&](Node through) {
      note(through, 0, first);
      note_paths(through, first);
    });
    for (const DyadValues* values : listed_) {
      for (const auto& entry : (*values)[node(from)]) note(entry.first, 0, first);
    }
    return true;
  }

  void extend_row(Node through, Node first) { note_paths(node(through), first); }

  void expect(Node rank) const { graph_->prefetch(node(std::min(rank, end_ - 1))); }

  void leave_row() {
    for (Node rank = next_near(0); rank != end_; rank = next_near(rank)) take(rank);
    counting_ = false;
  }

  [[nodiscard]] Node next_near(Node first) const {
    int top = first >> 12;
    while (summary_[top] == 0) ++top;
    const int word = 64 * top + std::countr_zero(summary_[top]);
    return 64 * word + std::countr_zero(words_[word]);
  }

  int visit(Node /*from*/, Node to) {
    return counting_ ? take(to) : std::numeric_limits<int>::max();
  }

  bool remove(Node from, Node to) {
    const bool present = graph_->has_edge(node(from), node(to));
    if (present) graph_->remove_edge(node(from), node(to));
    return present;
  }

  void add(Node from, Node to) { graph_->add_edge(node(from), node(to)); }

 private:
  /// Ranks before `first` go to the mark at the row's end, which is cheaper than a branch.
  void note(Node to, std::uint32_t paths, Node first) {
    const Node rank = blocks_->rank[to];
    const Node at = rank + ((end_ - rank) & -static_cast<int>(rank < first));
    paths_[at] += paths;
    words_[at >> 6] |= 1ULL << (at & 63);
    summary_[at >> 12] |= 1ULL << ((at >> 6) & 63);
  }

  void note_paths(Node through, Node first) {
    if (follows_paths_)
      for_each_adjacent(*graph_, through, [&](Node to) {
        note(to, 1, first);
        graph_->prefetch(to);
      });
  }

  int take(Node rank) {
    std::uint64_t& word = words_[rank >> 6];
    word &= ~(1ULL << (rank & 63));
    summary_[rank >> 12] &= ~(static_cast<std::uint64_t>(word == 0) << ((rank >> 6) & 63));
    return static_cast<int>(std::exchange(paths_[rank], 0));
  }

  const Blocks* blocks_;
  Node end_;
  bool follows_paths_;
  bool counting_ = false;
  std::vector<const DyadValues*> listed_;
  Graph* graph_ = nullptr;
  std::vector<std::uint32_t> paths_;
  std::vector<std::uint64_t> words_;
  std::vector<std::uint64_t> summary_;
};

}  // namespace daavm::detail::ergm
