#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "daavm/core/linalg.hpp"
#include "daavm/core/rng.hpp"
#include "daavm/models/ergm/bit_graph.hpp"
#include "daavm/models/ergm/blocks.hpp"
#include "daavm/models/ergm/node_bytes.hpp"

#ifdef DAAVM_X86_KERNELS

namespace daavm::detail::ergm {

/// Rules out most of a directed row's empty dyads at once. Each draws the first byte of its uniform
/// number, which gives its *room*: how far its log odds could rise above their bound and still be
/// under that number's logit. A dyad is due a visit once its paths could use up the room. Every
/// rounding takes room away.
class RowScreen {
 public:
  /// The blocks must outlive it, and hold at most `NodeSet::capacity` nodes.
  explicit RowScreen(const Blocks& blocks)
      : blocks_(&blocks),
        registers_(NodeBytes::needed(blocks.start.back())),
        drops_(static_cast<std::size_t>(blocks.size)) {
    for (int nibble = 1; nibble < 16; ++nibble) {
      by_low_.set_entry(nibble, room_at(nibble));
      by_high_.set_entry(nibble, room_at(16 * nibble));
    }
  }

  void set_block_bounds(const Matrix& bounds) {
    top_ = std::max(bounds.maxCoeff(), -widest);
    for (int from = 0; from < blocks_->size; ++from) {
      std::uint8_t* const row = by_node(drops_[from]);
      for (int to = 0; to < blocks_->size; ++to) {
        std::fill(row + blocks_->start[to], row + blocks_->start[to + 1],
                  steps_under(top_ - bounds(to, from)));
      }
    }
  }

  /// A far dyad's bound is that of its blocks, plus `bound`.
  DAAVM_TARGET_AVX2 void start_row(const BitGraph<true>& graph, Node from, double bound,
                                   const Rises& rises, Rng& stream) {
    constexpr std::int64_t ones = 0x0101010101010101;
    const __m256i own_byte = _mm256_setr_epi64x(0, ones, 2 * ones, 3 * ones);
    const __m256i own_bit = _mm256_set1_epi64x(static_cast<std::int64_t>(0x8040201008040201));
    const __m256i nibble = _mm256_set1_epi8(15);
    const double lift = top_ + bound - lowest_logit;
    const __m256i risen = each(steps_over(lift));
    const __m256i fallen = each(steps_under(-lift));
    const __m256i returned = each(steps_over(rises.reciprocal));
    const auto sender_bits = std::bit_cast<Bits>(graph.row(from, Direction::in));
    const Row& drops = drops_[blocks_->block[from]];
    Rng rng = stream;
    const auto word = [&rng] { return static_cast<std::int64_t>(rng()); };
    for (int at = 0, end = registers_; at < end; ++at) {
      const std::array words{word(), word(), word(), word()};
      const __m256i lead = _mm256_setr_epi64x(words[0], words[1], words[2], words[3]);
      const __m256i sends = _mm256_cmpeq_epi8(
          _mm256_shuffle_epi8(_mm256_set1_epi32(sender_bits[at]), own_byte) & own_bit, own_bit);
      __m256i room =
          _mm256_max_epu8(_mm256_shuffle_epi8(by_low_.all(), lead & nibble),
                          _mm256_shuffle_epi8(by_high_.all(), _mm256_srli_epi16(lead, 4) & nibble));
      room = _mm256_adds_epu8(_mm256_adds_epu8(room, drops[at].all()), fallen);
      room = _mm256_subs_epu8(_mm256_subs_epu8(room, risen), sends & returned);
      // A number that begins with 0 has no least logit.
      rooms_[at].all() = _mm256_andnot_si256(_mm256_cmpeq_epi8(lead, _mm256_setzero_si256()), room);
      leads_[at].all() = lead;
    }
    stream = rng;
    a_path_ = steps_over(rises.a_path);
#pragma GCC unroll 8
    for (NodeBytes& dyads : with_more_) dyads.all() = _mm256_setzero_si256();
    raise(0);
    for (const Direction way : {Direction::out, Direction::in}) {
      graph.for_each_neighbour(from, way,
                               [&](Node through) { follow(graph, through, way, rises); });
    }
  }

  /// Counts the paths through a node that is the sender's neighbour this way.
  DAAVM_TARGET_AVX2 void follow(const BitGraph<true>& graph, Node through, Direction way,
                                const Rises& rises) {
    if (rises.has_path(way, Direction::out)) add_paths(graph.row(through, Direction::in));
    if (rises.has_path(way, Direction::in)) add_paths(graph.row(through, Direction::out));
  }

  /// Raises every bound in the row.
  DAAVM_TARGET_AVX2 void raise(double rise) {
    const __m256i steps = each(steps_over(rise));
    const __m256i a_path = each(a_path_);
    for (int at = 0, end = registers_; at < end; ++at) {
      __m256i room = rooms_[at].all() = _mm256_subs_epu8(rooms_[at].all(), steps);
#pragma GCC unroll 8
      for (Bits& spent : spent_by_) {
        spent[at] = _mm256_movemask_epi8(_mm256_cmpeq_epi8(room, _mm256_setzero_si256()));
        room = _mm256_subs_epu8(room, a_path);
      }
    }
  }

  /// It may hold ranks past the last.
  [[nodiscard]] DAAVM_TARGET_AVX2 NodeSet due() const {
    NodeBytes result;
    result.all() = load(&spent_by_[0]) | with_more_.back().all();
#pragma GCC unroll 8
    for (std::size_t paths = 1; paths < spent_by_.size(); ++paths)
      result.all() |= load(&spent_by_[paths]) & with_more_[paths - 1].all();
    return std::bit_cast<NodeSet>(result);
  }

  /// All those of a dyad's uniform number.
  std::uint64_t random_bits(Node to, Rng& rng) {
    return std::uint64_t{by_node(leads_)[to]} << 56U | rng() >> 8U;
  }

 private:
  static constexpr int most_registers = NodeBytes::needed(NodeSet::capacity);
  using Row = std::array<NodeBytes, most_registers>;
  using Bits = std::array<std::int32_t, most_registers>;
  static constexpr int most_paths = 4;  ///< A dyad with more is always due.
  static constexpr double steps_a_unit = 16;
  static constexpr double widest = 255 / steps_a_unit;
  static constexpr double lowest_logit = -5.55;  ///< Under that of 1 in 256.

  /// For the numbers that begin with this byte or a higher one, under a bound of `lowest_logit`.
  static int room_at(int lead) {
    return 1 + steps_under(std::log(lead / (256.0 - lead)) - lowest_logit);
  }

  static std::uint8_t steps_under(double length) {
    return static_cast<std::uint8_t>(steps_a_unit * std::clamp(length, 0.0, widest));
  }

  static std::uint8_t steps_over(double length) {
    return static_cast<std::uint8_t>(std::ceil(steps_a_unit * std::clamp(length, 0.0, widest)));
  }

  DAAVM_TARGET_AVX2 static __m256i each(std::uint8_t steps) {
    return _mm256_set1_epi8(static_cast<char>(steps));
  }

  DAAVM_TARGET_AVX2 static __m256i load(const void* bits) {
    return _mm256_loadu_si256(static_cast<const __m256i*>(bits));
  }

  /// Counts one more path at each of these dyads.
  DAAVM_TARGET_AVX2 void add_paths(const NodeSet& dyads) {
    const __m256i added = load(&dyads);
#pragma GCC unroll 8
    for (std::size_t paths = with_more_.size() - 1; paths > 0; --paths)
      with_more_[paths].all() |= with_more_[paths - 1].all() & added;
    with_more_[0].all() |= added;
  }

  Row leads_{};
  Row rooms_{};
  NodeBytes by_low_;  ///< The room that each half of a lead vouches for.
  NodeBytes by_high_;
  std::array<NodeBytes, most_paths + 1> with_more_{};  ///< As bits, the dyads with over so many.
  std::array<Bits, most_paths + 1> spent_by_{};        ///< Those whose room so many could use up.
  std::uint8_t a_path_ = 0;
  const Blocks* blocks_;
  int registers_;
  double top_ = 0;          ///< The highest bound between blocks.
  std::vector<Row> drops_;  ///< How far each rank's is below that, from each block.
};

}  // namespace daavm::detail::ergm

#endif
