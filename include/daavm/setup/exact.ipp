#pragma once

#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/core/symmetric.hpp"
#include "daavm/setup/exact.hpp"

namespace daavm::detail {

DAAVM_INLINE Plan plan_exact(const ScalarFunction& log_likelihood, const WalkerFactory& walkers,
                             SearchSpace space, const Maximum& guess, const RunOptions& options) {
  space.narrow_to(guess.precision);
  const Maximum mode =
      maximise(in_free_coordinates({.value = log_likelihood}, space), space, guess.free);
  if (mode.precision.size() == 0) throw InputError("the likelihood is zero at the start");
  const Gaussian laplace{mode.free, positive_inverse(mode.precision), space.coordinates()};
  Pilot pilot = run_pilot(walkers, laplace, laplace.centre(), 1, acceptance_ceiling(0),
                          setup_options(options));
  return {std::move(pilot.approximation), std::move(pilot.draws)};
}

}  // namespace daavm::detail
