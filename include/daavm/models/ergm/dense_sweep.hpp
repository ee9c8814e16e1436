#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "daavm/core/rng.hpp"
#include "daavm/models/ergm/log_odds.hpp"
#include "daavm/models/ergm/node_bytes.hpp"
#include "daavm/models/ergm/sweep_settings.hpp"

#ifdef DAAVM_X86_KERNELS

namespace daavm::detail::ergm {

/// The plain sweep, for a small dense undirected graph with terms on partners. It keeps every
/// pair's tie and partners as bytes, so a dyad's gains are looked up 32 at a time. They are rounded
/// to bytes; where that could matter, they are summed exactly. A third of the dyads may change, so
/// no branch depends on whether one does.
///
/// While a row is swept it stays in registers, and the other rows are as if its node had no ties.
class DenseSweep {
 public:
  static constexpr Node capacity = 64;

  static bool serves(const TermList& terms, const Blocks& blocks, const SweepSettings& settings) {
    const std::int64_t nodes = blocks.start.back();
    // It does not count two-paths, so even the complete graph must be within their limit.
    return nodes <= capacity && nodes * (nodes - 1) * (nodes - 2) / 2 <= settings.max_two_paths &&
           terms.reach() >= 2 && !LogOdds(terms, blocks).needs_graph();
  }

  /// Whether it beats the sweep that skips, whose costs here are in this one's visits to a dyad.
  static bool pays(const Graph& graph, const TermList& terms) {
    constexpr double an_edge = 8;
    const double a_two_path = terms.reach() > 2 ? 2 : 0.5;
    return an_edge * static_cast<double>(graph.edge_count()) +
               a_two_path * static_cast<double>(two_path_count(graph)) >
           static_cast<double>(graph.dyad_count());
  }

  /// The terms and the blocks must outlive it.
  DenseSweep(const TermList& terms, const Blocks& blocks)
      : odds_(terms, blocks),
        blocks_(&blocks),
        end_(blocks.start.back()),
        dyads_(end_ * (end_ - 1) / 2) {}

  void run(Graph& graph, const std::vector<double>& coefficients, int sweeps, Rng& rng) {
    if (odds_.prepare(coefficients, graph)) tabulate();
    sweep(graph, sweeps, rng);
  }

 private:
  using Word = std::uint64_t;
  using Fixed = std::int64_t;  ///< Log odds in steps of `resolution`.
  using Row = std::array<NodeBytes, NodeBytes::needed(capacity)>;
  static constexpr double resolution = 0x1p-20;
  static constexpr int last_entry = 15;  ///< Of a shuffle. It stands for all higher counts too.

  struct Dyad {
    Fixed independent = 0;
    std::uint64_t random = 0;
  };

  /// What an end of a dyad brings, by its degree.
  struct End {
    Fixed as_sender = 0;  ///< These two are too high by the doubt.
    Fixed as_receiver = 0;
    Fixed doubt = 0;  ///< Its share of the rounding error.
  };

  static Fixed fixed(double log_odds) {
    constexpr double widest = 0x1p58;  // A few of these can be summed.
    return static_cast<Fixed>(std::max(-widest, std::min(widest, log_odds / resolution)));
  }

  static const std::array<Fixed, Threshold::cells + 1>& fixed_logits() {
    static const auto logits = [] {
      std::array<Fixed, Threshold::cells + 1> values{};
      std::ranges::transform(Threshold::table(), values.begin(), fixed);
      return values;
    }();
    return logits;
  }

  void tabulate() {
    odds_.cover(end_ - 1);
    for (Node from = 0, dyad = 0; from < end_; ++from) {
      for (Node to = from + 1; to < end_; ++to)
        dyads_[dyad++].independent = fixed(odds_.independent_part(from, to));
    }
    double low = infinity;
    double high = -infinity;
    for (int count = 0; count < end_; ++count) {
      own_[count] = gain_[0][count] = gain_[1][count] = 0;
      for (const PartnerTable& table : odds_.tables().partners) {
        own_[count] += table.own[count];
        gain_[1][count] += table.gain[count];
        if (!table.edgewise) gain_[0][count] += table.gain[count];
      }
      fixed_own_[count] = fixed(own_[count]);
      low = std::min({low, gain_[0][count], gain_[1][count]});
      high = std::max({high, gain_[0][count], gain_[1][count]});
    }
    unit_ = std::clamp<Fixed>(fixed((high - low) / 255) + 1, 1, 0xffffffff);
    const double unit = resolution * static_cast<double>(unit_);
    double error = 0;
    for (int count = 0; count < end_; ++count) {
      for (const int tied : {0, 1}) {
        const double gain = gain_[tied][count] - low;
        if (count <= last_entry)
          rounded_[tied].set_entry(count, static_cast<int>(std::min(255.0, gain / unit + 0.5)));
        const double rounded = unit * rounded_[tied].bytes[std::min(count, last_entry)];
        error = std::max(error, std::abs(gain - rounded));
      }
      // One end's gains are as many as its degree, and have no more partners than the other's.
      // The error grows with the partners, so each degree times its own error bounds the sum.
      constexpr Fixed for_other_roundings = 4;
      const Fixed doubt = fixed(count * error) + for_other_roundings;
      ends_[count] = {fixed(odds_.tables().sender.total[count] + count * low) + doubt,
                      fixed(odds_.tables().receiver.total[count] + count * low) + doubt, doubt};
    }
  }

  /// Puts the node into its neighbours' rows with a step of 1, and takes it out with -1.
  DAAVM_TARGET_AVX2 void link(Node rank, int step) {
    const __m256i steps = _mm256_set1_epi8(static_cast<char>(step));
    const __m256i low = ties_[rank][0].all() & steps;
    const __m256i high = ties_[rank][1].all() & steps;
    const Word bit = Word{1} << rank;
    for (Word rest = words_[rank]; rest != 0; rest &= rest - 1) {
      const int other = std::countr_zero(rest);
      shared_[other][0].all() = _mm256_add_epi8(shared_[other][0].all(), low);
      shared_[other][1].all() = _mm256_add_epi8(shared_[other][1].all(), high);
      by_node(ties_[other])[rank] = step > 0 ? 0xff : 0;
      words_[other] = step > 0 ? words_[other] | bit : words_[other] & ~bit;
    }
  }

  [[gnu::flatten]] DAAVM_TARGET_AVX2 void sweep(Graph& graph, int sweeps, Rng& stream) {
    for (Node rank = 0; rank < end_; ++rank) {
      ties_[rank] = shared_[rank] = {};
      words_[rank] = 0;
      for (const Node other : graph.neighbours(blocks_->order[rank])) {
        by_node(ties_[rank])[blocks_->rank[other]] = 0xff;
        words_[rank] |= Word{1} << blocks_->rank[other];
      }
    }
    for (Node rank = 0; rank < end_; ++rank) link(rank, 1);
    for (int done = 0; done < sweeps; ++done) {
      Rng rng = stream;
      for (Dyad& dyad : dyads_) dyad.random = rng();
      stream = rng;
      const Dyad* row = dyads_.data();
      for (Node from = 0; from + 1 < end_; row += end_ - ++from) {
        link(from, -1);
        sweep_row(from, row);
        link(from, 1);
#pragma GCC unroll 4
        for (Node other = 0, end = end_; other < end; ++other)
          by_node(shared_[other])[from] = by_node(shared_[from])[other];
      }
    }
    graph.clear();
    for (Node from = 0; from < end_; ++from) {
      for (Word rest = words_[from] >> from; rest != 0; rest &= rest - 1) {
        graph.add_edge(blocks_->order[from], blocks_->order[from + std::countr_zero(rest)]);
      }
    }
  }

  [[gnu::noinline, gnu::flatten]] DAAVM_TARGET_AVX2 void sweep_row(Node from, const Dyad* dyad) {
    Row ties = ties_[from];
    Row shared = shared_[from];
    Word word = words_[from];
    const __m256i unit = _mm256_set1_epi64x(unit_);
    const Fixed* const logits = logits_;
    for (std::ptrdiff_t to = from + 1, end = end_; to < end; ++to, ++dyad) {
      const __m256i present = _mm256_set1_epi8(static_cast<char>(by_node(ties_[from])[to]));
      const Word bit = Word{1} << to;
      word &= ~bit;
#pragma GCC unroll 2
      for (int at = 0; at < std::ssize(ties); ++at) {
        ties[at].all() &= ~only(to, at);
        shared[at].all() = _mm256_add_epi8(shared[at].all(), ties_[to][at].all() & present);
      }
      const End& sender = ends_[std::popcount(word)];
      const End& receiver = ends_[std::popcount(words_[to])];
      const Fixed* const logit = logits + Threshold::cell_of(dyad->random);
      const Fixed needed = logit[0] - dyad->independent - receiver.as_receiver - sender.as_sender -
                           fixed_own_[std::popcount(word & words_[to])];
      const __m256i gains = _mm256_mul_epu32(rounded_gains(ties, shared, to), unit);
      __m256i tied = _mm256_cmpgt_epi64(gains, _mm256_set1_epi64x(needed));
      const Fixed excess = gains[0] - needed;
      Word tied_bit = excess > 0 ? bit : 0;
      const Fixed doubt = logit[1] - logit[0] + 2 * (sender.doubt + receiver.doubt);
      if (static_cast<Word>(excess) <= static_cast<Word>(doubt)) [[unlikely]] {
        const bool is_tied =
            Threshold(dyad->random, Threshold::table()).below(log_odds(from, word, to));
        tied = _mm256_set1_epi64x(is_tied ? -1 : 0);
        tied_bit = is_tied ? bit : 0;
      }
      word |= tied_bit;
#pragma GCC unroll 2
      for (int at = 0; at < std::ssize(ties); ++at) {
        ties[at].all() |= only(to, at) & tied;
        shared[at].all() = _mm256_sub_epi8(shared[at].all(), ties_[to][at].all() & tied);
      }
    }
    for (int at = 0; at < std::ssize(ties); ++at) {
      ties_[from][at].all() = ties[at].all();
      shared_[from][at].all() = shared[at].all();
    }
    words_[from] = word;
  }

  /// All ones at `rank`, if that is in this register.
  DAAVM_TARGET_AVX2 static __m256i only(std::ptrdiff_t rank, int at) {
    static constexpr auto window = [] {
      std::array<std::uint8_t, 2 * capacity> bytes{};
      bytes[capacity] = 0xff;
      return bytes;
    }();
    return _mm256_loadu_si256(
        reinterpret_cast<const __m256i*>(&window[capacity - rank + NodeBytes::width * at]));
  }

  /// Each neighbour of one end gains a partner with the other end. Every lane has the sum.
  [[nodiscard]] DAAVM_TARGET_AVX2 __m256i rounded_gains(const Row& ties, const Row& shared,
                                                        std::ptrdiff_t to) const {
    const __m256i last = _mm256_set1_epi8(last_entry);
    const __m256i zero = _mm256_setzero_si256();
    __m256i sums = zero;
#pragma GCC unroll 2
    for (int at = 0; at < std::ssize(ties); ++at) {
      const __m256i ours = ties[at].all();
      const __m256i theirs = ties_[to][at].all();
      const __m256i with_to = _mm256_min_epu8(shared_[to][at].all(), last);
      const __m256i with_from = _mm256_min_epu8(shared[at].all(), last);
      const __m256i both = ours & theirs;
      const __m256i untied =
          _mm256_shuffle_epi8(rounded_[0].all(), _mm256_blendv_epi8(with_from, with_to, ours));
      const __m256i first =
          (untied & (ours ^ theirs)) | (_mm256_shuffle_epi8(rounded_[1].all(), with_to) & both);
      const __m256i second = _mm256_shuffle_epi8(rounded_[1].all(), with_from) & both;
      sums += _mm256_sad_epu8(first, zero) + _mm256_sad_epu8(second, zero);
    }
    sums += _mm256_permute2x128_si256(sums, sums, 1);
    return sums + _mm256_shuffle_epi32(sums, 0b01001110);
  }

  /// `ours` holds the sender's other neighbours.
  DAAVM_TARGET_AVX2 double log_odds(Node from, Word ours, std::ptrdiff_t to) {
    const Word theirs = words_[to];
    double sum = odds_.independent_part(from, static_cast<Node>(to)) +
                 odds_.tables().sender.total[std::popcount(ours)] +
                 odds_.tables().receiver.total[std::popcount(theirs)] +
                 own_[std::popcount(ours & theirs)];
    const auto add_gains = [&](Word thirds, Word other_end) {
      for (; thirds != 0; thirds &= thirds - 1) {
        const int third = std::countr_zero(thirds);
        sum += gain_[(other_end >> third) & 1U][std::popcount(other_end & words_[third])];
      }
    };
    add_gains(ours, theirs);
    add_gains(theirs, ours);
    return sum;
  }

  std::array<Row, capacity> ties_{};    ///< By rank, all ones at an edge.
  std::array<Row, capacity> shared_{};  ///< Each pair's partners. The diagonal means nothing.
  std::array<NodeBytes, 2> rounded_{};  ///< `gain_` above its least value, in units.
  std::array<Word, capacity> words_{};  ///< The ties again, as bits.
  LogOdds odds_;
  const Blocks* blocks_;
  Node end_;
  const Fixed* logits_ = fixed_logits().data();
  std::vector<Dyad> dyads_;  ///< In the order of a sweep.
  std::array<double, capacity> own_{};
  std::array<Fixed, capacity> fixed_own_{};
  /// For a pair that is not tied, and one that is, by its partners.
  std::array<std::array<double, capacity>, 2> gain_{};
  std::array<End, capacity> ends_{};
  Fixed unit_ = 1;
};

}  // namespace daavm::detail::ergm

#endif
