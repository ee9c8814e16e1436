#pragma once

#include "daavm/diagnostics/inner_decay.hpp"
#include "daavm/estimators/trust_region.hpp"

// The mode and the inner length depend on each other, so they are found in turns.

namespace daavm::detail {

/// The limit on an auxiliary draw's memory, and on its drift. It bounds the posterior's error at
/// about the Monte Carlo error of 400 effective draws.
inline constexpr double inner_tolerance = 0.05;
/// The longest inner chain that is chosen unasked.
inline constexpr int longest_inner = 4096;

/// Enough restarts to fix the inner length to about a sixth.
Index restarts_for(Index parameters);

/// The memory and drift of restarts at `free`, each followed for three times `inner` cycles.
InnerDecay follow_restarts(ScoreSampler& scores, const Vector& free, int inner, Index restarts);

struct Mode {
  Derivatives derivatives;  ///< Within about a standard deviation of the mode.
  InnerDecay decay;

  [[nodiscard]] int advised_inner() const {
    return decay.length_for(inner_tolerance, inner_tolerance);
  }

  /// The mode itself, by a last Newton step.
  [[nodiscard]] Vector refined(const ScoreSampler& scores) const;
};

Mode measure_mode(ScoreSampler& scores, const Vector& free, int inner, Index restarts);

/// Finds the mode and the inner length together. Short chains from the data cannot stray, so they
/// make a safe first search; each later one uses chains as long as the last showed to be needed, up
/// to `longest`.
Mode find_mode(ScoreSampler& scores, Vector free, const Vector& safe, int longest, Index restarts);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/estimators/mode_search.ipp"
#endif
