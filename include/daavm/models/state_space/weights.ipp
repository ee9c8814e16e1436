#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include "daavm/core/compiled.hpp"
#include "daavm/core/text.hpp"
#include "daavm/models/state_space/weights.hpp"
#include "daavm/simd/dispatch.hpp"
#include "daavm/simd/lane_math.hpp"

namespace daavm {

namespace detail::weighing {

inline constexpr double impossible = -infinity;

/// log(Gamma(z + count) / Gamma(z)), for a whole z.
template <LaneVector L>
DAAVM_LANEWISE inline L log_falling_factorial(const L& z, const L& count) {
  const L top = z + count;
  return (z - 0.5) * log_ratio(top, z) + count * (log(top) - 1) + stirling_error(top) -
         stirling_error(z);
}

/// `value` where the mean is positive.
template <LaneVector L>
DAAVM_LANEWISE inline L at_mean(double count, const L& mean, const L& value) {
  const L at_zero = L::select(0 <= mean, count > 0 ? impossible : 0, not_a_number);
  return L::select(negligible <= mean, value, at_zero);
}

template <LaneVector L>
DAAVM_LANEWISE inline void add_to(const L& value, double* to, Index count) {
  (L::load(to, count) + value).store(to, count);
}

/// std::lgamma writes to a global, so threads cannot share it.
inline double log_factorial(double count) {
  using L = Lanes<PortableSet>;
  return log_falling_factorial(L{1}, L{count}).raw[0];
}

}  // namespace detail::weighing

DAAVM_INLINE void Weights::observe_binomial(double count, const FieldView& size,
                                            const FieldView& probability) {
  namespace weighing = detail::weighing;
  const auto kernel = [count, rows = rows_for(count, size, probability), out = log_.data(),
                       sizes = size.data(), chances = probability.data(),
                       log_factorial =
                           weighing::log_factorial(count)]<detail::LaneVector L>() DAAVM_LANEWISE {
    L p = -1;
    L hits;
    L log_miss;
    for (Index i = 0; i < rows; i += L::width) {
      // Outside iterated filtering all particles share their parameters.
      if (const L next = L::load(chances + i, rows - i); i == 0 || !(next == p).all()) {
        p = next;
        hits = L::select(p<detail::negligible, count> 0 ? weighing::impossible : 0,
                         count * detail::log(p) - log_factorial);
        hits = L::select((0 <= p) & (p <= 1), hits, detail::not_a_number);
        log_miss = L::select(p < 1, detail::log_complement(p), weighing::impossible);
      }
      const L n = L::load(sizes + i, rows - i);
      const L misses = max(n - count, L{0});
      L value = hits + L::select(0 < misses, misses * log_miss, 0);
      if (count > 0) value = value + weighing::log_falling_factorial(misses + 1, L{count});
      value = L::select(n < count, weighing::impossible, value);
      weighing::add_to(L::select(0 <= n, value, detail::not_a_number), out + i, rows - i);
    }
  };
  detail::with_lanes(simd_, kernel);
}

DAAVM_INLINE void Weights::observe_poisson(double count, const FieldView& mean) {
  namespace weighing = detail::weighing;
  const auto kernel = [count, rows = rows_for(count, mean, mean), out = log_.data(),
                       means = mean.data()]<detail::LaneVector L>() DAAVM_LANEWISE {
    const L z = count + 1;
    const L at_z = detail::log_poisson_probability(L{count}, z);
    for (Index i = 0; i < rows; i += L::width) {
      const L mu = L::load(means + i, rows - i);
      const L value = count * detail::log_ratio(mu, z) + (z - mu) + at_z;
      weighing::add_to(weighing::at_mean(count, mu, value), out + i, rows - i);
    }
  };
  detail::with_lanes(simd_, kernel);
}

DAAVM_INLINE void Weights::observe_negative_binomial(double count, const FieldView& mean,
                                                     const FieldView& size) {
  namespace weighing = detail::weighing;
  const auto kernel = [count, rows = rows_for(count, mean, size), out = log_.data(),
                       means = mean.data(), sizes = size.data(),
                       log_factorial =
                           weighing::log_factorial(count)]<detail::LaneVector L>() DAAVM_LANEWISE {
    L k = -1;
    L coefficient;
    for (Index i = 0; i < rows; i += L::width) {
      if (const L next = L::load(sizes + i, rows - i); i == 0 || !(next == k).all()) {
        k = next;
        coefficient = detail::log_rising_factorial(k, L{count}) - log_factorial;
        coefficient = L::select(0 < k, coefficient, detail::not_a_number);
      }
      const L mu = L::load(means + i, rows - i);
      const L value =
          coefficient - k * detail::log_growth(k, mu) + count * detail::log_ratio(mu, k + mu);
      weighing::add_to(weighing::at_mean(count, mu, value), out + i, rows - i);
    }
  };
  detail::with_lanes(simd_, kernel);
}

DAAVM_INLINE Index Weights::rows_for(double count, const FieldView& first,
                                     const FieldView& second) const {
  if (!(count >= 0 && count <= 0x1p53 && count == std::floor(count))) {
    throw InputError("an observed count must be a whole number of 0 or more, not " +
                     detail::to_text(count));
  }
  detail::require_same_size(first.size(), log_.size());
  detail::require_same_size(second.size(), log_.size());
  return log_.size();
}

DAAVM_INLINE detail::WeightSum detail::exponentiate(Field& weights, Simd simd) {
  return with_lanes(
      simd, [rows = weights.size(), values = weights.data()]<LaneVector L>() DAAVM_LANEWISE {
        L highest = -infinity;
        for (Index i = 0; i < rows; i += L::width) {
          highest = max(L::load(values + i, rows - i), highest);
        }
        WeightSum sum{.log_scale = highest.raw[0]};
        for (int lane = 1; lane < L::width; ++lane) {
          sum.log_scale = std::max<double>(sum.log_scale, highest.raw[lane]);
        }
        const L shift = sum.log_scale > -infinity ? sum.log_scale : 0;
        L totals = 0;
        for (Index i = 0; i < rows; i += L::width) {
          const L weight = exp(L::load(values + i, rows - i) - shift);
          weight.store(values + i, rows - i);
          if (rows - i >= L::width) totals = totals + weight;
        }
        for (int lane = 0; lane < L::width; ++lane) sum.total += totals.raw[lane];
        for (Index i = rows - rows % L::width; i < rows; ++i) sum.total += values[i];
        return sum;
      });
}

}  // namespace daavm
