#pragma once

#include <algorithm>
#include <cmath>

#include "daavm/core/compiled.hpp"
#include "daavm/diagnostics/decay.hpp"

namespace daavm::detail {

/// The least-squares line through the logarithms of curve[first..last], weighted by their
/// precision. Its rate is held between `slowest` and `fastest`.
inline Decay fit_decay(const Vector& curve, Index first, Index last, double slowest,
                       double fastest) {
  double total = 0;
  double mean_time = 0;
  double mean_log = 0;
  for (Index t = first; t <= last; ++t) total += curve[t] * curve[t];
  const auto weight = [&](Index t) { return curve[t] * curve[t] / total; };
  for (Index t = first; t <= last; ++t) {
    mean_time += weight(t) * static_cast<double>(t);
    mean_log += weight(t) * std::log(curve[t]);
  }
  double covariance = 0;
  double time_variance = 0;
  for (Index t = first; t <= last; ++t) {
    const double offset = static_cast<double>(t) - mean_time;
    covariance += weight(t) * offset * std::log(curve[t]);
    time_variance += weight(t) * offset * offset;
  }
  const double slope = first == last ? fastest : -covariance / time_variance;
  const double rate = std::clamp(slope, std::min(slowest, fastest), fastest);
  return {mean_log + rate * mean_time, rate,
          *std::max_element(curve.data(), curve.data() + curve.size())};
}

DAAVM_INLINE Decay memory_decay(const Vector& curve, double noise) {
  // A true autocorrelation falls, so a rise by this share of the noise ends the usable lags.
  constexpr double largest_rise = 0.25;
  constexpr double highest_correlation = 0.99;  // At 1 the rate would be zero.
  // The rate stays within this factor of a pure geometric decay's, so that a few noisy lags cannot
  // pass for a plateau. A real one outlasts the curve, and is measured again at a longer scale.
  // Test: "a few noisy lags do not pass for a plateau".
  constexpr double most_slowdown = 2.5;

  Index last = 1;
  while (last + 1 < curve.size() && curve[last] > noise && curve[last + 1] > noise &&
         curve[last + 1] < curve[last] + largest_rise * noise) {
    ++last;
  }
  Index first = 1;
  while (first + 2 < last && curve[first] > tail_correlation) ++first;
  Vector bounded = curve;
  for (Index t = 0; t < curve.size(); ++t) {
    bounded[t] = std::clamp(curve[t], negligible_level, highest_correlation);
  }
  const Index middle = (first + last) / 2;
  const double geometric = -std::log(bounded[middle]) / static_cast<double>(middle);
  return fit_decay(bounded, first, last, geometric / most_slowdown, geometric);
}

DAAVM_INLINE Decay drift_decay(const Vector& curve, double noise, const Decay& memory) {
  // The tail's rate is wanted, so the fit starts late, but this many times above the noise and
  // above its own end, where a fall is still clear.
  constexpr double start_over_noise = 6;
  constexpr double start_over_end = 3;
  // A smaller fall gives no rate of its own, unless the memory dies down to this level meanwhile.
  // Test: "a drift that hardly falls takes the memory's rate".
  constexpr double clear_fall = 2;
  constexpr double spent_memory = 0.2;

  Index first = std::max_element(curve.data(), curve.data() + curve.size()) - curve.data();
  if (curve[first] < noise) {
    return {std::log(std::max(curve[0], negligible_level)), memory.rate, noise};
  }
  Index last = first;
  while (last + 1 < curve.size() && curve[last + 1] >= noise) ++last;
  while (first + 1 < last && curve[first] > start_over_noise * noise &&
         curve[first + 1] > start_over_end * curve[last]) {
    ++first;
  }
  if (curve[first] > clear_fall * curve[last] || memory.at(last - first) < spent_memory) {
    const double slowest = std::min(memory.rate, 1.0 / static_cast<double>(last + 1));
    return fit_decay(curve, first, last, slowest, memory.rate);
  }
  return fit_decay(curve, std::max(first, last - 1), last, memory.rate, memory.rate);
}

}  // namespace daavm::detail
