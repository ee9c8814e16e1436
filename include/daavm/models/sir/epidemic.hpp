#pragma once

#include <optional>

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

/// The draws of R0 of the process as it is stepped, a column a chain: beta dt times the steps that
/// a case stays infectious. An outbreak starts at R0 times the susceptible share.
Matrix stepped_reproduction_number(const Sir& sir, const Fit& fit);

/// The draws of beta / gamma, which is R0 only in the limit of short steps.
Matrix reproduction_number(const Fit& fit);

namespace detail {

/// `coarse_step`, if the steps are so long that beta and gamma are not the rates they stand for.
std::optional<Warning> check_step(const Sir& sir, const Fit& fit);

}  // namespace detail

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
