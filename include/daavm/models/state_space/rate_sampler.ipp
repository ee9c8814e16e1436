#pragma once

#include <algorithm>
#include <bit>
#include <boost/random/gamma_distribution.hpp>

#include "daavm/core/compiled.hpp"
#include "daavm/models/state_space/rate_sampler.hpp"
#include "daavm/simd/dispatch.hpp"
#include "daavm/simd/lane_math.hpp"

namespace daavm::detail {

namespace rate_draws {

/// Noise with less is lost in rounding, and noise with more is all but surely 0.
inline constexpr double least_variance = 1e-40;
inline constexpr double most_variance = 1e200;

/// The rows to work out so that a function of `x` is an operand too.
inline Index rows_of(Operand x, Index rows) { return x.is_shared() ? widest_lanes : rows; }

template <LaneVector L>
DAAVM_LANEWISE inline void fill_uniforms(LaneRng& source, Index rows, BlockColumn& out) {
  LaneRng streams = source;
  for (Index i = 0; i < rows; i += widest_lanes) {
#pragma GCC unroll 4
    for (int lane = 0; lane < widest_lanes; lane += L::width) {
      streams.uniform<L>(lane).store(&out[i + lane]);
    }
  }
  source = streams;
}

inline Eigen::Map<Field> as_field(Operand x, Index rows, double* out) {
  for (Index i = 0; i < rows; ++i) out[i] = x[i];
  return {out, rows};
}

}  // namespace rate_draws

DAAVM_INLINE void RateSampler::leavers(const double* size, Operand hazard, Index rows,
                                       double* out) {
  const LatticeUniforms u = LatticeUniforms::draw(lattices_);
  if (quantiles_.find(size, hazard, ChanceScale::hazard, u, rows, out)) return;
  with_lanes(draw_.simd(), [hazard, count = rate_draws::rows_of(hazard, rows),
                            chances = first_.data()]<LaneVector L>() DAAVM_LANEWISE {
    for (Index i = 0; i < count; i += L::width)
      event_probability(hazard.load<L>(i, count)).store(chances + i);
  });
  binomials(size, {first_.data(), hazard.step_mask}, rows, out);
}

DAAVM_INLINE void RateSampler::binomials(const double* size, Operand chance, Index rows,
                                         double* out) {
  with_lanes(draw_.simd(), [chance, count = rate_draws::rows_of(chance, rows),
                            rarer = second_.data()]<LaneVector L>() DAAVM_LANEWISE {
    for (Index i = 0; i < count; i += L::width) {
      const L p = chance.load<L>(i, count);
      min(p, 1 - p).store(rarer + i);
    }
  });
  if (!quantiles_.find(size, {second_.data(), chance.step_mask}, ChanceScale::chance,
                       LatticeUniforms::draw(lattices_), rows, out)) {
    Eigen::Map<Field> counts = rate_draws::as_field(chance, rows, out);
    draw_.binomial(Eigen::Map<const Field>{size, rows}, counts, counts);
    return;
  }
  with_lanes(draw_.simd(), [=]<LaneVector L>() DAAVM_LANEWISE {
    for (Index i = 0; i < rows; i += L::width) {
      const L rare = L::load(out + i);
      L::select(0.5 < chance.load<L>(i, rows), L::load(size + i, rows - i) - rare, rare)
          .store(out + i);
    }
  });
}

DAAVM_INLINE void RateSampler::poissons(Operand mean, Index rows, double* out) {
  // With so many trials, a binomial law is the Poisson law to within rounding.
  static constexpr double trials = 0x1p56;
  with_lanes(draw_.simd(),
             [=, sizes = first_.data(), hazards = second_.data()]<LaneVector L>() DAAVM_LANEWISE {
               for (Index i = 0; i < rows; i += L::width) {
                 L{trials}.store(sizes + i);
                 (mean.load<L>(i, rows) * (1 / trials)).store(hazards + i);
               }
             });
  if (quantiles_.find(first_.data(), {second_.data(), mean.step_mask}, ChanceScale::hazard,
                      LatticeUniforms::draw(lattices_), rows, out)) {
    return;
  }
  Eigen::Map<Field> counts = rate_draws::as_field(mean, rows, out);
  draw_.poisson(counts, counts);
}

/// Marsaglia's polar method. Each point gives four rows: its two normals, each beside its negative.
DAAVM_INLINE void RateSampler::normals(Index rows, double* out) {
  const Index points = (rows + 3) / 4;
  with_lanes(draw_.simd(), [=, this]<LaneVector L>() DAAVM_LANEWISE {
    LaneRng streams = streams_;
    for (Index kept = 0; kept < points;) {
#pragma GCC unroll 4
      for (int lane = 0; lane < widest_lanes; lane += L::width) {
        const L x = 2 * streams.uniform<L>(lane) - 1;
        const L y = 2 * streams.uniform<L>(lane) - 1;
        const unsigned inside = (x * x + y * y < 1).bits();
        x.keep(inside, &first_[kept]);
        y.keep(inside, &second_[kept]);
        kept += std::popcount(inside);
      }
    }
    streams_ = streams;
    for (Index i = 0; i < points; i += L::width) {
      const L x = L::load(&first_[i], points - i);
      const L y = L::load(&second_[i], points - i);
      const L square = x * x + y * y;
      const L scale = sqrt(max(-2 * log(square), L{0}) / square);
      (x * scale).store(&first_[i]);
      (y * scale).store(&second_[i]);
    }
  });
  for (Index i = 0; i < points; ++i, out += 4) {
    const double x = first_[i];
    const double y = second_[i];
    out[0] = x;
    out[1] = -x;
    out[2] = y;
    out[3] = -y;
  }
}

/// Marsaglia and Tsang (2000).
DAAVM_INLINE void RateSampler::unit_gammas(Operand variance, Index rows, double* out) {
  using rate_draws::least_variance, rate_draws::most_variance;
  normals(rows, out);
  const bool is_done = with_lanes(draw_.simd(), [=, this]<LaneVector L>() DAAVM_LANEWISE {
    rate_draws::fill_uniforms<L>(streams_, rows, first_);
    bool has_uniforms = false;
    typename L::Mask rejected;
    L scale;
    L d;
    L c;
    for (Index i = 0; i < rows; i += L::width) {
      if (i == 0 || !variance.is_shared()) {
        scale = min(max(variance.load<L>(i, rows), L{least_variance}), L{most_variance});
        d = 1 / scale + L::select(1 < scale, 2.0 / 3, -1.0 / 3);
        c = 1 / sqrt(9 * d);
      }
      const L x = L::load(&out[i], rows - i);
      const L u = L::load(&first_[i]);
      const L y = c * x;
      const L root = max(1 + y, L{1e-50});
      const L v = root * root * root;
      // The log of the chance to accept is at least -3/4 d y^4 / min(1, root).
      auto accepted = 0.75 * d * (y * y) * (y * y) < (1 - u) * min(root, L{1});
      if (!accepted.all()) accepted = accepted | (log(u) < 0.5 * x * x + d * ((1 - v) + log(v)));
      L value = d * scale * v;
      if ((1 < scale).any()) {
        if (!has_uniforms) rate_draws::fill_uniforms<L>(streams_, rows, second_);
        has_uniforms = true;
        value = L::select(1 < scale, value * exp(log(L::load(&second_[i])) * scale), value);
      }
      L::select(accepted, value, -1).store(&out[i]);
      rejected = rejected | ~accepted;
    }
    return !rejected.any();
  });
  // At most 1 in 20 is rejected, so those start afresh one by one.
  for (Index i = 0; !is_done && i < rows; ++i) {
    if (out[i] >= 0) continue;
    const double scale = std::min(std::max(least_variance, variance[i]), most_variance);
    out[i] = boost::random::gamma_distribution<double>{1 / scale, scale}(draw_.rng());
  }
}

}  // namespace daavm::detail
