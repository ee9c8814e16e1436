#pragma once

#include <span>
#include <vector>

#include "daavm/core/fit_result.hpp"
#include "daavm/core/symmetric.hpp"
#include "daavm/diagnostics/decay.hpp"

// How fast an inner chain forgets the data, from the scores along restarts. A path holds one
// restart's scores, a column for each stop.

namespace daavm::detail {

/// What restarts at one theta show. Times are in cycles.
struct InnerDecay {
  Decay memory;
  Decay drift;
  std::vector<InnerPoint> curve;
  Moments settled;  ///< Of the score, once the restarts have forgotten the data.
  Vector slowest;   ///< The combination of scores with the longest memory.

  /// The shortest length that brings memory and drift down to these limits.
  [[nodiscard]] int length_for(double memory_limit, double drift_limit) const;
};

/// The scores at the stops in [first, last) of all paths, side by side.
Matrix scores_between(std::span<const Matrix> paths, Index first, Index last);

/// The stops are `spacing` cycles apart, and `observed` is the data's score. Variation under
/// `ridge` is too small to matter.
InnerDecay measure_decay(std::vector<Matrix> paths, const Vector& observed, int spacing,
                         const Vector& ridge);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/diagnostics/inner_decay.ipp"
#endif
