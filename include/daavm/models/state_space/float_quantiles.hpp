#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <numbers>

#include "daavm/models/state_space/lattice_uniforms.hpp"
#include "daavm/models/state_space/narrow_math.hpp"
#include "daavm/models/state_space/quantile_space.hpp"

// The kernels of `BinomialQuantiles`. Each gives the exact count, or -1.
// Test, of every bound here: "quantiles in floats are the exact ones, even beside a step".

namespace daavm::detail::float_quantiles {

/// The exponents that each way serves. From the least, a count of 0 or of all lies beyond the
/// expansion's reach. Past the most, so many rows are in doubt that rejection is quicker.
inline constexpr float least_expanded = 10, most_summed = 20, most_expanded = 1500;

struct Needs {
  bool sums = false;
  bool expansion = false;
};

/// Those of the first rows.
template <LaneVector L>
DAAVM_LANEWISE inline Uint32s<L> leading_bits(LatticeUniforms u) {
  static constexpr std::array<std::uint32_t, narrow_lanes> rows{0, 1, 2,  3,  4,  5,  6,  7,
                                                                8, 9, 10, 11, 12, 13, 14, 15};
  return Uint32s<L>::load(rows.data()) * u.stride + static_cast<std::uint32_t>(u.shift >> 32U);
}

template <LaneVector L>
DAAVM_LANEWISE inline Float32s<L> as_fraction(const Uint32s<L>& bits) {
  return Float32s<L>::converted(Int32s<L>::with_bits(bits >> 1)) * 0x1p-31F;
}

/// Sets the laws. It needs neither way if they are not served.
template <LaneVector L>
DAAVM_LANEWISE inline Needs describe(const double* size, Operand chance, ChanceScale scale,
                                     Index rows, QuantileSpace& space) {
  using F = Float32s<L>;
  const F largest = scale == ChanceScale::hazard ? std::numbers::ln2_v<float> : 0.5F;
  Int32s<L> unserved;
  Int32s<L> is_low;
  Int32s<L> is_high;
  F odds;
  F hazard;
  for (Index i = 0; i < rows; i += narrow_lanes) {
    if (i == 0 || !chance.is_shared()) {
      const F x = chance.is_shared() ? F{static_cast<float>(chance[0])}
                                     : F::load_doubles(chance.values + i, rows - i);
      unserved = unserved | Int32s<L>::with_bits(largest - x);
      if (scale == ChanceScale::hazard) {
        hazard = x;
        odds = x * polynomial(x, 1.0, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040,
                              1.0 / 40320, 1.0 / 362880);
      } else {
        hazard = twice_atanh(x / (2 - x));
        odds = x / (1 - x);
      }
    }
    const F n = F::load_doubles(size + i, rows - i);
    const F exponent = n * hazard;
    n.store(&space.size[i]);
    odds.store(&space.odds[i]);
    exponent.store(&space.exponent[i]);
    is_low = is_low | Int32s<L>::with_bits(exponent - least_expanded);
    is_high = is_high | Int32s<L>::with_bits(most_summed - exponent);
    unserved = unserved | Int32s<L>::with_bits(most_expanded - exponent);
  }
  if (unserved.any_negative()) return {};
  return {is_low.any_negative(), !is_low.any_negative() || is_high.any_negative()};
}

/// A Cornish-Fisher expansion about the normal quantile, in powers of 1 / sd, of the curve that
/// passes through the exact steps. Its error there is at most 0.6 of `truncation`. Short loops keep
/// more rows in flight.
template <LaneVector L>
DAAVM_LANEWISE inline void expand(LatticeUniforms u, Index rows, QuantileSpace& space) {
  using F = Float32s<L>;
  // The normal quantile over 2u - 1 is a polynomial in -log(4u(1 - u)), fitted at Chebyshev's
  // points. It holds to 1.4e-6 up to this, which is 3.76 sds.
  constexpr float deepest = 8;
  Uint32s<L> bits = leading_bits<L>(u);
  for (Index i = 0; i < rows; i += narrow_lanes, bits = bits + narrow_lanes * u.stride) {
    const F below = as_fraction(bits);
    const F above = as_fraction(~bits);
    (below - above).store(&space.term[i]);
    (deepest + log(4 * below * above)).store(&space.rest[i]);
  }
  for (Index i = 0; i < rows; i += narrow_lanes) {
    const F ratio = polynomial(deepest / 2 - F::load(&space.rest[i]), 2.62871169, 0.322942162,
                               -0.0102154299, -2.88047295e-4, 1.69770619e-4, -2.21535172e-5,
                               4.00705991e-7, 2.89810498e-7, -2.7313424e-8, -5.03680198e-10);
    (F::load(&space.term[i]) * ratio).store(&space.term[i]);
    const F q = 1 / (1 + F::load(&space.odds[i]));
    const F p = F::load(&space.odds[i]) * q;
    p.store(&space.chance[i]);
    inverse_sqrt(F::load(&space.size[i]) * p * q).store(&space.per_sd[i]);
  }
  for (Index i = 0; i < rows; i += narrow_lanes) {
    const F p = F::load(&space.chance[i]);
    const F q = 1 - p;
    const F per_sd = F::load(&space.per_sd[i]);
    const F w = F::load(&space.term[i]);
    const F w2 = w * w;
    const F third = (q - p) * (2 + p * q) * polynomial(w2, -16.0 / 1620, 7.0 / 1620, 3.0 / 1620);
    const F second =
        w * (p * q * polynomial(w2, 14.0 / 72, -2.0 / 72) - polynomial(w2, 2.0 / 72, 1.0 / 72));
    const F first = polynomial(p, 1.0 / 3, 1.0 / 3) + (q - p) * (w2 * (1.0F / 6));
    const F mean = F::load(&space.size[i]) * p;
    const F sd = mean * q * per_sd;
    const F point = (mean + (sd * w + first)) + per_sd * (second + per_sd * third);
    const F truncation = (0.03F + w2 * w2 * (w2 * (1.0F / 700))) * (per_sd * per_sd * per_sd);
    const F bound = truncation + mean * 0x1p-20F + sd * 0x1p-16F;
    const Int32s<L> step = nearest_whole(point);
    const F gap = point - F::converted(step);
    const Int32s<L> doubt = (gap * gap - bound * bound).signs() | F::load(&space.rest[i]).signs();
    const Uint32s<L> count = Uint32s<L>::with_bits(step) + Uint32s<L>::with_bits(gap.signs());
    (Int32s<L>::with_bits(count) | doubt).store(&space.count[i]);
  }
}

/// Counts the partial sums of the probabilities that lie below u. If `IsMixed`, the rows that the
/// expansion serves keep their counts.
template <LaneVector L, bool IsMixed>
DAAVM_LANEWISE inline void sum(LatticeUniforms u, Index rows, QuantileSpace& space) {
  using F = Float32s<L>;
  constexpr int terms_a_test = 4;
  constexpr int most_terms = 32;     // A term is a probability times k!, and 35! is no float.
  constexpr float bound = 0x1p-15F;  // Twice the rounding that a sum can gather.
  static constexpr auto inverse_factorials = [] {
    std::array<std::array<float, narrow_lanes>, most_terms> table{};
    double inverse = 1;
    for (int k = 0; k < most_terms; ++k) table[k].fill(static_cast<float>(inverse /= k + 1));
    return table;
  }();
  Uint32s<L> bits = leading_bits<L>(u);
  for (Index i = 0; i < rows; i += narrow_lanes, bits = bits + narrow_lanes * u.stride) {
    const F exponent = F::load(&space.exponent[i]);
    F none = exp(0 - exponent);
    F rest = as_fraction(bits) + bound;
    if constexpr (IsMixed) {
      const Int32s<L> is_summed = (exponent - least_expanded).signs();
      none = F::select(is_summed, none, 0);
      rest = F::select(is_summed, rest, -1);
    }
    none.store(&space.term[i]);
    (rest - none).store(&space.rest[i]);
  }
  for (Index i = 0; i < rows; i += narrow_lanes) {
    F rest = F::load(&space.rest[i]);
    F term = F::load(&space.term[i]);
    F k;
    Int32s<L> count;
    Uint32s<L> closest = ~0U >> 1U;  // As unsigned bits, the least rest of 0 or more.
    for (int done = 0; done < most_terms && (~rest.signs()).any_negative(); done += terms_a_test) {
      term = F::select(rest.signs(), 0, term);  // A finished row's would turn subnormal, and slow.
      count = count + terms_a_test;
#pragma GCC unroll 4
      for (int more = 0; more < terms_a_test; ++more, k = k + 1) {
        count = count + rest.signs();
        closest = min(closest, Uint32s<L>::with_bits(rest));
        term = term * ((F::load(&space.size[i]) - k) * F::load(&space.odds[i]));
        rest = rest - term * F::load(inverse_factorials[done + more].data());
      }
    }
    count = count | ~rest.signs() | (closest - std::bit_cast<std::uint32_t>(2 * bound)).signs();
    if constexpr (IsMixed) {
      const Int32s<L> is_summed = (F::load(&space.exponent[i]) - least_expanded).signs();
      count = Int32s<L>::select(is_summed, count, Int32s<L>::load(&space.count[i]));
    }
    count.store(&space.count[i]);
  }
}

}  // namespace daavm::detail::float_quantiles
