#pragma once

#include <algorithm>
#include <boost/random/uniform_int_distribution.hpp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "daavm/core/hash.hpp"
#include "daavm/core/rng.hpp"
#include "daavm/models/ergm/blocks.hpp"

namespace daavm::detail::ergm {

/// The dyads of a graph, grouped by their change statistics.
class DyadGroups {
 public:
  struct Group {
    std::size_t begin = 0;
    std::size_t end = 0;
    double edges = 0;
    double dyads = 0;
  };

  /// False if the far dyads were of so many kinds that a sample stands for them.
  bool exact = true;

  [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }
  [[nodiscard]] std::span<const Change> changes(const Group& group) const {
    return std::span(changes_).subspan(group.begin, group.end - group.begin);
  }

  void add(std::span<const Change> row, double edges, double dyads) {
    if (2 * groups_.size() >= slots_.size()) {
      slots_.assign(std::max<std::size_t>(64, 2 * slots_.size()), 0);
      for (std::uint32_t number = 0; const Group& group : groups_) slot(changes(group)) = ++number;
    }
    std::uint32_t& number = slot(row);
    if (number == 0) {
      groups_.push_back({changes_.size(), changes_.size() + row.size()});
      changes_.insert(changes_.end(), row.begin(), row.end());
      number = static_cast<std::uint32_t>(groups_.size());
    }
    groups_[number - 1].edges += edges;
    groups_[number - 1].dyads += dyads;
  }

 private:
  std::uint32_t& slot(std::span<const Change> row) {
    Hash hash;
    for (const Change& change : row) hash.add(change.statistic).add(change.value);
    for (std::size_t at = hash.value();; ++at) {
      std::uint32_t& number = slots_[at & (slots_.size() - 1)];
      if (number == 0 || std::ranges::equal(changes(groups_[number - 1]), row)) return number;
    }
  }

  std::vector<Group> groups_;
  std::vector<Change> changes_;
  std::vector<std::uint32_t> slots_;  ///< Open addressing; a group's number from 1, or 0.
};

/// Groups the dyads without visiting them all. Nodes with equal keys and degrees are of one kind.
/// The far dyads between two kinds have equal changes, so one of them stands for the rest.
class DyadGrouper {
 public:
  /// With more pairs of kinds than this, far dyads are sampled.
  static constexpr double max_pairs = 2.5e6;

  DyadGrouper(const TermList& terms, const Graph& graph, double most_pairs = max_pairs)
      : terms_(&terms),
        graph_(graph),
        listed_(terms.listed()),
        kinds_(kinds_of(terms, graph)),
        order_(kinds_.in_order()),
        starts_(kinds_.starts()),
        near_row_(order_.size(), -1),
        most_pairs_(most_pairs) {}

  DyadGroups run() && {
    const double pairs = 1.0 * kinds_.size * kinds_.size / (graph_.directed() ? 1 : 2);
    result_.exact = pairs <= most_pairs_;
    if (result_.exact) {
      for (int kind = 0; kind < kinds_.size; ++kind) add_rows_of(kind);
    } else {
      for (Node from = 0; from < graph_.nodes(); ++from) add_sampled_row(from);
    }
    return std::move(result_);
  }

 private:
  static Partition kinds_of(const TermList& terms, const Graph& graph) {
    Partition kinds(graph.nodes());
    const auto refine = [&](const auto& key_of) {
      std::vector<double> key(kinds.group.size());
      for (Node node = 0; node < graph.nodes(); ++node) key[node] = key_of(node);
      kinds.refine(key);
    };
    for (const TermList::Entry& entry : terms.entries()) {
      if (!entry.term->shape().key.empty()) kinds.refine(entry.term->shape().key);
    }
    if (!terms.independent()) {
      refine([&](Node node) { return graph.degree(node, Direction::out); });
      refine([&](Node node) { return graph.degree(node, Direction::in); });
    }
    if (terms.any(&TermShape::opaque)) refine([](Node node) { return node; });
    return kinds;
  }

  /// Lists the nodes near `from`, itself first.
  void find_near(Node from, int reach) {
    near_.clear();
    const auto note = [&](Node node) {
      if (std::exchange(near_row_[node], from) != from) near_.push_back(node);
    };
    note(from);
    std::size_t done = 0;
    for (int step = 0; step < std::max(reach, 1); ++step) {
      for (const std::size_t end = near_.size(); done < end; ++done) {
        for_each_adjacent(graph_, near_[done], note);
      }
    }
    for (const DyadValues* values : listed_) {
      for (const auto& entry : (*values)[from]) note(entry.first);
    }
  }

  void add(Node from, Node to, double dyads) {
    const bool edge = graph_.has_edge(from, to);
    if (edge) graph_.remove_edge(from, to);
    terms_->change(graph_, from, to, changes_);
    if (edge) graph_.add_edge(from, to);
    result_.add(changes_.entries, edge ? dyads : 0, dyads);
  }

  void add_near(Node from) {
    for (const Node to : near_) {
      if (graph_.directed() ? to != from : to > from) add(from, to, 1);
    }
  }

  [[nodiscard]] std::span<const Node> members(int kind) const {
    return std::span(order_).subspan(starts_[kind], starts_[kind + 1] - starts_[kind]);
  }

  void add_rows_of(int kind) {
    std::vector<double> near_dyads(static_cast<std::size_t>(kinds_.size));
    std::vector<int> wanted;
    for (int other = graph_.directed() ? 0 : kind; other < kinds_.size; ++other) {
      wanted.push_back(other);
    }
    std::vector<Edge> examples;
    for (const Node from : members(kind)) {
      find_near(from, terms_->reach());
      add_near(from);
      for (const Node to : near_) ++near_dyads[kinds_.group[to]];
      std::erase_if(wanted, [&](int other) {
        const std::span<const Node> nodes = members(other);
        const auto far_node =
            std::ranges::find_if(nodes, [&](Node to) { return near_row_[to] != from; });
        if (far_node != nodes.end()) examples.push_back({from, *far_node});
        return far_node != nodes.end();
      });
    }
    for (const Edge& example : examples) {
      const int other = kinds_.group[example.to];
      const double far_dyads =
          static_cast<double>(members(kind).size() * members(other).size()) - near_dyads[other];
      add(example.from, example.to,
          other == kind && !graph_.directed() ? far_dyads / 2 : far_dyads);
    }
  }

  /// All near dyads, and a few others at random, weighted to stand for the rest.
  void add_sampled_row(Node from) {
    find_near(from, std::min(terms_->reach(), 2));
    add_near(from);
    const int draws = 1 + static_cast<int>(0.4 * most_pairs_ / graph_.nodes());
    const double weight = (graph_.directed() ? 1.0 : 0.5) * graph_.nodes() / draws;
    boost::random::uniform_int_distribution<Node> any_node(0, graph_.nodes() - 1);
    for (int draw = 0; draw < draws; ++draw) {
      const Node to = any_node(rng_);
      if (near_row_[to] != from) add(from, to, weight);
    }
  }

  const TermList* terms_;
  Graph graph_;
  std::vector<const DyadValues*> listed_;
  Partition kinds_;
  std::vector<Node> order_;
  std::vector<Node> starts_;
  std::vector<Node> near_row_;  ///< The last row in which each node was near.
  std::vector<Node> near_;
  double most_pairs_;
  Changes changes_;
  Rng rng_;
  DyadGroups result_;
};

}  // namespace daavm::detail::ergm
