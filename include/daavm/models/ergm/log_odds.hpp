#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "daavm/core/coordinates.hpp"
#include "daavm/models/ergm/boards.hpp"
#include "daavm/models/ergm/partners.hpp"
#include "daavm/models/ergm/threshold.hpp"

namespace daavm::detail::ergm {

/// A formula at one theta: the conditional log odds of each dyad, and bounds on them.
/// The terms and the blocks must outlive it.
class LogOdds {
 public:
  LogOdds(const TermList& terms, const Blocks& blocks)
      : terms_(&terms),
        blocks_(&blocks),
        exact_(blocks.size, blocks.size),
        bounds_(blocks.size, blocks.size),
        by_block_(blocks.size) {
    for (std::size_t at = 0; at < terms.entries().size(); ++at) {
      const TermShape& shape = terms.entries()[at].term->shape();
      const auto single = [](KeyRange range) { return range.low == range.high; };
      in_tables_.push_back(
          shape.tabulated &&
          (!shape.independent || std::ranges::all_of(blocks.ranges[at].distinct, single)));
      if (!in_tables_.back()) called_.push_back(terms.entries()[at]);
    }
  }

  /// Whether some term must see each change in the graph itself.
  [[nodiscard]] bool needs_graph() const {
    return std::ranges::any_of(
        called_, [](const TermList::Entry& entry) { return !entry.term->shape().independent; });
  }

  [[nodiscard]] bool calls_terms() const { return !called_.empty(); }
  [[nodiscard]] const Tables& tables() const { return tables_; }

  /// What is in no degree or partner table. Unless `needs_graph()`, the graph does not change it.
  double independent_part(Node from_rank, Node to_rank) {
    const double exact = exact_(blocks_->block[to_rank], blocks_->block[from_rank]);
    return called_.empty()
               ? exact
               : exact + called_terms(blocks_->order[from_rank], blocks_->order[to_rank]);
  }

  /// Begins a run on `graph`; `cover` comes next. False if the coefficients are as they were.
  bool prepare(const std::vector<double>& coefficients, const Graph& graph) {
    graph_ = &graph;
    if (coefficients == coefficients_) return false;
    coefficients_ = coefficients;
    tables_.max_degree = -1;
    exact_.setZero();
    bounds_.setZero();
    for (std::size_t at = 0; at < in_tables_.size(); ++at) {
      const TermList::Entry& entry = terms_->entries()[at];
      if (entry.term->shape().independent)
        add_by_blocks(entry, blocks_->ranges[at], in_tables_[at] ? exact_ : bounds_);
    }
    bounds_ += exact_;
    for (const auto& [from, to] : blocks_->closed) bounds_(to, from) = -infinity;
    return true;
  }

  /// Makes the tables and bounds hold for graphs with no degree above `max_degree`.
  [[gnu::noinline]] void cover(int max_degree) {
    if (max_degree == tables_.max_degree) return;
    tables_.clear(max_degree);
    for (const TermList::Entry& entry : terms_->entries()) {
      entry.term->fold(entry.own(coefficients_), tables_);
    }
    bound_partners();
    const double widest = max_degree;
    far_ = path_bound_[0] + tables_.slack + tables_.receiver.top() + per_receiver_edge_ * widest;
    top_sender_ = tables_.sender.top() + per_sender_edge_ * widest;
  }

  /// Entry (to, from) bounds the dyad-independent terms between two blocks.
  [[nodiscard]] const Matrix& block_bounds() const { return bounds_; }

  /// Bounds the other terms, at every far dyad from this node.
  template <Board B>
  [[nodiscard]] double row_bound(const B& board, Node rank) const {
    const Node from = board.node(rank);
    const double own = by_degree(tables_.sender, board.graph(), from) +
                       per_sender_edge_ * board.graph().degree(from);
    // A bound that outlasts the row's changes is worth a little slack.
    return far_ + (top_sender_ - own < 0.25 ? top_sender_ : own);
  }

  /// What a near dyad of a directed graph may have beyond that, unless it is listed.
  [[nodiscard]] const Rises& rises() const { return rises_; }

  /// Whether the log odds of the absent edge exceed `threshold`. At most `paths` nodes are adjacent
  /// to both its ends, which often settles it without a look at their partners.
  template <Board B>
  bool exceed(const B& board, Node from_rank, Node to_rank, int paths, Threshold threshold) {
    const auto& graph = board.graph();
    const Node from = board.node(from_rank);
    const Node to = board.node(to_rank);
    double sum = apart_from_partners(graph, from, to, from_rank, to_rank);
    double most = sum + path_bound_[std::min(paths, tables_.max_degree)];
    if (dyadwise_) {
      most += per_sender_edge_ * graph.degree(from) + per_receiver_edge_ * graph.degree(to);
    }
    if (threshold.surely_above(most)) return false;
    if (paths == 0 && !dyadwise_) return threshold.below(most);
    for (const PartnerTable& table : tables_.partners) {
      sum += partner_log_odds(graph, table, from, to);
    }
    return threshold.below(sum);
  }

  /// The log odds of an absent edge, between these nodes of the graph that `prepare` was given.
  [[gnu::noinline]] double at(Node from, Node to) {
    double sum = apart_from_partners(*graph_, from, to, blocks_->rank[from], blocks_->rank[to]);
    for (const PartnerTable& table : tables_.partners) {
      sum += partner_log_odds(*graph_, table, from, to);
    }
    return sum;
  }

 private:
  void add_by_blocks(const TermList::Entry& entry, const KeyRanges& ranges, Matrix& sum) {
    for (int from = 0; from < std::ssize(ranges.distinct); ++from) {
      by_range_.clear();
      for (const KeyRange& to : ranges.distinct)
        by_range_.push_back(entry.term->most(entry.own(coefficients_), ranges.distinct[from], to));
      for (int to = 0; to < blocks_->size; ++to) by_block_[to] = by_range_[ranges.of_block[to]];
      for (int block = 0; block < blocks_->size; ++block) {
        if (ranges.of_block[block] == from) sum.col(block) += by_block_;
      }
    }
  }

  template <AnyGraph G>
  double apart_from_partners(const G& graph, Node from, Node to, Node from_rank, Node to_rank) {
    double sum = exact_(blocks_->block[to_rank], blocks_->block[from_rank]) +
                 by_degree(tables_.sender, graph, from) + by_degree(tables_.receiver, graph, to);
    if (graph.directed() && tables_.reciprocal != 0)
      sum += tables_.reciprocal * static_cast<int>(graph.has_edge(to, from));
    if (!called_.empty()) sum += called_terms(blocks_->order[from_rank], blocks_->order[to_rank]);
    return sum;
  }

  static double top(const std::vector<double>& table) { return std::ranges::max(table); }

  template <AnyGraph G>
  static double by_degree(const DegreeTables& side, const G& graph, Node node) {
    const int out = graph.degree(node, Direction::out);
    if (!graph.directed()) return side.total[out];
    const int in = graph.degree(node, Direction::in);
    return side.out[out] + side.in[in] + side.total[out + in];
  }

  [[gnu::noinline]] double called_terms(Node from, Node to) {
    changes_.entries.clear();
    for (const TermList::Entry& entry : called_) entry.change(*graph_, from, to, changes_);
    double sum = 0;
    for (const Change& change : changes_.entries) {
      sum += coefficients_[change.statistic] * change.value;
    }
    return sum;
  }

  void bound_partners() {
    const int most = tables_.max_degree;
    path_bound_.assign(most + 1, 0);
    per_sender_edge_ = per_receiver_edge_ = 0;
    dyadwise_ = false;
    rises_ = {.reciprocal = tables_.reciprocal};
    for (const PartnerTable& table : tables_.partners) {
      const double gain = std::max(0.0, top(table.gain));
      if (!table.edgewise) {
        dyadwise_ = true;
        const auto leg = [&](Direction way) {
          (way == Direction::out ? per_receiver_edge_ : per_sender_edge_) += gain;
        };
        if (has_sender(table.type.pairs)) leg(table.type.first);
        if (has_receiver(table.type.pairs)) leg(table.type.second);
        continue;
      }
      // A node adjacent to both ends may be a partner, and two of its edges may gain one.
      double own = table.own[0];
      for (int paths = 0; paths <= most; ++paths) {
        own = std::max(own, table.own[paths]);
        path_bound_[paths] += own + 2 * paths * gain;
      }
      add_rises(table, gain);
    }
  }

  /// The paths are those of `for_each_gaining_pair`, and the edge's own.
  void add_rises(const PartnerTable& table, double gain) {
    double a_partner = 0;
    for (int partners = 1; partners <= tables_.max_degree; ++partners) {
      a_partner = std::max(a_partner, (table.own[partners] - table.own[0]) / partners);
    }
    rises_.add_path(table.type.first, table.type.second, a_partner);
    const auto leg = [&](Direction way, Direction other_way, Direction edge_way) {
      const bool sends = way == Direction::out;
      rises_.add_path(sends ? edge_way : reversed(other_way),
                      sends ? reversed(other_way) : edge_way, gain);
    };
    leg(table.type.first, table.type.second, Direction::out);
    leg(table.type.second, table.type.first, Direction::in);
  }

  const TermList* terms_;
  const Blocks* blocks_;
  const Graph* graph_ = nullptr;
  std::vector<bool> in_tables_;
  std::vector<TermList::Entry> called_;  ///< The terms that are in no table.
  std::vector<double> coefficients_;
  Matrix exact_;
  Matrix bounds_;
  Vector by_block_;  ///< With the next, space for one term's part of those.
  std::vector<double> by_range_;
  Tables tables_;
  Changes changes_;
  std::vector<double> path_bound_;  ///< On the edgewise tables, by such nodes.
  Rises rises_;
  double per_sender_edge_ = 0;  ///< With the next, bounds the dyadwise tables by degrees.
  double per_receiver_edge_ = 0;
  bool dyadwise_ = false;
  double far_ = 0;
  double top_sender_ = 0;
};

}  // namespace daavm::detail::ergm
