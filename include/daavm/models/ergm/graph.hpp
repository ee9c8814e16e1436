#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "daavm/core/errors.hpp"

namespace daavm {

/// Nodes are numbered from 0.
using Node = std::int32_t;

struct Edge {
  Node from = 0;
  Node to = 0;
  auto operator<=>(const Edge&) const = default;  // NOLINT(modernize-use-nullptr): misreads <=>.
};

/// Which of a node's ties are meant. In an undirected graph both mean all of them.
enum class Direction { out, in };

/// A simple graph in space that is linear in its nodes and edges. Copying one over another of the
/// same size allocates nothing.
class Graph {
 public:
  static constexpr std::int64_t max_nodes = 2'000'000;
  static constexpr std::int64_t max_edges = 20'000'000;

  /// `nodes`, or an `InputError` if no graph can have so many.
  static Node check_size(std::int64_t nodes) {
    if (nodes < 2 || nodes > max_nodes) {
      throw InputError("a network needs between 2 and " + std::to_string(max_nodes) +
                       " nodes, not " + std::to_string(nodes));
    }
    return static_cast<Node>(nodes);
  }

  /// A graph with no edges.
  explicit Graph(std::int64_t nodes, bool directed = false)
      : nodes_(check_size(nodes)),
        in_offset_(directed ? nodes_ : 0),
        words_(nodes_ <= max_matrix_nodes ? (nodes_ + 63) / 64 : 0),
        lists_(static_cast<std::size_t>(nodes_ + in_offset_)),
        bits_(lists_.size() * static_cast<std::size_t>(words_)) {}

  [[nodiscard]] Node nodes() const { return nodes_; }
  [[nodiscard]] bool directed() const { return in_offset_ != 0; }
  [[nodiscard]] std::int64_t edge_count() const { return edges_; }
  [[nodiscard]] std::int64_t dyad_count() const {
    return std::int64_t{nodes_} * (nodes_ - 1) / (directed() ? 1 : 2);
  }

  /// In increasing order. Adding or removing any edge invalidates the span.
  [[nodiscard]] std::span<const Node> neighbours(Node node, Direction way = Direction::out) const {
    const List& list = lists_[index(node, way)];
    return {list.spilled() ? &slots_[list.begin] : list.own.data(),
            static_cast<std::size_t>(list.size)};
  }

  [[nodiscard]] int degree(Node node, Direction way) const { return lists_[index(node, way)].size; }

  /// The edges at `node`, in and out.
  [[nodiscard]] int degree(Node node) const {
    return degree(node, Direction::out) + (directed() ? degree(node, Direction::in) : 0);
  }

  [[nodiscard]] bool has_edge(Node from, Node to) const {
    if (words_ > 0) return holds(row(from, Direction::out), to);
    return std::ranges::binary_search(neighbours(from), to);
  }

  template <std::invocable<Node> Visit>
  void for_each_neighbour(Node node, Direction way, Visit&& visit) const {
    for (const Node other : neighbours(node, way)) visit(other);
  }

  /// Calls `visit` with each node that is a neighbour of both `a` and `b`, in the given directions.
  template <std::invocable<Node> Visit>
  void for_each_shared(Node a, Direction a_way, Node b, Direction b_way, Visit&& visit) const {
    if (scans_rows(a, a_way)) {
      const std::uint64_t* left = row(a, a_way);
      const std::uint64_t* right = row(b, b_way);
      for (int word = 0; word < words_; ++word) {
        for (std::uint64_t both = left[word] & right[word]; both != 0; both &= both - 1) {
          visit(64 * word + std::countr_zero(both));
        }
      }
    } else if (words_ > 0) {
      for (const Node node : neighbours(a, a_way)) {
        if (holds(row(b, b_way), node)) visit(node);
      }
    } else {
      std::span<const Node> few = neighbours(a, a_way);
      std::span<const Node> many = neighbours(b, b_way);
      if (few.size() > many.size()) std::swap(few, many);
      for (const Node node : few) {
        if (std::ranges::binary_search(many, node)) visit(node);
      }
    }
  }

  /// The number of such nodes. By default these are the two-paths from `a` to `b`.
  [[nodiscard]] int shared_partners(Node a, Node b, Direction a_way = Direction::out,
                                    Direction b_way = Direction::in) const {
    int count = 0;
    if (scans_rows(a, a_way)) {
      const std::uint64_t* left = row(a, a_way);
      const std::uint64_t* right = row(b, b_way);
      for (int word = 0; word < words_; ++word) count += ones(left[word] & right[word]);
    } else if (words_ > 0) {
      for (const Node node : neighbours(a, a_way)) count += holds(row(b, b_way), node) ? 1 : 0;
    } else {
      for_each_shared(a, a_way, b, b_way, [&](Node) { ++count; });
    }
    return count;
  }

  /// Calls `visit(from, to)` for each edge; an undirected one has `from < to`.
  template <std::invocable<Node, Node> Visit>
  void for_each_edge(Visit&& visit) const {
    for (Node to = 0; to < nodes_; ++to) {
      const Node end = directed() ? nodes_ : to;
      for (const Node from : neighbours(to, Direction::in)) {
        if (from >= end) break;
        visit(from, to);
      }
    }
  }

  /// In increasing order.
  [[nodiscard]] std::vector<Edge> edges() const {
    std::vector<Edge> all;
    for_each_edge([&](Node from, Node to) { all.push_back({from, to}); });
    std::ranges::sort(all);
    return all;
  }

  /// The nodes must differ and the edge must be absent. Neither is checked.
  void add_edge(Node from, Node to) {
    insert(index(from, Direction::out), to);
    insert(index(to, Direction::in), from);
    ++edges_;
  }

  /// The edge must be present. This is not checked.
  void remove_edge(Node from, Node to) {
    erase(index(from, Direction::out), to);
    erase(index(to, Direction::in), from);
    --edges_;
  }

  /// A hint that the node's neighbours will soon be wanted.
  void prefetch(Node node) const {
    __builtin_prefetch(&lists_[index(node, Direction::out)]);
    __builtin_prefetch(&lists_[index(node, Direction::in)]);
  }

  /// Removes every edge.
  void clear() {
    for (List& list : lists_) list.size = 0;
    std::ranges::fill(bits_, 0);
    edges_ = 0;
  }

 private:
  /// Up to this size the graph is also kept as a matrix of bits, which then fits in the cache.
  static constexpr Node max_matrix_nodes = 2048;

  /// One cache line. A list that outgrows it moves to `slots_`.
  struct alignas(64) List {
    static constexpr int room = 13;
    int size = 0;
    int capacity = room;
    std::uint32_t begin = 0;
    std::array<Node, room> own{};

    [[nodiscard]] bool spilled() const { return capacity != room; }
  };

  Node* first_of(List& list) { return list.spilled() ? &slots_[list.begin] : list.own.data(); }

  /// Without -march, std::popcount is a library call on x86.
  static int ones(std::uint64_t bits) {
    bits -= (bits >> 1U) & 0x5555555555555555;
    bits = (bits & 0x3333333333333333) + ((bits >> 2U) & 0x3333333333333333);
    return static_cast<int>((((bits + (bits >> 4U)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101) >>
                            56U);
  }

  static bool holds(const std::uint64_t* bits, Node node) {
    const auto at = static_cast<unsigned>(node);
    return ((bits[at / 64] >> (at % 64)) & 1U) != 0;
  }

  [[nodiscard]] std::size_t index(Node node, Direction way) const {
    return static_cast<std::size_t>(way == Direction::in ? node + in_offset_ : node);
  }

  [[nodiscard]] const std::uint64_t* row(Node node, Direction way) const {
    return bits_.data() + index(node, way) * static_cast<std::size_t>(words_);
  }

  /// Whether a pass over the node's row of bits is quicker than one over its list.
  [[nodiscard]] bool scans_rows(Node node, Direction way) const {
    return words_ > 0 && (words_ <= 4 || 2 * words_ <= degree(node, way));
  }

  void flip(std::size_t list, Node node) {
    const auto at = static_cast<unsigned>(node);
    if (words_ > 0) bits_[list * static_cast<std::size_t>(words_) + at / 64] ^= 1ULL << (at % 64);
  }

  [[gnu::noinline]] void grow(List& list) {
    const std::size_t begin = slots_.size();
    slots_.resize(begin + 2 * static_cast<std::size_t>(list.capacity));
    std::copy_n(first_of(list), list.size, &slots_[begin]);
    list.capacity *= 2;
    list.begin = static_cast<std::uint32_t>(begin);
  }

  void insert(std::size_t which, Node node) {
    List& list = lists_[which];
    if (list.size == list.capacity) grow(list);
    Node* const first = first_of(list);
    Node* at = first + list.size++;
    for (; at != first && at[-1] > node; --at) *at = at[-1];
    *at = node;
    flip(which, node);
  }

  void erase(std::size_t which, Node node) {
    List& list = lists_[which];
    Node* at = first_of(list) + --list.size;
    for (Node carried = *at; carried != node;) std::swap(carried, *--at);
    flip(which, node);
  }

  Node nodes_;
  Node in_offset_;  ///< From a node's out-list to its in-list; they are one list if undirected.
  int words_;       ///< In a row of `bits_`; 0 if there is no matrix.
  std::int64_t edges_ = 0;
  std::vector<List> lists_;
  std::vector<Node> slots_;
  std::vector<std::uint64_t> bits_;
};

}  // namespace daavm
