#pragma once

#include <algorithm>
#include <cmath>

#include "daavm/core/linalg.hpp"

// Measuring a memory or a drift of 0.05 directly would take thousands of restarts, so an
// exponential decay is fitted where it is large, and extrapolated.

namespace daavm::detail {

/// exp(log_amplitude - rate * time), capped at `highest`.
struct Decay {
  double log_amplitude = 0;
  double rate = 1;
  double highest = 1;

  [[nodiscard]] double at(double time) const {
    return std::min(highest, std::exp(log_amplitude - rate * time));
  }
  [[nodiscard]] double time_to(double level) const {
    return std::max(0.0, (log_amplitude - std::log(level)) / rate);
  }
};

/// Stands in for zero in a standardised quantity, so that logarithms and quotients are finite.
inline constexpr double negligible_level = 1e-3;
/// Above this autocorrelation, the faster modes of a chain still hide its slowest.
inline constexpr double tail_correlation = 0.5;

/// The decay of the autocorrelations at lags 0, 1, ... Values under `noise` tell nothing.
Decay memory_decay(const Vector& curve, double noise);

/// The decay of the drift, taken to be no faster than `memory`. Values under `noise` tell nothing.
Decay drift_decay(const Vector& curve, double noise, const Decay& memory);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/diagnostics/decay.ipp"
#endif
