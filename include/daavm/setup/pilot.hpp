#pragma once

#include <cstdint>

#include "daavm/core/gaussian.hpp"
#include "daavm/core/progress.hpp"
#include "daavm/sampler/chain.hpp"

// Short unscreened chains that check a Gaussian approximation against real draws.

namespace daavm::detail {

struct Pilot {
  Gaussian approximation;
  Matrix draws;  ///< The last round's, a row each.
  std::int64_t simulations = 0;
};

/// Runs rounds of growing length from `start` until the approximation settles. `ceiling` is the
/// acceptance rate of a step of length zero. The walkers may have more parameters, after those of
/// `approximation`, and the draws then hold them too.
Pilot run_pilot(const WalkerFactory& start_walker, const Gaussian& approximation,
                const Vector& start, int inner, double ceiling, const SetupOptions& options);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/setup/pilot.ipp"
#endif
