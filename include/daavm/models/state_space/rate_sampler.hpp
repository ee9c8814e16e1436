#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <boost/random/gamma_distribution.hpp>

#include "daavm/models/state_space/variates.hpp"
#include "daavm/simd/dispatch.hpp"
#include "daavm/simd/lane_math.hpp"

namespace daavm::detail {

/// A value for each row of a block, or one that they all share.
struct Operand {
  const double* values = nullptr;  ///< A shared value fills a whole vector.
  Index step_mask = 0;             ///< All ones, or 0 if the value is shared.

  static Operand column(const double* values) { return {values, ~Index{0}}; }

  [[nodiscard]] bool is_shared() const { return step_mask == 0; }
  [[nodiscard]] double operator[](Index row) const { return values[row & step_mask]; }

  template <LaneVector L>
  [[nodiscard]] DAAVM_LANEWISE L load(Index row, Index rows) const {
    return L::load(values + (row & step_mask), rows - row);
  }
};

/// What a process that is stepped by its rates draws, for a block of particles at a time. Each
/// law is exact, and the uniforms are the same in every instruction set.
class RateSampler {
 public:
  /// The most rows that one call draws. A model's columns of this length stay in the first cache.
  static constexpr Index block = 256;
  /// Each `out` has this length, since a call may write rubbish past its rows.
  using Column = std::array<double, block + widest_lanes>;

  explicit RateSampler(Variates& draw) : streams_(draw.rng()), simd_(draw.simd()) {}

  /// How many of `size` leave, if each does with probability 1 - exp(-hazard). The sizes are
  /// whole, and the hazards 0 or more.
  void leavers(const double* size, Operand hazard, Index rows, Variates& draw, double* out) {
    const bool inverted = with_lanes(simd_, [=, this]<LaneVector L>() DAAVM_LANEWISE {
      typename L::Mask large;
      for (Index i = 0; i < rows; i += L::width) {
        const L h = hazard.load<L>(i, rows);
        large = large | (inversion_limit < max(L::load(size + i, rows - i), L{1}) * h);
      }
      if (large.any()) {
        chances<L>(hazard, rows, out);
        return false;
      }
      prepare_inversion<L>(size, hazard, rows);
      for (Index i = 0; i < rows; i += widest_lanes) invert<L>(i, out + i);
      return true;
    });
    if (inverted) return;
    Eigen::Map<Field> counts{out, rows};
    draw.binomial(Eigen::Map<const Field>{size, rows}, counts, counts);
  }

  /// Standard normals, by Marsaglia's polar method.
  void normals(Index rows, double* out) {
    const Index pairs = (rows + 1) / 2;
    with_lanes(simd_, [=, this]<LaneVector L>() DAAVM_LANEWISE {
      LaneRng streams = streams_;
      for (Index kept = 0; kept < pairs;) {
#pragma GCC unroll 4
        for (int lane = 0; lane < widest_lanes; lane += L::width) {
          const L x = 2 * streams.uniform<L>(lane) - 1;
          const L y = 2 * streams.uniform<L>(lane) - 1;
          const unsigned inside = (x * x + y * y < 1).bits();
          x.keep(inside, &rest_[kept]);
          y.keep(inside, &term_[kept]);
          kept += std::popcount(inside);
        }
      }
      streams_ = streams;
      for (Index i = 0; i < pairs; i += L::width) {
        const L x = L::load(&rest_[i], pairs - i);
        const L y = L::load(&term_[i], pairs - i);
        const L square = x * x + y * y;
        const L scale = sqrt(max(-2 * log(square), L{0}) / square);
        (x * scale).store(&out[i], pairs - i);
        (y * scale).store(&out[pairs + i], pairs - i);
      }
    });
  }

  /// Gamma variates of mean 1, by Marsaglia and Tsang (2000). The variances are 0 or more.
  void unit_gammas(Operand variance, Index rows, Rng& rng, double* out) {
    normals(rows, out);
    with_lanes(simd_, [=, this]<LaneVector L>() DAAVM_LANEWISE {
      fill_uniforms<L>(rows, rest_);
      bool has_uniforms = false;
      L shape;
      L d;
      L c;
      for (Index i = 0; i < rows; i += L::width) {
        if (i == 0 || !variance.is_shared()) {
          shape = 1 / min(max(variance.load<L>(i, rows), L{least_variance}), L{most_variance});
          d = L::select(shape < 1, shape + 1, shape) - 1.0 / 3;
          c = 1 / sqrt(9 * d);
        }
        const L x = L::load(&out[i], rows - i);
        const L root = max(1 + c * x, L{1e-50});
        const L v = root * root * root;
        const auto accepted = log(L::load(&rest_[i])) < 0.5 * x * x + d * ((1 - v) + log(v));
        L value = d * v / shape;
        if ((shape < 1).any()) {
          if (!has_uniforms) fill_uniforms<L>(rows, term_);
          has_uniforms = true;
          value = L::select(shape < 1, value * exp(log(L::load(&term_[i])) / shape), value);
        }
        L::select(accepted, value, -1).store(&out[i]);
      }
    });
    // At most 1 in 20 is rejected, so those start afresh one by one.
    for (Index i = 0; i < rows; ++i) {
      if (out[i] >= 0) continue;
      const double scale = std::min(std::max(least_variance, variance[i]), most_variance);
      out[i] = boost::random::gamma_distribution<double>{1 / scale, scale}(rng);
    }
  }

 private:
  /// Up to this mean, adding up probabilities is quicker than rejection.
  static constexpr double inversion_limit = 40;
  /// Noise with less is lost in rounding, and noise with more is all but surely 0.
  static constexpr double least_variance = 1e-40;
  static constexpr double most_variance = 1e200;

  template <LaneVector L>
  DAAVM_LANEWISE void fill_uniforms(Index rows, Column& out) {
    LaneRng streams = streams_;
    for (Index i = 0; i < rows; i += widest_lanes) {
#pragma GCC unroll 4
      for (int lane = 0; lane < widest_lanes; lane += L::width) {
        streams.uniform<L>(lane).store(&out[i + lane]);
      }
    }
    streams_ = streams;
  }

  template <LaneVector L>
  DAAVM_LANEWISE static void chances(Operand hazard, Index rows, double* out) {
    L chance;
    for (Index i = 0; i < rows; i += L::width) {
      if (i == 0 || !hazard.is_shared()) chance = event_probability(hazard.load<L>(i, rows));
      chance.store(out + i);
    }
  }

  /// No one leaves with probability exp(-size hazard), and the odds of leaving are
  /// exp(hazard) - 1, so no logarithm is needed. This pass has no branch that depends on a draw.
  template <LaneVector L>
  DAAVM_LANEWISE void prepare_inversion(const double* size, Operand hazard, Index rows) {
    fill_uniforms<L>(rows, rest_);
    L odds;
    for (Index i = 0; i < rows; i += L::width) {
      const L n = L::load(size + i, rows - i);
      const L h = hazard.load<L>(i, rows);
      if (i == 0 || !hazard.is_shared()) {
        const Exponential<L> growth{h};
        odds = growth.scale * growth.excess + (growth.scale - 1);
      }
      const Exponential<L> none{-(n * h)};
      const L term = none.scale * none.excess + none.scale;
      // Shrinking u by more than the sums' rounding error makes sure that they pass it.
      (L::load(&rest_[i]) * (1 - 0x1p-43) - term).store(&rest_[i]);
      term.store(&term_[i]);
      odds.store(&odds_[i]);
      n.store(&size_[i]);
    }
    for (Index i = rows; i % widest_lanes != 0; ++i) rest_[i] = term_[i] = 0;
  }

  /// Counts the partial sums that lie below u, for `widest_lanes` rows side by side.
  template <LaneVector L>
  DAAVM_LANEWISE void invert(Index first, double* out) const {
    constexpr int vectors = widest_lanes / L::width;
    constexpr int terms_a_test = 4;
    static constexpr auto inverses = [] {
      std::array<double, 129> table{};
      for (int k = 1; k < std::ssize(table); ++k) table[k] = 1.0 / k;
      return table;
    }();
    std::array<L, vectors> rest;
    std::array<L, vectors> term;
    std::array<L, vectors> left;
    std::array<L, vectors> count;
#pragma GCC unroll 4
    for (int j = 0; j < vectors; ++j) {
      rest[j] = L::load(&rest_[first + j * L::width]);
      term[j] = L::load(&term_[first + j * L::width]);
      left[j] = L::load(&size_[first + j * L::width]);
    }
    for (int k = 1; k < std::ssize(inverses); k += terms_a_test) {
      typename L::Mask open;
#pragma GCC unroll 4
      for (int j = 0; j < vectors; ++j) {
        const L odds = L::load(&odds_[first + j * L::width]);
#pragma GCC unroll 4
        for (int more = 0; more < terms_a_test; ++more) {
          count[j] = count[j] + L::select(0 < rest[j], 1, 0);
          term[j] = term[j] * (left[j] * odds * inverses[k + more]);
          left[j] = left[j] - 1;
          rest[j] = rest[j] - term[j];
        }
        open = open | (0 < rest[j]);
      }
      if (!open.any()) break;
    }
#pragma GCC unroll 4
    for (int j = 0; j < vectors; ++j) count[j].store(out + j * L::width);
  }

  LaneRng streams_;
  Simd simd_;
  alignas(64) Column rest_{};
  Column term_{};
  Column odds_{};
  Column size_{};
};

}  // namespace daavm::detail
