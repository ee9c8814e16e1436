#pragma once

#include <cmath>
#include <functional>
#include <numbers>

#include "daavm/core/distributions.hpp"
#include "daavm/core/gaussian.hpp"
#include "daavm/core/symmetric.hpp"

// The log of the integral of each law's `log_density`, as that is written, over a range within its
// support.

namespace daavm::detail {

/// The log of the share of draws that are kept, where no formula is at hand.
inline double log_share_kept(const std::function<bool(Rng&)>& is_kept) {
  constexpr int draws = 400'000;  // An error of 0.005 if a tenth are kept.
  Rng rng;
  double kept = 0;
  for (int i = 0; i < draws; ++i) kept += is_kept(rng) ? 1 : 0;
  constexpr double fewest_kept = 1000;  // With fewer, the error would show in the evidence.
  return kept < fewest_kept ? not_a_number : std::log(kept / draws);
}

/// A draw of a very diffuse law can round to its bound.
inline bool lies_within(const Interval& range, double x) {
  return range.low <= x && x <= range.high;
}

inline double log_mass(const Normal& law, const Interval& range) {
  // The smaller tails, so that nothing cancels.
  const double side = range.low > law.mean ? 1 : -1;
  const auto tail = [&](double x) {
    return std::erfc(side * (x - law.mean) / (law.sd * std::numbers::sqrt2));
  };
  return std::log(std::abs(tail(range.low) - tail(range.high)) * law.sd *
                  std::sqrt(std::numbers::pi / 2));
}

inline double log_mass(const LogNormal& law, const Interval& range) {
  return log_mass(Normal{law.log_mean, law.log_sd}, {std::log(range.low), std::log(range.high)});
}

inline double log_mass(const Uniform& /*law*/, const Interval& range) {
  return std::log(range.high - range.low);
}

inline double log_mass(const Beta& law, const Interval& range) {
  const double whole = std::lgamma(law.a) + std::lgamma(law.b) - std::lgamma(law.a + law.b);
  if (range == Beta::support()) return whole;
  return whole + log_share_kept([&](Rng& rng) { return lies_within(range, law.draw(rng)); });
}

inline double log_mass(const Gamma& law, const Interval& range) {
  const double whole = std::lgamma(law.shape) - law.shape * std::log(law.rate);
  if (range == Gamma::support()) return whole;
  return whole + log_share_kept([&](Rng& rng) { return lies_within(range, law.draw(rng)); });
}

inline double log_mass(const Gaussian& law, const Coordinates& ranges) {
  const double whole = static_cast<double>(law.dimension()) / 2 * std::log(2 * std::numbers::pi) +
                       log_volume(law.covariance());
  if (ranges == Coordinates::identity(law.dimension())) return whole;
  return whole + log_share_kept([&](Rng& rng) { return ranges.contains(law.draw(rng)); });
}

}  // namespace daavm::detail
