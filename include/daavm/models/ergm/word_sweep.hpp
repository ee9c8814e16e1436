#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

#include "daavm/models/ergm/log_odds.hpp"
#include "daavm/models/ergm/sweep.hpp"

namespace daavm::detail::ergm {

/// The plain sweep, for a small dense undirected graph with terms on partners. A node's neighbours
/// are one word. Time goes on loops whose length changes from dyad to dyad, so the only loop is
/// over the neighbours of the row's own node. The other end's neighbours are counted by how many
/// partners they share with it, up to `levels`; what more could add is bounded, and rarely matters.
class WordSweep {
 public:
  static constexpr Node capacity = 64;

  static bool suits(const TermList& terms, const Blocks& blocks, const Graph& graph,
                    const SweepSettings& settings) {
#ifdef DAAVM_X86_KERNELS
    if (settings.simd == Simd::portable) return false;
#endif
    // It does not count two-paths, so even the complete graph must be within their limit.
    const bool never_runs_away = graph.dyad_count() * graph.nodes() <= settings.max_two_paths;
    return graph.nodes() <= capacity && never_runs_away && terms.reach() >= 2 &&
           !LogOdds(terms, blocks).needs_graph() && two_path_count(graph) > graph.dyad_count() / 2;
  }

  /// The terms and the blocks must outlive it.
  WordSweep(const TermList& terms, const Blocks& blocks)
      : odds_(terms, blocks), blocks_(&blocks), end_(blocks.start.back()), fixed_(end_, end_) {}

  void run(Graph& graph, const std::vector<double>& coefficients, int sweeps, Rng& rng) {
    if (odds_.prepare(coefficients, graph)) tabulate();
    rows_ = {};
    graph.for_each_edge([&](Node from, Node to) { flip(blocks_->rank[from], blocks_->rank[to]); });
    sweep(sweeps, rng);
    graph.clear();
    for (Node from = 0; from < end_; ++from) {
      for (Word rest = rows_[from] >> from; rest != 0; rest &= rest - 1) {
        graph.add_edge(blocks_->order[from], blocks_->order[from + std::countr_zero(rest)]);
      }
    }
  }

 private:
  using Word = std::uint64_t;
  using Table = std::array<double, capacity>;
  static constexpr int levels = 3;

  /// Each node's partners with the row's node, as six planes of bits.
  struct PartnerCounts {
    std::array<Word, 6> planes{};
    std::array<Word, levels + 1> above{};  ///< Entry c has the nodes with more than c.

    /// `borrow` is all ones to subtract, and zero to add.
    void step(Word nodes, Word borrow) {
#pragma GCC unroll 6
      for (Word& plane : planes) {
        const Word carry = (plane ^ borrow) & nodes;
        plane ^= nodes;
        nodes = carry;
      }
      const Word high = planes[2] | planes[3] | planes[4] | planes[5];
      above = {high | planes[1] | planes[0], high | planes[1], high | (planes[1] & planes[0]),
               high};
    }
  };

  void tabulate() {
    odds_.cover(end_ - 1);
    for (Node from = 0; from < end_; ++from) {
      for (Node to = from + 1; to < end_; ++to) fixed_(to, from) = odds_.independent_part(from, to);
    }
    own_ = {};
    gain_ = {};
    for (const PartnerTable& table : odds_.tables().partners) {
      for (int count = 0; count < end_; ++count) {
        own_[count] += table.own[count];
        gain_[1][count] += table.gain[count];
        if (!table.edgewise) gain_[0][count] += table.gain[count];
      }
    }
    std::array<std::array<double, levels + 1>, 2> flat{};
    spread_ = 0;
    for (const int tied : {0, 1}) {
      const auto [low, high] = std::minmax_element(
          gain_[tied].begin() + levels, gain_[tied].begin() + std::max(end_, levels + 1));
      std::copy_n(gain_[tied].begin(), levels, flat[tied].begin());
      flat[tied][levels] = (*low + *high) / 2;
      spread_ = std::max(spread_, (*high - *low) / 2);
    }
    for (int count = 0; count < end_; ++count) {
      sender_[count] = odds_.tables().sender.total[count];
      receiver_[count] = odds_.tables().receiver.total[count] + count * flat[0][0];
      own_[count] += count * (flat[1][0] - flat[0][0]);
      for (int level = 0; level < levels; ++level) {
        const double any = flat[0][level + 1] - flat[0][level];
        by_any_[level][count] = count * any;
        by_shared_[level][count] = count * (flat[1][level + 1] - flat[1][level] - any);
      }
    }
    beyond_ = {flat[0][levels], flat[1][levels]};
  }

  void flip(Node a, Node b) {
    rows_[a] ^= Word{1} << b;
    rows_[b] ^= Word{1} << a;
  }

  /// What the nodes in `distant`, which have `levels` partners or more with `own`, really add
  /// beyond the middle value.
  [[nodiscard]] double correction(Word own, Word distant) const {
    double sum = 0;
    for (; distant != 0; distant &= distant - 1) {
      const int third = std::countr_zero(distant);
      const Word tied = (own >> third) & 1U;
      sum += gain_[tied][std::popcount(own & rows_[third])] - beyond_[tied];
    }
    return sum;
  }

  [[gnu::flatten]] DAAVM_COUNTS_BITS void sweep(int sweeps, Rng& stream) {
    Rng rng = stream;
    const Threshold::Table& logits = Threshold::table();
    for (int done = 0; done < sweeps; ++done) {
      for (Node from = 0; from + 1 < end_; ++from) {
        PartnerCounts counts;
        for (Word rest = rows_[from]; rest != 0; rest &= rest - 1) {
          counts.step(rows_[std::countr_zero(rest)], 0);
        }
        for (Node to = from + 1; to < end_; ++to) {
          const Word present = (rows_[from] >> to) & 1U;
          if (is_tied(from, to, counts, present, {rng.uniform(), logits}) == (present != 0))
            continue;
          counts.step(rows_[to], Word{0} - present);
          flip(from, to);
        }
      }
    }
    stream = rng;
  }

  [[nodiscard]] bool is_tied(Node from, Node to, const PartnerCounts& counts, Word present,
                             Threshold threshold) const {
    const Word own = rows_[from] & ~(Word{1} << to);
    const Word other = rows_[to] & ~(Word{1} << from);
    double sum = fixed_(to, from) + sender_[std::popcount(own)] + receiver_[std::popcount(other)] +
                 own_[std::popcount(own & other)];
    Word distant = 0;
#pragma GCC unroll 3
    for (int level = 0; level < levels; ++level) {
      distant = other & counts.above[level + present];
      sum +=
          by_any_[level][std::popcount(distant)] + by_shared_[level][std::popcount(distant & own)];
    }
    // The loop takes in `to` itself, so that its length is the same whether or not the edge is
    // there.
    double looped =
        -gain_[0][std::popcount(other)] * static_cast<double>(static_cast<int>(present));
    for (Word rest = rows_[from]; rest != 0; rest &= rest - 1) {
      const int third = std::countr_zero(rest);
      looped += gain_[(other >> third) & 1U][std::popcount(other & rows_[third])];
    }
    sum += looped;
    const double doubt = spread_ * std::popcount(distant);
    const bool surely_tied = threshold.surely_below(sum - doubt);
    if (surely_tied != threshold.surely_above(sum + doubt)) return surely_tied;
    return threshold.below(sum + correction(own, distant));
  }

  LogOdds odds_;
  const Blocks* blocks_;
  Node end_;
  Matrix fixed_;  ///< The dyad-independent log odds.
  std::array<Word, capacity> rows_{};
  Table sender_{};
  Table receiver_{};
  Table own_{};
  std::array<Table, 2> gain_{};  ///< For a pair that is not tied, and one that is, by its partners.
  std::array<Table, levels> by_any_{};     ///< By the other end's neighbours above each level.
  std::array<Table, levels> by_shared_{};  ///< By those of them that the ends share.
  std::array<double, 2> beyond_{};         ///< The middle gain from `levels` partners up.
  double spread_ = 0;                      ///< The most by which such a gain differs from it.
};

}  // namespace daavm::detail::ergm
