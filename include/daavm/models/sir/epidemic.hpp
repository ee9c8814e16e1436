#pragma once

#include "daavm/core/fit_result.hpp"
#include "daavm/core/progress.hpp"
#include "daavm/models/sir/sir.hpp"
#include "daavm/models/state_space/particle_filter.hpp"

namespace daavm {

/// One run of the process.
struct Epidemic {
  Matrix path;     ///< A row a time, and a column a `Sir::Compartment`.
  Vector reports;  ///< A count for each time.
};

/// An epidemic at theta, over the times of `sir`, whose counts play no part.
Epidemic simulate_epidemic(const Sir& sir, const Vector& theta, Rng& rng);

/// The draws of R0 = beta / gamma, a column a chain. An outbreak starts at R0 times the
/// susceptible share.
Matrix reproduction_number(const Fit& fit);

/// Each has a row a time, and the 2.5%, 50% and 97.5% points as its columns.
struct EpidemicBands {
  Matrix susceptible;
  Matrix infected;
  Matrix reports;  ///< Counts as they would be reported afresh from the same hidden epidemic.
};

/// Pointwise posterior bands, from one hidden path for each of 199 evenly spaced draws. Times past
/// the last count are a forecast.
EpidemicBands epidemic_bands(const ParticleFilter<Sir>& model, const Fit& fit,
                             const SetupOptions& options = {});

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/sir/epidemic.ipp"
#endif
