#pragma once

#include <algorithm>
#include <boost/random/uniform_int_distribution.hpp>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "daavm/core/rng.hpp"
#include "daavm/models/ergm/dyad_groups.hpp"
#include "daavm/models/ergm/partition.hpp"
#include "daavm/models/ergm/sample_space.hpp"

namespace daavm::detail::ergm {

/// Groups the dyads without visiting them all. Nodes with equal keys and degrees are of one kind.
/// The far dyads between two kinds have equal changes, so one of them stands for the rest.
/// It leaves out the dyads that are `unknown`, and those that cannot change alone.
class DyadGrouper {
 public:
  /// With more pairs of kinds than this, far dyads are sampled.
  static constexpr double max_pairs = 2.5e6;

  DyadGrouper(const TermList& terms, const Graph& graph, const SampleSpace& space = {},
              const DyadValues& unknown = {}, double most_pairs = max_pairs)
      : terms_(&terms),
        space_(&space),
        unknown_(&unknown),
        graph_(graph),
        listed_(terms.listed()),
        kinds_(kinds_of(terms, graph, space)),
        order_(kinds_.in_order()),
        starts_(kinds_.starts()),
        near_row_(order_.size(), -1),
        most_pairs_(most_pairs) {
    if (!unknown.empty()) listed_.push_back(&unknown);
    find_partner_kinds();
  }

  /// It must be called in the expression that made the grouper.
  DyadGroups run() && {
    double pairs = 0;
    for (const auto& [begin, end] : partner_kinds_)
      pairs += (end - begin) / (graph_.directed() ? 1.0 : 2.0);
    result_.exact = pairs <= most_pairs_;
    if (result_.exact) {
      for (int kind = 0; kind < kinds_.size; ++kind) add_rows_of(kind);
    } else {
      for (Node from = 0; from < graph_.nodes(); ++from) add_sampled_row(from);
    }
    return std::move(result_);
  }

 private:
  static Partition kinds_of(const TermList& terms, const Graph& graph, const SampleSpace& space) {
    Partition kinds(graph.nodes());
    kinds.refine(space.group);
    kinds.refine(space.modes(graph.nodes()));
    if (space.frozen) kinds.refine(space.frozen->shape().key);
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
    if (space.is_bounded()) {
      refine([&](Node node) {
        return space.out.admits(node, graph.degree(node, Direction::out) + 1);
      });
      refine(
          [&](Node node) { return space.in.admits(node, graph.degree(node, Direction::in) + 1); });
    }
    if (terms.any(&TermShape::opaque)) refine([](Node node) { return node; });
    return kinds;
  }

  /// The kinds are sorted by group and then by mode, so those that can be tied lie side by side.
  void find_partner_kinds() {
    const auto group_of = [&](int kind) {
      return space_->group.empty() ? 0 : space_->group[members(kind)[0]];
    };
    for (int begin = 0, end = 0; begin < kinds_.size; begin = end) {
      int second = begin;
      for (; end < kinds_.size && group_of(end) == group_of(begin); ++end) {
        second += members(end)[0] < space_->first_mode ? 1 : 0;
      }
      partner_kinds_.resize(second, {second, end});
      partner_kinds_.resize(end, {begin, space_->first_mode > 0 ? second : end});
    }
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
    if (space_->first_mode > 0 && from > to) std::swap(from, to);
    if (!space_->may_toggle(graph_, from, to)) return;
    if (!unknown_->empty() && std::ranges::binary_search((*unknown_)[from], std::pair(to, 1.0)))
      return;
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
    const int begin = std::max(partner_kinds_[kind].begin, graph_.directed() ? 0 : kind);
    const int end = std::max(partner_kinds_[kind].end, begin);
    std::vector<double> near_dyads(static_cast<std::size_t>(end - begin));
    std::vector<int> wanted;
    for (int other = begin; other < end; ++other) wanted.push_back(other);
    std::vector<Edge> examples;
    for (const Node from : members(kind)) {
      find_near(from, terms_->reach());
      add_near(from);
      for (const Node to : near_) {
        if (kinds_.group[to] >= begin && kinds_.group[to] < end)
          ++near_dyads[kinds_.group[to] - begin];
      }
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
      const double far_dyads = static_cast<double>(members(kind).size() * members(other).size()) -
                               near_dyads[other - begin];
      add(example.from, example.to,
          other == kind && !graph_.directed() ? far_dyads / 2 : far_dyads);
    }
  }

  /// All near dyads, and a few others at random, weighted to stand for the rest.
  void add_sampled_row(Node from) {
    find_near(from, std::min(terms_->reach(), 2));
    add_near(from);
    const int draws = 1 + static_cast<int>(0.4 * most_pairs_ / graph_.nodes());
    const NodeRange kinds = partner_kinds_[kinds_.group[from]];
    const Node choices = starts_[kinds.end] - starts_[kinds.begin];
    if (choices == 0) return;
    const double weight = (graph_.directed() ? 1.0 : 0.5) * choices / draws;
    boost::random::uniform_int_distribution<Node> any_node(0, choices - 1);
    for (int draw = 0; draw < draws; ++draw) {
      const Node drawn = any_node(rng_);
      const Node to = choices == graph_.nodes() ? drawn : order_[starts_[kinds.begin] + drawn];
      if (near_row_[to] != from) add(from, to, weight);
    }
  }

  const TermList* terms_;
  const SampleSpace* space_;
  const DyadValues* unknown_;
  Graph graph_;
  std::vector<const DyadValues*> listed_;
  Partition kinds_;
  std::vector<Node> order_;
  std::vector<Node> starts_;
  std::vector<NodeRange> partner_kinds_;  ///< Of each kind.
  std::vector<Node> near_row_;            ///< The last row in which each node was near.
  std::vector<Node> near_;
  double most_pairs_;
  Changes changes_;
  Rng rng_;
  DyadGroups result_;
};

}  // namespace daavm::detail::ergm
