#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/hash.hpp"
#include "daavm/models/ergm/graph.hpp"

// What the library asks of a term. A term counts its statistics, says how one edge changes them,
// and tells the sampler enough about that change to skip most dyads.

namespace daavm::detail::ergm {

using Coefficients = std::span<const double>;

struct Change {
  int statistic = 0;
  double value = 0;
  bool operator==(const Change&) const = default;
};

/// The statistics that adding one edge changes. The others are left out.
struct Changes {
  std::vector<Change> entries;
  int first = 0;  ///< Where the statistics of the term now adding to it begin.

  void add(int statistic, double value) {
    if (value != 0) entries.push_back({first + statistic, value});
  }
};

/// Node k is a partner of the pair (a, b) if it is a's neighbour one way and b's the other.
/// The default is the two-path a -> k -> b, which serves undirected graphs too.
struct PathType {
  Direction first = Direction::out;
  Direction second = Direction::in;
  bool operator==(const PathType&) const = default;
};

/// Log odds from the shared-partner terms of one type, by the number of partners.
struct PartnerTable {
  PathType type;
  bool edgewise = true;      ///< Only pairs that are edges count.
  bool linear = true;        ///< `gain` is constant.
  std::vector<double> own;   ///< For the new edge's own partners.
  std::vector<double> gain;  ///< For each other pair that gains a partner, by what it had.
};

/// Log odds by one node's degrees. An undirected graph uses only `total`.
struct DegreeTables {
  std::vector<double> out;
  std::vector<double> in;
  std::vector<double> total;
};

/// A formula's dependent terms times their coefficients, summed into a few tables. So the cost of
/// a dyad does not grow with the formula, and no term is called for it.
struct Tables {
  int max_degree = 0;  ///< No node has more edges. Each table covers 0 to this.
  DegreeTables sender;
  DegreeTables receiver;
  double reciprocal = 0;  ///< Added if the reverse edge is there.
  std::vector<PartnerTable> partners;
  /// What the terms that are not in these tables can add, at most, at a far dyad.
  double slack = 0;

  PartnerTable& partner_table(PathType type, bool edgewise) {
    for (PartnerTable& table : partners) {
      if (table.type == type && table.edgewise == edgewise) return table;
    }
    const std::vector<double> zeros(sender.out.size());
    return partners.emplace_back(PartnerTable{type, edgewise, true, zeros, zeros});
  }
};

/// The least and greatest key in a block of nodes.
struct KeyRange {
  double low = 0;
  double high = 0;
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
};

class Term {
 public:
  explicit Term(TermShape shape) : shape_(std::move(shape)) {}
  Term(const Term&) = delete;
  Term& operator=(const Term&) = delete;
  virtual ~Term() = default;

  [[nodiscard]] const TermShape& shape() const { return shape_; }

  /// What adding the edge would do. The graph does not have it.
  virtual void change(const Graph& graph, Node from, Node to, Changes& changes) const = 0;

  /// Adds the statistics to `sums`. This one serves a dyad-independent term.
  virtual void count(const Graph& graph, std::span<double> sums, Changes& space) const {
    space.first = 0;
    space.entries.clear();
    graph.for_each_edge([&](Node from, Node to) { change(graph, from, to, space); });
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
  [[nodiscard]] double key(Node node) const { return shape_.key[node]; }

  /// For a key that is a level: its position, or -1 for a level that was left out.
  [[nodiscard]] int level(Node node) const {
    return shape_.key.empty() ? 0 : static_cast<int>(key(node));
  }

  /// The level that both nodes have, or -1.
  [[nodiscard]] int common_level(Node a, Node b) const {
    return level(a) == level(b) ? level(a) : -1;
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
  }

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] int size() const { return static_cast<int>(names_.size()); }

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
    for (const Entry& entry : entries_) {
      entry.term->count(graph, std::span(sums).subspan(entry.first, entry.size), space);
    }
  }

 private:
  std::vector<Entry> entries_;
  std::vector<std::string> names_;
};

/// The pairs of edges that share a node. The cost of a sweep follows this.
inline std::int64_t two_path_count(const Graph& graph) {
  std::int64_t count = 0;
  for (Node node = 0; node < graph.nodes(); ++node) {
    count += std::int64_t{graph.degree(node)} * (graph.degree(node) - 1) / 2;
  }
  return count;
}

/// Calls `visit` with each neighbour of `node` either way; twice if it is tied both ways.
template <std::invocable<Node> Visit>
void for_each_adjacent(const Graph& graph, Node node, Visit&& visit) {
  for (const Node other : graph.neighbours(node)) visit(other);
  if (!graph.directed()) return;
  for (const Node other : graph.neighbours(node, Direction::in)) visit(other);
}

}  // namespace daavm::detail::ergm
