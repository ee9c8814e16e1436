#pragma once

#include <algorithm>

#include "daavm/core/model_calls.hpp"
#include "daavm/sampler/state.hpp"

namespace daavm::detail {

template <Surrogate S>
double log_surrogate(const S& surrogate, const Vector& theta, ScratchOf<S>& scratch) {
  if constexpr (DensitySurrogate<S>) {
    const double value = guarded_log("the surrogate", theta, [&] {
      if constexpr (UsesScratch<S>) {
        return surrogate.log_density(theta, scratch);
      } else {
        return surrogate.log_density(theta);
      }
    });
    // A surrogate may be zero where the posterior is not; two such points must still compare.
    return std::max(value, -1e300);
  } else {
    return 0;
  }
}

/// From the current position to the candidate, which keeps its density if the surrogate has one.
template <Surrogate S>
double surrogate_log_ratio(const S& surrogate, ChainState& state, ScratchOf<S>& scratch, Rng& rng) {
  const Vector& from = state.current.theta;
  const Vector& to = state.candidate.theta;
  if constexpr (DensitySurrogate<S>) {
    state.candidate.log_surrogate = log_surrogate(surrogate, to, scratch);
    return state.candidate.log_surrogate - state.current.log_surrogate;
  } else {
    return guarded_log("the surrogate", to, [&] {
      double log_ratio = 0;
      if constexpr (UsesScratch<S>) {
        log_ratio = surrogate.log_ratio(from, to, rng, scratch);
      } else {
        log_ratio = surrogate.log_ratio(from, to, rng);
      }
      return std::min(log_ratio, 1e300);
    });
  }
}

}  // namespace daavm::detail
