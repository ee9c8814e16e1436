#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daavm/core/filter_seeds.hpp"
#include "daavm/core/prior.hpp"
#include "daavm/core/refinements.hpp"
#include "daavm/models/compartments/model_file.hpp"
#include "daavm/models/compartments/system.hpp"
#include "daavm/models/compartments/time_series.hpp"
#include "daavm/simd/processor.hpp"

namespace daavm {

/// A model file joined to its data: a `LatentModel` whose likelihood a particle filter estimates.
/// A rate that turns out negative or NaN is an `InputError` that gives the time and theta.
class CompartmentModel {
 public:
  static constexpr int default_particles = 1000;

  /// Throws an `InputError` that gives the line and the column of a name with no meaning.
  CompartmentModel(ModelFile file, TimeSeries series, Simd simd = best_simd());

  [[nodiscard]] const ModelFile& file() const { return file_; }
  [[nodiscard]] const TimeSeries& series() const { return series_; }
  [[nodiscard]] Index times() const { return std::ssize(series_.times); }
  /// In the order of the file's priors.
  [[nodiscard]] std::vector<std::string> parameter_names() const { return system_.parameters; }
  [[nodiscard]] const std::vector<std::string>& compartments() const {
    return system_.compartments;
  }
  /// The file's priors.
  [[nodiscard]] Prior default_prior() const { return Prior{system_.priors}; }
  /// What is suspect in the file, and what was assumed of the data.
  [[nodiscard]] std::vector<Warning> notices() const;
  /// Comments and spaces play no part in it.
  [[nodiscard]] Fingerprint fingerprint() const;

  /// These do as `ParticleFilter`'s do. A path's first columns are the compartments.
  double log_h(const Vector& theta, int particles, Rng& rng) const;
  double log_h(const Vector& theta, Rng& rng) const { return log_h(theta, default_particles, rng); }
  [[nodiscard]] std::optional<Matrix> draw_path(const Vector& theta, int particles, Rng& rng) const;
  void filter_swarm(Eigen::ArrayXXd& swarm, const Perturbation& perturb, Rng& rng) const;
  [[nodiscard]] std::string explain_zero(const Vector& theta, int particles, Rng& rng) const;

  /// For the sampler: an estimate whose random numbers are those of `seeds`.
  [[nodiscard]] double log_h_from(const detail::FilterSeeds& seeds, const Vector& theta,
                                  int particles) const;

  /// This model with `rows` more rows, at the last spacing, in which nothing is observed.
  [[nodiscard]] CompartmentModel extended(int rows) const;

  [[nodiscard]] const detail::compartments::System& system() const { return system_; }
  [[nodiscard]] Simd simd() const { return simd_; }

 private:
  ModelFile file_;
  TimeSeries series_;
  detail::compartments::System system_;
  Simd simd_;
};

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/compartments/model.ipp"
#endif
