#pragma once

#include <algorithm>
#include <array>
#include <boost/random/uniform_int_distribution.hpp>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "daavm/core/random.hpp"
#include "daavm/models/ergm/log_odds.hpp"

namespace daavm::detail::ergm {

/// The Metropolis sampler that keeps the number of edges. A move takes away one to three edges and
/// puts as many elsewhere, and is as likely to be proposed as its reverse.
///
/// Exchanging the ends of two edges, and turning a cyclic triangle round, together reach every
/// graph with the same degrees (Rao, Jana and Bandyopadhyay, 1996). Two graphs with other degrees
/// differ by trails whose dyads are edges of each in turn. Along such a trail, each node whose
/// bounds do not meet can gain or lose an edge; so changing one dyad, or moving one end of an edge,
/// brings the graphs closer within the bounds.
class Swapper {
 public:
  /// A cycle proposes so many moves for each edge that may move. Beside a sweep, few will do.
  static int moves_an_edge(const SampleSpace& space) {
    if (space.fixes_edges) return 4;
    return space.needs_swaps ? 1 : 0;
  }

  /// The terms, the blocks and the space must outlive it.
  Swapper(const TermList& terms, const Blocks& blocks, const SampleSpace& space)
      : odds_(terms, blocks), blocks_(&blocks), space_(&space) {
    std::int64_t dyads = 0;
    for (const NodeRange& ranks : blocks.partners)
      row_ends_.push_back(dyads += ranks.end - ranks.begin);
  }

  void run(Graph& graph, const std::vector<double>& coefficients, int cycles, Rng& rng) {
    graph_ = &graph;
    odds_.prepare(coefficients, graph);
    odds_.cover(max_degree_ = highest_degree(graph));
    for (int done = 0; done < cycles; ++done) {
      list_edges();
      for (auto left = moves_an_edge(*space_) * edges_.size(); left > 0; --left) move(rng);
    }
  }

 private:
  static std::int64_t below(std::int64_t end, Rng& rng) {
    return boost::random::uniform_int_distribution<std::int64_t>(0, end - 1)(rng);
  }

  [[nodiscard]] Node group_of(const Edge& edge) const {
    return blocks_->partners[blocks_->rank[edge.from]].begin;
  }

  /// Whether an edge may move with neither end kept.
  [[nodiscard]] bool roams() const {
    return space_->fixes_edges && !space_->fixes_out && !space_->fixes_in;
  }

  /// Group by group. Unless edges roam, an edge's place in the list stays in its group.
  void list_edges() {
    edges_.clear();
    for (const Node from : blocks_->order) {
      for (const Node to : graph_->neighbours(from)) {
        if ((graph_->directed() || from < to) && space_->is_free(from, to))
          edges_.push_back({from, to});
      }
    }
  }

  /// The edges that `edge` may exchange ends with.
  std::span<Edge> peers(const Edge& edge) {
    if (space_->group.empty() || roams()) return edges_;
    const auto before = [&](const Edge& a, const Edge& b) { return group_of(a) < group_of(b); };
    const auto [first, last] = std::equal_range(edges_.begin(), edges_.end(), edge, before);
    return {first, last};
  }

  Node any_partner(Node node, Rng& rng) const {
    const NodeRange ranks = blocks_->partners[blocks_->rank[node]];
    return blocks_->order[ranks.begin + below(ranks.end - ranks.begin, rng)];
  }

  void move(Rng& rng) {
    Edge& edge = edges_[below(std::ssize(edges_), rng)];
    // Under bounds, single edges may have nowhere to go.
    const bool keeps_degrees =
        (space_->fixes_out && space_->fixes_in) ||
        (space_->is_bounded() && below(space_->fixes_edges ? 4 : 2, rng) == 0);
    if (!keeps_degrees) return move_one(edge, rng);
    if (graph_->directed() && below(4, rng) == 0) return turn_triangle(edge, rng);
    const std::span<Edge> others = peers(edge);
    Edge& other = others[below(std::ssize(others), rng)];
    if (&other == &edge) return;
    const bool turned = !graph_->directed() && space_->first_mode == 0 && below(2, rng) == 0;
    std::array fresh{Edge{edge.from, turned ? other.from : other.to},
                     Edge{turned ? other.to : other.from, edge.to}};
    if (!replace(std::array{edge, other}, fresh, rng)) return;
    edge = fresh[0];
    other = fresh[1];
  }

  /// Under bounds, an edge that keeps one end needs room at one node and not at two.
  Ends moving_ends(Rng& rng) const {
    if (space_->fixes_out) return Ends::receiver;
    if (space_->fixes_in) return Ends::sender;
    if (roams() && (!space_->is_bounded() || below(2, rng) == 0)) return Ends::both;
    return below(2, rng) == 0 ? Ends::sender : Ends::receiver;
  }

  void move_one(Edge& edge, Rng& rng) {
    std::array fresh{edge};
    const Ends moving = moving_ends(rng);
    if (moving == Ends::both) {
      const auto row = std::ranges::upper_bound(row_ends_, below(row_ends_.back(), rng));
      fresh[0].from = blocks_->order[row - row_ends_.begin()];
    }
    if (moving == Ends::sender) {
      fresh[0].from = any_partner(edge.to, rng);
    } else {
      fresh[0].to = any_partner(fresh[0].from, rng);
    }
    if (replace(std::array{edge}, fresh, rng)) edge = fresh[0];
  }

  void turn_triangle(const Edge edge, Rng& rng) {
    const std::span<const Node> onward = graph_->neighbours(edge.to);
    if (onward.empty()) return;
    const Node third = onward[below(std::ssize(onward), rng)];
    if (third == edge.from || !graph_->has_edge(third, edge.from) ||
        !space_->is_free(edge.to, third) || !space_->is_free(third, edge.from)) {
      return;
    }
    const std::array old{edge, Edge{edge.to, third}, Edge{third, edge.from}};
    std::array fresh{Edge{edge.to, edge.from}, Edge{third, edge.to}, Edge{edge.from, third}};
    if (!replace(old, fresh, rng)) return;
    for (Edge& listed : peers(edge)) {
      if (std::ranges::count(old, listed) > 0) std::swap(listed.from, listed.to);
    }
  }

  /// The Metropolis step. It puts the earlier node first in each undirected edge of `fresh`.
  bool replace(std::span<const Edge> old, std::span<Edge> fresh, Rng& rng) {
    for (Edge& edge : fresh) {
      if (!graph_->directed() && edge.from > edge.to) std::swap(edge.from, edge.to);
      if (!space_->is_free(edge.from, edge.to) || graph_->has_edge(edge.from, edge.to))
        return false;
    }
    double log_ratio = 0;
    for (const auto& [from, to] : old) {
      graph_->remove_edge(from, to);
      log_ratio -= odds_.at(from, to);
    }
    for (const auto& [from, to] : fresh) {
      log_ratio += odds_.at(from, to);
      graph_->add_edge(from, to);
      if (std::max(graph_->degree(from), graph_->degree(to)) > max_degree_)
        odds_.cover(++max_degree_);
    }
    const auto within_bounds = [&](const Edge& edge) {
      return space_->out.admits(edge.from, graph_->degree(edge.from, Direction::out)) &&
             space_->in.admits(edge.to, graph_->degree(edge.to, Direction::in));
    };
    if (std::ranges::all_of(old, within_bounds) && std::ranges::all_of(fresh, within_bounds) &&
        metropolis_accepts(log_ratio, rng)) {
      return true;
    }
    for (const auto& [from, to] : fresh) graph_->remove_edge(from, to);
    for (const auto& [from, to] : old) graph_->add_edge(from, to);
    return false;
  }

  LogOdds odds_;
  const Blocks* blocks_;
  const SampleSpace* space_;
  std::vector<std::int64_t> row_ends_;  ///< The possible partners of all ranks up to each.
  Graph* graph_ = nullptr;
  std::vector<Edge> edges_;  ///< Those that may move.
  int max_degree_ = 0;
};

}  // namespace daavm::detail::ergm
