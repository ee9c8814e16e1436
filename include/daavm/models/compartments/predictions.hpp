#pragma once

#include <string>
#include <vector>

#include "daavm/core/fit_result.hpp"
#include "daavm/core/progress.hpp"
#include "daavm/models/compartments/model.hpp"

// What a compartment model gives besides its likelihood.

namespace daavm {

struct NamedValues {
  std::string name;
  Matrix values;
};

/// Each matrix has a row for each row of the model's series.
struct Trajectories {
  std::vector<NamedValues> series;  ///< Fresh observations of the hidden epidemic.
  std::vector<NamedValues> hidden;  ///< The compartments, then derived quantities that change.
};

/// One run at theta, in which the observed values play no part. Each matrix has one column.
Trajectories simulate_trajectories(const CompartmentModel& model, const Vector& theta, Rng& rng);

/// The pointwise 2.5%, 50% and 97.5% points as columns, from one hidden path for each of 199
/// evenly spaced draws. For a forecast, pass `model.extended(rows)`.
Trajectories trajectory_bands(const CompartmentModel& model, const Fit& fit,
                              const SetupOptions& options = {});

/// The draws of each derived quantity that only theta changes, a column a chain.
std::vector<NamedValues> derived_draws(const CompartmentModel& model, const Fit& fit);

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/compartments/predictions.ipp"
#endif
