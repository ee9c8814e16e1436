#pragma once

#include <array>
#include <bit>
#include <concepts>
#include <cstdint>
#include <utility>

#include "daavm/models/ergm/graph.hpp"

namespace daavm::detail::ergm {

/// A set of the nodes below 256. A sweep's time goes on mispredicted branches, so it has few.
class NodeSet {
 public:
  static constexpr Node capacity = 256;
  using Word = std::uint64_t;

  NodeSet() = default;
  explicit NodeSet(const std::array<Word, 4>& words) : words_(words) {}

  [[nodiscard]] bool holds(Node node) const {
    return ((words_[node >> 6] >> (node & 63)) & 1U) != 0;
  }
  void flip(Node node) { words_[node >> 6] ^= Word{1} << (node & 63); }
  void add(Node node) { words_[node >> 6] |= Word{1} << (node & 63); }

  [[nodiscard]] int size() const {
    return std::popcount(words_[0]) + std::popcount(words_[1]) + std::popcount(words_[2]) +
           std::popcount(words_[3]);
  }

  /// The least member, or `capacity`.
  [[nodiscard]] Node first() const {
    const auto first_of = [](unsigned low, unsigned high, unsigned width) {
      return low + high * (low / width);
    };
    return static_cast<Node>(
        first_of(first_of(zeros(0), zeros(1), 64), first_of(zeros(2), zeros(3), 64), 128));
  }

  /// The members from `node` on, which may be `capacity`.
  [[nodiscard]] NodeSet from(Node node) const {
    static constexpr auto masks = [] {
      std::array<std::array<Word, 4>, capacity + 1> all{};
      for (Node first = capacity - 1; first >= 0; --first) {
        all[first] = all[first + 1];
        all[first][first / 64] |= Word{1} << (first % 64);
      }
      return all;
    }();
    return *this & NodeSet(masks[node]);
  }

  friend NodeSet operator&(const NodeSet& a, const NodeSet& b) {
    return NodeSet({a.words_[0] & b.words_[0], a.words_[1] & b.words_[1], a.words_[2] & b.words_[2],
                    a.words_[3] & b.words_[3]});
  }

  friend NodeSet operator|(const NodeSet& a, const NodeSet& b) {
    return NodeSet({a.words_[0] | b.words_[0], a.words_[1] | b.words_[1], a.words_[2] | b.words_[2],
                    a.words_[3] | b.words_[3]});
  }

  template <std::invocable<Node> Visit>
  void for_each(Visit&& visit) const {
    std::array<Word, 4> rest = words_;
    unsigned live = 0;  // A bit for each word that is not empty.
#pragma GCC unroll 4
    for (unsigned word = 0; word < rest.size(); ++word) live |= (rest[word] != 0 ? 1U : 0U) << word;
    for (int left = size(); left > 0; --left) {
      const int word = std::countr_zero(live);
      const Node node = 64 * word + std::countr_zero(rest[word]);
      rest[word] &= rest[word] - 1;
      live &= live - (rest[word] == 0 ? 1 : 0);
      visit(node);
    }
  }

 private:
  [[nodiscard]] int zeros(int word) const { return std::countr_zero(words_[word]); }

  std::array<Word, 4> words_{};
};

/// A small graph as a matrix of bits. Its members mean what those of `Graph` do.
template <bool is_directed>
class BitGraph {
 public:
  [[nodiscard]] static constexpr bool directed() { return is_directed; }

  [[nodiscard]] const NodeSet& row(Node node, Direction way = Direction::out) const {
    return rows_[index(node, way)];
  }

  /// The node's neighbours either way.
  [[nodiscard]] NodeSet adjacent(Node node) const { return row(node) | row(node, Direction::in); }

  [[nodiscard]] int degree(Node node, Direction way) const { return degrees_[index(node, way)]; }
  [[nodiscard]] int degree(Node node) const {
    return degree(node, Direction::out) + (is_directed ? degree(node, Direction::in) : 0);
  }

  [[nodiscard]] bool has_edge(Node from, Node to) const { return row(from).holds(to); }

  template <std::invocable<Node> Visit>
  void for_each_neighbour(Node node, Direction way, Visit&& visit) const {
    row(node, way).for_each(visit);
  }

  template <std::invocable<Node> Visit>
  void for_each_shared(Node a, Direction a_way, Node b, Direction b_way, Visit&& visit) const {
    (row(a, a_way) & row(b, b_way)).for_each(visit);
  }

  [[nodiscard]] int shared_partners(Node a, Node b, Direction a_way = Direction::out,
                                    Direction b_way = Direction::in) const {
    return (row(a, a_way) & row(b, b_way)).size();
  }

  void add_edge(Node from, Node to) { change(from, to, 1); }
  void remove_edge(Node from, Node to) { change(from, to, -1); }

  void clear(Node nodes) {
    for (Node node = 0; node < nodes; ++node) {
      for (const int which : {index(node, Direction::out), index(node, Direction::in)}) {
        rows_[which] = {};
        degrees_[which] = 0;
      }
    }
  }

 private:
  static constexpr int size = (is_directed ? 2 : 1) * NodeSet::capacity;

  static int index(Node node, Direction way) {
    return is_directed && way == Direction::in ? node + NodeSet::capacity : node;
  }

  void change(Node from, Node to, int step) {
    rows_[index(from, Direction::out)].flip(to);
    rows_[index(to, Direction::in)].flip(from);
    degrees_[index(from, Direction::out)] += step;
    degrees_[index(to, Direction::in)] += step;
  }

  std::array<NodeSet, size> rows_{};
  std::array<int, size> degrees_{};
};

}  // namespace daavm::detail::ergm
