#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/hash.hpp"
#include "daavm/models/ergm/changes.hpp"
#include "daavm/models/ergm/tables.hpp"

// What the library asks of a term. A term counts its statistics, says how one edge changes them,
// and tells the sampler enough about that change to skip most dyads.

namespace daavm::detail::ergm {

using Coefficients = std::span<const double>;

/// The least and greatest key in a block of nodes.
struct KeyRange {
  double low = 0;
  double high = 0;
  bool operator==(const KeyRange&) const = default;
};

/// A number for some dyads, and zero for the others. Each row is sorted.
using DyadValues = std::vector<std::vector<std::pair<Node, double>>>;

/// A dyad is *near* for a term if it is tied either way, is listed, or has a path of two to `reach`
/// edges between its nodes, directions aside. Every other dyad is *far*.
struct TermShape {
  std::vector<std::string> names{};
  bool independent = false;   ///< The change does not depend on the graph.
  bool tabulated = true;      ///< `fold`, or `most` at single keys, gives the change exactly.
  std::vector<double> key{};  ///< The number of each node that the term reads, if any.
  int reach = 0;
  std::shared_ptr<const DyadValues> listed{};
  bool opaque = false;  ///< A far dyad's change depends on more than its nodes' keys and degrees.
  /// If not empty, statistic k is how often a count is k + 1, and the coefficients lie on a curve
  /// with two parameters: this one, and its decay.
  std::string curve{};
  std::optional<Ends> set_by_degrees{};  ///< The statistics follow from these degrees alone.
};

class Term {
 public:
  explicit Term(TermShape shape) : shape_(std::move(shape)) {}
  Term(const Term&) = delete;
  Term& operator=(const Term&) = delete;
  virtual ~Term() = default;

  [[nodiscard]] const TermShape& shape() const { return shape_; }

  /// What adding the edge would do. The graph does not have it. In a two-mode network, `from` is
  /// of the first mode.
  virtual void change(const Graph& graph, Node from, Node to, Changes& changes) const = 0;

  /// Adds the statistics to `sums`; `space` lists the edges. This one serves a dyad-independent
  /// term.
  virtual void count(const Graph& graph, std::span<double> sums, Changes& space) const {
    space.first = 0;
    space.entries.clear();
    for (const auto& [from, to] : space.edges) change(graph, from, to, space);
    for (const Change& entry : space.entries) sums[entry.statistic] += entry.value;
  }

  /// Adds theta times the change to the tables or, if not tabulated, a bound to their slack.
  virtual void fold(Coefficients /*theta*/, Tables& /*tables*/) const {}

  /// For an independent term with a key: the most that theta times the change can be.
  [[nodiscard]] virtual double most(Coefficients /*theta*/, KeyRange /*from*/,
                                    KeyRange /*to*/) const {
    return 0;
  }

  /// Adds to `hash` what tells this term from another of the same name.
  virtual void digest(Hash& hash) const {
    for (const std::string& name : shape_.names) hash.add(std::string_view(name));
    hash.add_each(shape_.key);
  }

 protected:
  /// Adds the changes met as the edges go into an empty graph.
  void count_by_growing(const Graph& graph, std::span<double> sums, Changes& space) const {
    Graph growing(graph.nodes(), graph.directed());
    space.first = 0;
    for (const auto& [from, to] : space.edges) {
      space.entries.clear();
      change(growing, from, to, space);
      for (const Change& entry : space.entries) sums[entry.statistic] += entry.value;
      growing.add_edge(from, to);
    }
  }

  /// A quicker count, for a term with one statistic.
  template <std::invocable<Node, Node> Value>
  static double sum_over(const std::vector<Edge>& edges, const Value& value) {
    double sum = 0;
    for (const auto& [from, to] : edges) sum += value(from, to);
    return sum;
  }

  /// Counts one for a statistic unless it is -1, with no branch to mispredict.
  static void tally(int statistic, std::span<double> sums) {
    sums[std::max(statistic, 0)] += static_cast<int>(statistic >= 0);
  }

  [[nodiscard]] double key(Node node) const { return shape_.key[node]; }

  /// For a key that is a level: its position, or -1 for a level that was left out.
  [[nodiscard]] int level(Node node) const {
    return shape_.key.empty() ? 0 : static_cast<int>(key(node));
  }

  /// The level that both nodes have, or -1.
  [[nodiscard]] int common_level(Node a, Node b) const {
    return level(a) | -static_cast<int>(level(a) != level(b));
  }

 private:
  TermShape shape_;
};

using TermPointer = std::shared_ptr<const Term>;

/// A formula's terms, with their statistics end to end.
class TermList {
 public:
  struct Entry {
    TermPointer term;
    int first = 0;
    int size = 0;

    [[nodiscard]] Coefficients own(Coefficients all) const { return all.subspan(first, size); }

    void change(const Graph& graph, Node from, Node to, Changes& changes) const {
      changes.first = first;
      term->change(graph, from, to, changes);
    }
  };

  void add(const TermPointer& term) {
    const std::vector<std::string>& added = term->shape().names;
    entries_.push_back({term, size(), static_cast<int>(added.size())});
    names_.insert(names_.end(), added.begin(), added.end());
    parameters_ += term->shape().curve.empty() ? added.size() : 2;
  }

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] int size() const { return static_cast<int>(names_.size()); }

  /// If none is an offset.
  [[nodiscard]] std::size_t parameter_count() const { return parameters_; }

  [[nodiscard]] bool any(bool TermShape::*trait, bool value = true) const {
    return std::ranges::any_of(
        entries_, [&](const Entry& entry) { return entry.term->shape().*trait == value; });
  }

  [[nodiscard]] bool independent() const { return !any(&TermShape::independent, false); }

  [[nodiscard]] int reach() const {
    int furthest = 0;
    for (const Entry& entry : entries_) furthest = std::max(furthest, entry.term->shape().reach);
    return furthest;
  }

  [[nodiscard]] std::vector<const DyadValues*> listed() const {
    std::vector<const DyadValues*> lists;
    for (const Entry& entry : entries_) {
      if (entry.term->shape().listed) lists.push_back(entry.term->shape().listed.get());
    }
    return lists;
  }

  void change(const Graph& graph, Node from, Node to, Changes& changes) const {
    changes.entries.clear();
    for (const Entry& entry : entries_) entry.change(graph, from, to, changes);
  }

  void count(const Graph& graph, std::vector<double>& sums, Changes& space) const {
    sums.assign(names_.size(), 0);
    space.edges.clear();
    graph.for_each_edge([&](Node from, Node to) { space.edges.push_back({from, to}); });
    for (const Entry& entry : entries_) {
      entry.term->count(graph, std::span(sums).subspan(entry.first, entry.size), space);
    }
  }

 private:
  std::vector<Entry> entries_;
  std::vector<std::string> names_;
  std::size_t parameters_ = 0;
};

/// The pairs of edges that share a node. The cost of a sweep follows this.
inline std::int64_t two_path_count(const Graph& graph) {
  std::int64_t count = 0;
  for (Node node = 0; node < graph.nodes(); ++node) {
    count += std::int64_t{graph.degree(node)} * (graph.degree(node) - 1) / 2;
  }
  return count;
}

inline int highest_degree(const Graph& graph) {
  int highest = 0;
  for (Node node = 0; node < graph.nodes(); ++node) highest = std::max(highest, graph.degree(node));
  return highest;
}

/// Calls `visit` with each neighbour of `node` either way; twice if it is tied both ways.
template <std::invocable<Node> Visit>
void for_each_adjacent(const Graph& graph, Node node, Visit&& visit) {
  for (const Node other : graph.neighbours(node)) visit(other);
  if (!graph.directed()) return;
  for (const Node other : graph.neighbours(node, Direction::in)) visit(other);
}

}  // namespace daavm::detail::ergm
