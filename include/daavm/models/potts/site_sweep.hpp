#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>

#include "daavm/models/potts/site_weights.hpp"
#include "daavm/simd/lane_rng.hpp"

// The Gibbs sweep for any graph and field. A colour's chance is its weight times exp(theta) for
// each neighbour that has it.

namespace daavm::detail::potts {

/// A uniform for each cell of a batch, in the order of `float_lane`.
using Levels = std::array<float, batch_size>;

class SiteSweep {
 public:
  static constexpr Index largest_count = 255;  ///< The vectors count neighbours in bytes.

  /// The arguments must outlive the sweep.
  SiteSweep(const SiteLayout& layout, const Movable& movable, WeightTable weights, double theta)
      : layout_(layout), movable_(movable), weights_(weights), theta_(theta) {
    constexpr double widest_exponent = 64;  // It keeps a site's total within a float's range.
    most_neighbours_ = static_cast<Index>(
        std::min<double>(largest_count, widest_exponent / std::max(std::abs(theta), 1e-9)));
    for (int digit = 0; Index{1} << digit <= most_neighbours_; ++digit) {
      powers_[digit] = static_cast<float>(std::exp(std::ldexp(theta, digit)));
    }
  }

  /// Makes this the vectors' plain twin, which draws the same but for rounding.
  void use_no_vectors() { most_neighbours_ = -1; }

  void run(Color* cells, int sweeps, LaneRng& generator, Simd simd) const {
    with_lanes(simd, [&]<LaneVector L>() DAAVM_LANEWISE {
      LaneRng lanes = generator;
      alignas(64) Levels levels;
      Space space;
      for (int sweep = 0; sweep < sweeps; ++sweep) {
        for (const Batch& batch : movable_.batches) {
          draw_levels<L>(lanes, levels);
          if (batch.degree <= most_neighbours_) {
            redraw<L>(cells, batch, levels, space);
          } else {
            redraw_plainly(cells, batch, levels);
          }
        }
      }
      generator = lanes;
    });
  }

 private:
  static constexpr Index quarter = batch_size / 4;

  struct Space {
    alignas(64) std::array<Color, largest_count * batch_size> gathered;
    alignas(64) std::array<float, Lattice::max_colors * batch_size> cumulative;
  };

  /// Where each slot's neighbours lie once they are gathered.
  static constexpr std::array<Place, largest_count> gathered_links = [] {
    std::array<Place, largest_count> links{};
    for (Place slot = 0; slot < largest_count; ++slot) links[slot] = slot * batch_size;
    return links;
  }();

  /// Odd multiples of 2^-24, so that a level times a total is below the total.
  template <LaneVector L>
  DAAVM_LANEWISE static void draw_levels(LaneRng& lanes, Levels& levels) {
    using V = SiteLanes<L>;
#pragma GCC unroll 8
    for (Index at = 0; at < batch_size; at += V::width) {
      typename V::Words words;
      lanes.next(words, at % quarter / 2);
      const auto odd =
          reinterpret_cast<typename V::Ints>(reinterpret_cast<typename V::Bits>(words) >> 8U | 1U);
      const typename V::Floats level = __builtin_convertvector(odd, typename V::Floats) * 0x1p-24F;
      std::memcpy(&levels[at], &level, sizeof level);
    }
  }

  template <LaneVector L>
  DAAVM_LANEWISE void redraw(Color* cells, const Batch& batch, const Levels& levels,
                             Space& space) const {
    const Color* around = cells;
    const Place* links = layout_.links(batch);
    if (!layout_.is_regular()) {
      const Index count = batch.degree * batch_size;
#pragma GCC unroll 8
      for (Index i = 0; i < count; ++i) space.gathered[i] = cells[links[i]];
      around = space.gathered.data();
      links = gathered_links.data();
    }
    using V = SiteLanes<L>;
    for (Index part = 0; part < quarter; part += V::width) {
      typename V::Floats totals[4] = {};
      accumulate<L>(around + 4 * part, links, batch, part, totals, space);
      typename V::Bytes drawn, own, moves;
      choose<L>(totals, levels.data() + part, space, drawn);
      Color* const first = cells + batch.first + 4 * part;
      std::memcpy(&own, first, sizeof own);
      std::memcpy(&moves, movable_.mask.data() + batch.first + 4 * part, sizeof moves);
      own ^= (own ^ drawn) & moves;
      std::memcpy(first, &own, sizeof own);
    }
  }

  /// Sums the colours' chances, and keeps the running sums. exp(theta n) is built from the binary
  /// digits of n, which needs no table.
  template <LaneVector L>
  DAAVM_LANEWISE void accumulate(const Color* around, const Place* links, const Batch& batch,
                                 Index part, typename SiteLanes<L>::Floats (&totals)[4],
                                 Space& space) const {
    using V = SiteLanes<L>;
    const Index degree = batch.degree;
    const auto digits = static_cast<int>(std::bit_width(batch.degree));
    const Index colors = weights_.colors;
    const float* const rows = weights_.rows(batch.first) + part;
    typename V::Bytes wanted{};
    for (Index color = 0; color < colors; ++color) {
      typename V::Bytes counts{};
      for (Index slot = 0; slot < degree; ++slot) {
        typename V::Bytes other;
        std::memcpy(&other, around + links[slot], sizeof other);
        counts -= reinterpret_cast<typename V::Bytes>(other == wanted);
      }
      wanted += 1;
      typename V::Floats chances[4];
#pragma GCC unroll 4
      for (int i = 0; i < 4; ++i) {
        std::memcpy(&chances[i], rows + color * batch_size + i * quarter, sizeof chances[i]);
      }
      auto rest = reinterpret_cast<typename V::Bits>(counts);
      for (int digit = 0; digit < digits; ++digit, rest >>= 1U) {
#pragma GCC unroll 4
        for (int i = 0; i < 4; ++i) {
          const auto sign = reinterpret_cast<typename V::Ints>(rest << (31 - 8 * i));
          chances[i] = sign < 0 ? chances[i] * powers_[digit] : chances[i];
        }
      }
#pragma GCC unroll 4
      for (int i = 0; i < 4; ++i) {
        const typename V::Floats sum = totals[i] + chances[i];
        totals[i] = sum;
        std::memcpy(&space.cumulative[color * batch_size + i * quarter], &sum, sizeof sum);
      }
    }
  }

  /// A site's new colour is the number of running sums that its level passes.
  template <LaneVector L>
  DAAVM_LANEWISE void choose(const typename SiteLanes<L>::Floats (&totals)[4], const float* levels,
                             const Space& space, typename SiteLanes<L>::Bytes& drawn) const {
    using V = SiteLanes<L>;
    typename V::Floats marks[4];
    typename V::Ints passed[4] = {};
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i) {
      std::memcpy(&marks[i], levels + i * quarter, sizeof marks[i]);
      marks[i] *= totals[i];
    }
    for (Index color = 0; color + 1 < weights_.colors; ++color) {
#pragma GCC unroll 4
      for (int i = 0; i < 4; ++i) {
        typename V::Floats sum;
        std::memcpy(&sum, &space.cumulative[color * batch_size + i * quarter], sizeof sum);
        passed[i] -= sum <= marks[i];
      }
    }
    const auto last = reinterpret_cast<typename V::Bits>(passed[3]) << 24U;
    drawn = reinterpret_cast<typename V::Bytes>(
        reinterpret_cast<typename V::Bits>(passed[0] | passed[1] << 8 | passed[2] << 16) | last);
  }

  /// In doubles, and scaled at each site, so it takes any theta and any number of neighbours.
  [[gnu::noinline]] void redraw_plainly(Color* cells, const Batch& batch,
                                        const Levels& levels) const {
    const Index colors = weights_.colors;
    std::array<double, hole + 1> counts{}, sums{};
    for (Index lane = 0; lane < batch_size; ++lane) {
      const Index cell = batch.first + lane;
      if (movable_.mask[cell] == 0) continue;
      std::fill_n(counts.begin(), colors, 0);
      for (Index slot = 0; slot < batch.degree; ++slot)
        ++counts[cells[layout_.neighbour(batch, slot, lane)]];
      const auto [fewest, most] = std::minmax_element(counts.begin(), counts.begin() + colors);
      const double likeliest = theta_ < 0 ? *fewest : *most;
      double total = 0;
      for (Index color = 0; color < colors; ++color) {
        total += weights_(cell, color) * std::exp(theta_ * (counts[color] - likeliest));
        sums[color] = total;
      }
      Color color = 0;
      while (sums[color] <= total * levels[float_lane(lane)]) ++color;
      cells[cell] = color;
    }
  }

  const SiteLayout& layout_;
  const Movable& movable_;
  WeightTable weights_;
  double theta_;
  Index most_neighbours_;          ///< That the vectors can take at this theta.
  std::array<float, 8> powers_{};  ///< exp(theta), its square, its fourth power, and so on.
};

}  // namespace daavm::detail::potts
