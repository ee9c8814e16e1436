#pragma once

#include <concepts>
#include <cstdint>
#include <numbers>

#include "daavm/simd/lanes.hpp"

// Logarithms, exponentials and log-gamma on lanes, to within a few units in the last place.

namespace daavm::detail {

inline constexpr double half_log_two_pi = 0.91893853320467274178;
/// Smaller means and probabilities count as zero.
inline constexpr double negligible = 1e-300;

/// first + rest[0] x + rest[1] x^2 + ...
template <LaneVector L, std::floating_point... Rest>
DAAVM_LANEWISE inline L polynomial(const L& x, double first, Rest... rest) {
  if constexpr (sizeof...(rest) == 0) {
    return first;
  } else {
    return polynomial(x, rest...) * x + first;
  }
}

/// log(a / b), for positive, normal a and b. It keeps its relative precision as a / b nears 1.
template <LaneVector L>
DAAVM_LANEWISE inline L log_ratio(const L& a, const L& b) {
  using Words = typename L::Words;
  using Reals = typename L::Reals;
  // The difference of the bit patterns is nearly log2(a / b), in units of 2^52. Scaling b by the
  // nearest power of two leaves log(a / b) = 2 atanh(s), with |s| at most 0.2.
  constexpr std::uint64_t unit = std::uint64_t{1} << 52U;
  const Words bits = reinterpret_cast<Words>(b.raw);
  const Words shift = (reinterpret_cast<Words>(a.raw) - bits + unit / 2) & ~(unit - 1);
  const L scaled{reinterpret_cast<Reals>(bits + shift)};
  const L biased{reinterpret_cast<Reals>(((shift + 2048 * unit) >> 52U) | (1075 * unit))};
  const L s = (a - scaled) / (a + scaled);
  const L s2 = s * s;
  const L s4 = s2 * s2;
  const L series = polynomial(s4, 2.0, 2.0 / 5, 2.0 / 9, 2.0 / 13, 2.0 / 17, 2.0 / 21) +
                   s2 * polynomial(s4, 2.0 / 3, 2.0 / 7, 2.0 / 11, 2.0 / 15, 2.0 / 19);
  return (biased - (0x1p52 + 2048)) * std::numbers::ln2 + s * series;
}

template <LaneVector L>
DAAVM_LANEWISE inline L log(const L& x) {
  return log_ratio(x, L{1});
}

/// log(1 + gap / base), mended for the rounding of base + gap, which must be positive.
template <LaneVector L>
DAAVM_LANEWISE inline L log_growth(const L& base, const L& gap) {
  const L sum = base + gap;
  return log_ratio(sum, base) + (gap - (sum - base)) / sum;
}

/// log(1 - p), for p in [0, 1).
template <LaneVector L>
DAAVM_LANEWISE inline L log_complement(const L& p) {
  return log_growth(L{1}, -p);
}

/// exp(x) as scale * (1 + excess), for x from -708 to 709.
template <LaneVector L>
struct Exponential {
  L scale;
  L excess;

  DAAVM_LANEWISE explicit Exponential(const L& x) {
    constexpr double ln2_high = 0x1.62e42feep-1;
    constexpr double ln2_low = 0x1.a39ef35793c76p-33;
    const L power = floor(x * std::numbers::log2e + 0.5);
    const L biased = power + (0x1p52 + 1023);
    scale.raw =
        reinterpret_cast<typename L::Reals>(reinterpret_cast<typename L::Words>(biased.raw) << 52U);
    const L r = (x - power * ln2_high) - power * ln2_low;
    const L r2 = r * r;
    excess = r * polynomial(r2, 1.0, 1.0 / 6, 1.0 / 120, 1.0 / 5040, 1.0 / 362880, 1.0 / 39916800) +
             r2 * polynomial(r2, 1.0 / 2, 1.0 / 24, 1.0 / 720, 1.0 / 40320, 1.0 / 3628800,
                             1.0 / 479001600);
  }
};

/// For x up to 709. Below -708 it is 0, and NaN stays NaN.
template <LaneVector L>
DAAVM_LANEWISE inline L exp(const L& x) {
  const Exponential<L> parts{max(L{-708}, x)};
  return L::select(x < -708, 0, parts.scale * parts.excess + parts.scale);
}

/// 1 - exp(-x), for x of 0 or more: the chance of an event under a cumulative hazard x.
template <LaneVector L>
DAAVM_LANEWISE inline L event_probability(const L& x) {
  const Exponential<L> parts{-min(L{700}, x)};
  return (1 - parts.scale) - parts.scale * parts.excess;
}

/// What Stirling's formula leaves out of log Gamma(z), for z of 16 or more.
template <LaneVector L>
DAAVM_LANEWISE inline L stirling_series(const L& z) {
  const L inverse = 1 / z;
  return inverse *
         polynomial(inverse * inverse, 1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188);
}

/// The same for any whole z of 1 or more.
template <LaneVector L>
DAAVM_LANEWISE inline L stirling_error(const L& z) {
  static constexpr Table16 exact{0,
                                 0.08106146679532726,
                                 0.0413406959554093,
                                 0.02767792568499834,
                                 0.020790672103765093,
                                 0.016644691189821193,
                                 0.013876128823070748,
                                 0.01189670994589177,
                                 0.010411265261972096,
                                 0.009255462182712733,
                                 0.00833056343336287,
                                 0.007573675487951841,
                                 0.00694284010720953,
                                 0.006408994188004207,
                                 0.0059513701127588475,
                                 0.005554733551962801};
  return L::select(z < 16, L::lookup(exact, max(min(z, L{15}), L{0})), stirling_series(z));
}

/// log(Gamma(z + gap) / Gamma(z)), for any positive z and a gap of 0 or more.
template <LaneVector L>
DAAVM_LANEWISE inline L log_rising_factorial(const L& z, const L& gap) {
  const auto low = z < 16;
  const L from = L::select(low, z + 16, z);
  const L to = from + gap;
  const L shifted = (from - 0.5) * log_growth(from, gap) + gap * (log(to) - 1) +
                    stirling_series(to) - stirling_series(from);
  if (!low.any()) return shifted;
  L below = 1;
  L above = 1;
  for (int step = 0; step < 16; ++step) {
    below = below * (z + step);
    above = above * (z + step + gap);
  }
  return L::select(low, shifted + log_ratio(below, above), shifted);
}

/// The log of the Poisson probability of a whole `count`, at a positive `mean`. Its terms are no
/// larger than the distance between the two, so it is precise for huge counts.
template <LaneVector L>
DAAVM_LANEWISE inline L log_poisson_probability(const L& count, const L& mean) {
  const L z = count + 1;
  return count * log_ratio(mean, z) + (z - mean) - 0.5 * log(z) - half_log_two_pi -
         stirling_error(z);
}

}  // namespace daavm::detail
