#pragma once

#include <cmath>
#include <string>

#include "daavm/core/coordinates.hpp"
#include "daavm/core/text.hpp"
#include "daavm/models/state_space/variates.hpp"
#include "daavm/simd/dispatch.hpp"

namespace daavm {

/// The particles' log weights at one time. They start at 0, and each `observe_` call adds the log
/// probability of one count. An argument outside its range gives NaN, which the filter reports.
class Weights {
 public:
  Weights() = default;
  explicit Weights(Index particles, Simd simd = best_simd())
      : log_(Field::Zero(particles)), simd_(detail::require_simd(simd)) {}

  /// Add to this for an observation of any other kind.
  Field& log() { return log_; }
  [[nodiscard]] const Field& log() const { return log_; }

  /// `count` is Binomial(size, probability). Each size is a whole number.
  void observe_binomial(double count, const FieldView& size, const FieldView& probability) {
    const auto kernel =
        [count, rows = rows_for(count, size, probability), out = log_.data(), sizes = size.data(),
         chances = probability.data(), log_factorial = log_factorial(count)]<detail::LaneVector L>()
            DAAVM_LANEWISE {
              L p = -1;
              L hits;
              L log_miss;
              for (Index i = 0; i < rows; i += L::width) {
                // Outside iterated filtering all particles share their parameters.
                if (const L next = L::load(chances + i, rows - i); i == 0 || !(next == p).all()) {
                  p = next;
                  hits = L::select(p<detail::negligible, count> 0 ? impossible : 0,
                                   count * detail::log(p) - log_factorial);
                  hits = L::select((0 <= p) & (p <= 1), hits, detail::not_a_number);
                  log_miss = L::select(p < 1, detail::log_complement(p), impossible);
                }
                const L n = L::load(sizes + i, rows - i);
                const L misses = max(n - count, L{0});
                L value = hits + L::select(0 < misses, misses * log_miss, 0);
                if (count > 0) value = value + log_falling_factorial(misses + 1, L{count});
                value = L::select(n < count, impossible, value);
                add(L::select(0 <= n, value, detail::not_a_number), out + i, rows - i);
              }
            };
    detail::with_lanes(simd_, kernel);
  }

  /// `count` is Poisson with this mean.
  void observe_poisson(double count, const FieldView& mean) {
    const auto kernel = [count, rows = rows_for(count, mean, mean), out = log_.data(),
                         means = mean.data()]<detail::LaneVector L>() DAAVM_LANEWISE {
      const L z = count + 1;
      const L at_z = detail::log_poisson_probability(L{count}, z);
      for (Index i = 0; i < rows; i += L::width) {
        const L mu = L::load(means + i, rows - i);
        const L value = count * detail::log_ratio(mu, z) + (z - mu) + at_z;
        add(at_mean(count, mu, value), out + i, rows - i);
      }
    };
    detail::with_lanes(simd_, kernel);
  }

  /// `count` is negative binomial with this mean, and variance mean + mean^2 / size.
  void observe_negative_binomial(double count, const FieldView& mean, const FieldView& size) {
    const auto kernel = [count, rows = rows_for(count, mean, size), out = log_.data(),
                         means = mean.data(), sizes = size.data(),
                         log_factorial =
                             log_factorial(count)]<detail::LaneVector L>() DAAVM_LANEWISE {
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
        add(at_mean(count, mu, value), out + i, rows - i);
      }
    };
    detail::with_lanes(simd_, kernel);
  }

 private:
  static constexpr double impossible = -detail::infinity;

  [[nodiscard]] Index rows_for(double count, const FieldView& first,
                               const FieldView& second) const {
    if (!(count >= 0 && count <= 0x1p53 && count == std::floor(count))) {
      throw InputError("an observed count must be a whole number of 0 or more, not " +
                       detail::to_text(count));
    }
    detail::require_same_size(first.size(), log_.size());
    detail::require_same_size(second.size(), log_.size());
    return log_.size();
  }

  /// std::lgamma writes to a global, so threads cannot share it.
  static double log_factorial(double count) {
    using L = detail::Lanes<detail::PortableSet>;
    return log_falling_factorial(L{1}, L{count}).raw[0];
  }

  /// log(Gamma(z + count) / Gamma(z)), for a whole z.
  template <detail::LaneVector L>
  DAAVM_LANEWISE static L log_falling_factorial(const L& z, const L& count) {
    const L top = z + count;
    return (z - 0.5) * detail::log_ratio(top, z) + count * (detail::log(top) - 1) +
           detail::stirling_error(top) - detail::stirling_error(z);
  }

  /// `value` where the mean is positive.
  template <detail::LaneVector L>
  DAAVM_LANEWISE static L at_mean(double count, const L& mean, const L& value) {
    const L at_zero = L::select(0 <= mean, count > 0 ? impossible : 0, detail::not_a_number);
    return L::select(detail::negligible <= mean, value, at_zero);
  }

  template <detail::LaneVector L>
  DAAVM_LANEWISE static void add(const L& value, double* to, Index count) {
    (L::load(to, count) + value).store(to, count);
  }

  Field log_;
  Simd simd_ = Simd::portable;
};

namespace detail {

/// The weights, scaled so that the largest is 1.
struct WeightSum {
  double log_scale = 0;  ///< Minus infinity if all are zero.
  double total = 0;      ///< NaN if a log weight is NaN or plus infinity.
};

/// Replaces log weights by scaled weights.
inline WeightSum exponentiate(Field& weights, Simd simd) {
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

}  // namespace detail
}  // namespace daavm
