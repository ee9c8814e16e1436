#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "daavm/models/ergm/boards.hpp"
#include "daavm/models/ergm/candidates.hpp"
#include "daavm/models/ergm/row_screen.hpp"
#include "daavm/models/ergm/sweep_settings.hpp"
#include "daavm/models/ergm/threshold.hpp"
#include "daavm/simd/processor.hpp"

namespace daavm::detail::ergm {

/// What a sweep needs of a formula; `LogOdds` gives the contract of each member.
template <class O>
concept DyadOdds = requires(O& odds, const Graph& graph, const ListBoard& board, Node rank,
                            Threshold threshold) {
  { odds.prepare(std::vector<double>{}, graph) } -> std::same_as<bool>;
  odds.cover(0);
  { odds.needs_graph() } -> std::same_as<bool>;
  { odds.block_bounds() } -> std::convertible_to<Matrix>;
  { odds.row_bound(board, rank) } -> std::same_as<double>;
  { odds.rises() } -> std::convertible_to<Rises>;
  { odds.exceed(board, rank, rank, 0, threshold) } -> std::same_as<bool>;
};

/// The Gibbs sampler that updates every dyad in turn, row by row in the order of the blocks.
///
/// A near dyad gets the plain update. A far one is empty and nearly always stays so: it is picked
/// with a chance q that bounds its probability p, and a picked one becomes an edge with chance
/// p / q. Both the near dyads and the bound follow each change within the row, so the law of a
/// sweep is exactly that of the plain one. A row where this would not pay is visited in full.
///
/// A directed graph has several times the near dyads, so on bits a `RowScreen` thins those too.
template <DyadOdds Odds>
class Sweeper {
 public:
  /// The terms, the blocks and the space that they were made for must outlive it.
  Sweeper(Odds odds, const TermList& terms, const Blocks& blocks, bool directed,
          const SweepSettings& settings = {}, const SampleSpace* space = nullptr)
      : odds_(std::move(odds)),
        blocks_(&blocks),
        space_(space != nullptr && space->is_restricted() ? space : nullptr),
        end_(blocks.start.back()),
        settings_(settings),
        board_(std::in_place_type<ListBoard>, terms, blocks),
        candidates_(blocks, settings.dense_share) {
    if (!settings.counts_bits() || end_ > NodeSet::capacity || odds_.needs_graph()) return;
    if (directed) {
      board_.template emplace<BitBoard<true>>(terms, blocks);
#ifdef DAAVM_X86_KERNELS
      if (settings.dense_share > 0) screen_.emplace(blocks);
#endif
    } else {
      board_.template emplace<BitBoard<false>>(terms, blocks);
    }
  }

  /// If `only` lists any dyads, by rank, a sweep updates just those.
  void run(Graph& graph, const std::vector<double>& coefficients, int sweeps, Rng& rng,
           std::span<const Edge> only = {}) {
    only_ = only;
    if (odds_.prepare(coefficients, graph)) has_bounds_ = false;
    if (only.empty() && !std::exchange(has_bounds_, true)) set_block_bounds();
    edges_ = graph.edge_count();
    two_paths_ = two_path_count(graph);
    odds_.cover(max_degree_ = highest_degree(graph));
    std::visit([&](auto& board) { dispatch(board, graph, sweeps, rng); }, board_);
  }

 private:
  using AnyBoard = std::variant<ListBoard, BitBoard<false>, BitBoard<true>>;

  void set_block_bounds() {
#ifdef DAAVM_X86_KERNELS
    if (screen_) return screen_->set_block_bounds(odds_.block_bounds());
#endif
    candidates_.set_block_bounds(odds_.block_bounds());
  }

  [[gnu::flatten]] void dispatch(ListBoard& board, Graph& graph, int sweeps, Rng& rng) {
    sweep(board, graph, sweeps, rng);
  }

  template <bool directed>
  [[gnu::flatten]] DAAVM_COUNTS_BITS void dispatch(BitBoard<directed>& board, Graph& graph,
                                                   int sweeps, Rng& rng) {
    sweep(board, graph, sweeps, rng);
  }

  template <Board B>
  void sweep(B& board, Graph& graph, int sweeps, Rng& rng) {
    board.open(graph);
    for (int done = 0; done < sweeps; ++done) {
      for (Node row = 0; row < (only_.empty() ? end_ : std::ssize(only_)); ++row) {
        const Node from = only_.empty() ? row : only_[row].from;
        const auto [first, last] = only_.empty() ? left_to_visit(board, from, rng)
                                                 : NodeRange{only_[row].to, only_[row].to + 1};
        for (Node to = first; to < last; ++to)
          update(board, from, to, board.visit(from, to), {rng(), *logits_});
      }
    }
    board.close();
  }

  /// Skips through the row if it can. Returns the ranks that must still be visited one by one.
  template <Board B>
  NodeRange left_to_visit(B& board, Node from, Rng& rng) {
    auto [first, last] = blocks_->partners[from];
    if (!board.graph().directed()) first = std::max(first, from + 1);
    if (space_ != nullptr && (first >= last || !blocks_->skips)) return {first, last};
    first = skip_through(board, from, first, rng);
    if (first != end_) board.leave_row();
    return {first, last};
  }

  template <Board B>
  [[nodiscard]] bool may_toggle(const B& board, Node from_rank, Node to_rank) const {
    const Node from = blocks_->order[from_rank];
    const Node to = blocks_->order[to_rank];
    if (!space_->is_free(from, to)) return false;
    if (!space_->is_bounded()) return true;
    const auto& graph = board.graph();
    const int step = graph.has_edge(board.node(from_rank), board.node(to_rank)) ? -1 : 1;
    return space_->out.admits(from, graph.degree(board.node(from_rank), Direction::out) + step) &&
           space_->in.admits(to, graph.degree(board.node(to_rank), Direction::in) + step);
  }

  /// Updates the row from `first` for as long as skipping pays. Returns where it stopped.
  template <Board B>
  Node skip_through(B& board, Node from, Node first, Rng& rng) {
    if (!candidates_.start_row(from, first, odds_.row_bound(board, from), rng) ||
        !board.start_row(from, first)) {
      return first;
    }
    // The next dyad and its threshold are found one turn early, so that a mispredicted update does
    // not wait for them.
    board.expect(candidates_.next());
    Node next_near = board.next_near(first);
    Threshold coming(rng(), *logits_);
    while (true) {
      const Node to = std::min(next_near, candidates_.next());
      if (to == end_) return end_;
      first = to + 1;

      Threshold threshold = std::exchange(coming, {rng(), *logits_});
      if (to == candidates_.next()) {
        if (to != next_near) threshold = {threshold.uniform() * candidates_.chance(), *logits_};
        candidates_.move_on(first, rng);
        board.expect(candidates_.next());
      }
      const int paths = board.visit(from, to);
      next_near = board.next_near(first);
      const int step = update(board, from, to, paths, threshold);
      if (step == 0) continue;
      if (step > 0) {
        board.extend_row(to, first);
        next_near = board.next_near(first);
      }
      const double bound = odds_.row_bound(board, from);
      if (bound > candidates_.bound() && !candidates_.start_row(from, first, bound, rng))
        return first;
    }
  }

#ifdef DAAVM_X86_KERNELS
  DAAVM_TARGET_AVX2 Node skip_through(BitBoard<true>& board, Node from, Node first, Rng& rng) {
    if (!screen_) return first;
    const BitGraph<true>& graph = board.graph();
    double bound = odds_.row_bound(board, from);
    screen_->start_row(graph, from, bound, odds_.rises(), rng);
    const NodeSet sure = graph.row(from) | board.always_near(from);
    NodeSet due = sure | screen_->due();
    for (Node next = due.from(first).first(); next < end_;) {
      const Node to = std::exchange(next, due.from(next + 1).first());
      const int step = update(board, from, to, std::numeric_limits<int>::max(),
                              {screen_->random_bits(to, rng), *logits_});
      if (step == 0) continue;
      const double now = odds_.row_bound(board, from);
      if (now > bound) {
        screen_->raise(now - bound);
        bound = now;
      } else if (step < 0) {
        continue;
      }
      if (step > 0) screen_->follow(graph, to, Direction::out, odds_.rises());
      due = sure | screen_->due();
      next = due.from(to + 1).first();
    }
    return end_;
  }
#endif

  /// The Gibbs update of one dyad. Returns the change in the number of edges.
  template <Board B>
  int update(B& board, Node from, Node to, int paths, Threshold threshold) {
    if (to == from || (space_ != nullptr && !may_toggle(board, from, to))) return 0;
    const auto degree = [&](Node rank) { return board.graph().degree(board.node(rank)); };
    int before = 0;
    if (board.remove(from, to)) {
      before = 1;
      --edges_;
      two_paths_ -= degree(from) + degree(to);
    }
    if (!odds_.exceed(board, from, to, paths, threshold)) return -before;

    two_paths_ += degree(from) + degree(to);
    if (++edges_ > Graph::max_edges || two_paths_ > settings_.max_two_paths)
      give_up(edges_, two_paths_);
    board.add(from, to);
    if (std::max(degree(from), degree(to)) > max_degree_) odds_.cover(++max_degree_);
    return 1 - before;
  }

  Odds odds_;
  const Blocks* blocks_;
  const SampleSpace* space_;  ///< Null if every graph is allowed.
  std::span<const Edge> only_;
  Node end_;
  SweepSettings settings_;
  AnyBoard board_;
  Candidates candidates_;
#ifdef DAAVM_X86_KERNELS
  std::optional<RowScreen> screen_;
#endif
  bool has_bounds_ = false;  ///< Whether those two know the coefficients.
  const Threshold::Table* logits_ = &Threshold::table();
  std::int64_t edges_ = 0;
  std::int64_t two_paths_ = 0;
  int max_degree_ = 0;  ///< The highest so far in this run.
};

}  // namespace daavm::detail::ergm
