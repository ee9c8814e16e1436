#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <limits>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "daavm/core/errors.hpp"
#include "daavm/models/ergm/boards.hpp"
#include "daavm/models/ergm/candidates.hpp"
#include "daavm/models/ergm/threshold.hpp"
#include "daavm/simd/processor.hpp"

// A bit board needs to count and find bits in one instruction, which plain x86-64 cannot.
#ifdef DAAVM_X86_KERNELS
#define DAAVM_COUNTS_BITS DAAVM_TARGET_AVX2
#else
#define DAAVM_COUNTS_BITS
#endif

namespace daavm::detail::ergm {

struct SweepSettings {
  std::int64_t max_two_paths = std::numeric_limits<std::int64_t>::max();
  Simd simd = best_simd();
  /// A row is visited in full if more than this share of it would be picked. 0 is the plain sweep.
  double dense_share = 0.25;
};

/// What a sweep needs of a formula; `LogOdds` gives the contract of each member.
template <class O>
concept DyadOdds = requires(O& odds, const Graph& graph, const ListBoard& board, Node rank,
                            Threshold threshold) {
  { odds.prepare(std::vector<double>{}, graph) } -> std::same_as<bool>;
  odds.cover(0);
  { odds.needs_graph() } -> std::same_as<bool>;
  { odds.block_bounds() } -> std::convertible_to<Matrix>;
  { odds.row_bound(board, rank) } -> std::same_as<double>;
  { odds.exceed(board, rank, rank, 0, threshold) } -> std::same_as<bool>;
};

/// The Gibbs sampler that updates every dyad in turn, row by row in the order of the blocks.
///
/// A near dyad gets the plain update. A far one is empty and nearly always stays so: it is picked
/// with a chance q that bounds its probability p, and a picked one becomes an edge with chance
/// p / q. Both the near dyads and the bound follow each change within the row, so the law of a
/// sweep is exactly that of the plain one. A row where this would not pay is visited in full.
template <DyadOdds Odds>
class Sweeper {
 public:
  /// The terms and the blocks must outlive it.
  Sweeper(Odds odds, const TermList& terms, const Blocks& blocks, bool directed,
          const SweepSettings& settings = {})
      : odds_(std::move(odds)),
        end_(blocks.start.back()),
        settings_(settings),
        board_(std::in_place_type<ListBoard>, terms, blocks),
        candidates_(blocks, settings.dense_share) {
#ifdef DAAVM_X86_KERNELS
    if (settings.simd == Simd::portable) return;
#endif
    if (end_ > NodeSet::capacity || odds_.needs_graph()) return;
    if (directed) {
      board_.template emplace<BitBoard<true>>(terms, blocks);
    } else {
      board_.template emplace<BitBoard<false>>(terms, blocks);
    }
  }

  void run(Graph& graph, const std::vector<double>& coefficients, int sweeps, Rng& rng) {
    if (odds_.prepare(coefficients, graph)) candidates_.set_block_bounds(odds_.block_bounds());
    edges_ = graph.edge_count();
    two_paths_ = two_path_count(graph);
    max_degree_ = 0;
    for (Node node = 0; node < end_; ++node)
      max_degree_ = std::max(max_degree_, graph.degree(node));
    odds_.cover(max_degree_);
    std::visit([&](auto& board) { dispatch(board, graph, sweeps, rng); }, board_);
  }

 private:
  using AnyBoard = std::variant<ListBoard, BitBoard<false>, BitBoard<true>>;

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
      for (Node from = 0; from < end_; ++from) {
        const Node stop = skip_through(board, from, graph.directed() ? 0 : from + 1, rng);
        if (stop == end_) continue;
        board.leave_row();
        for (Node to = stop; to < end_; ++to)
          update(board, from, to, board.visit(from, to), {rng.uniform(), *logits_});
      }
    }
    board.close();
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
    Threshold coming(rng.uniform(), *logits_);
    while (true) {
      const Node to = std::min(next_near, candidates_.next());
      if (to == end_) return end_;
      first = to + 1;

      Threshold threshold = std::exchange(coming, {rng.uniform(), *logits_});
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

  /// The Gibbs update of one dyad. Returns the change in the number of edges.
  template <Board B>
  int update(B& board, Node from, Node to, int paths, Threshold threshold) {
    if (to == from) return 0;
    const auto degree = [&](Node rank) { return board.graph().degree(board.node(rank)); };
    int before = 0;
    if (board.remove(from, to)) {
      before = 1;
      --edges_;
      two_paths_ -= degree(from) + degree(to);
    }
    if (!odds_.exceed(board, from, to, paths, threshold)) return -before;

    two_paths_ += degree(from) + degree(to);
    if (++edges_ > Graph::max_edges || two_paths_ > settings_.max_two_paths) give_up();
    board.add(from, to);
    if (std::max(degree(from), degree(to)) > max_degree_) odds_.cover(++max_degree_);
    return 1 - before;
  }

  [[noreturn, gnu::noinline]] void give_up() const {
    throw RunawayError("the simulated network grew to " + std::to_string(edges_) + " edges and " +
                       std::to_string(two_paths_) +
                       " two-paths, which is the limit; the model is probably degenerate at "
                       "these coefficients");
  }

  Odds odds_;
  Node end_;
  SweepSettings settings_;
  AnyBoard board_;
  Candidates candidates_;
  const Threshold::Table* logits_ = &Threshold::table();
  std::int64_t edges_ = 0;
  std::int64_t two_paths_ = 0;
  int max_degree_ = 0;  ///< The highest so far in this run.
};

}  // namespace daavm::detail::ergm

#undef DAAVM_COUNTS_BITS
