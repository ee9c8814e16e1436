#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "daavm/setup/pilot.hpp"
#include "daavm/surrogates/gaussian_process.hpp"
#include "daavm/surrogates/gaussian_process/designs.hpp"
#include "daavm/surrogates/gaussian_process/importance.hpp"
#include "daavm/surrogates/gaussian_process/interpolation.hpp"
#include "daavm/surrogates/gaussian_process/standard_design.hpp"

namespace daavm::detail::gp {

/// An estimate that rests on fewer draws than this is left out.
inline constexpr double least_ess = 3;

/// Without statistics each sample costs many calls of log h, so there are fewer.
inline Index sample_count(const GaussianProcessOptions& options, Index points, Index parameters,
                          bool has_statistics) {
  const Index usual = has_statistics ? std::clamp<Index>(250 * parameters, 1000, 5000)
                                     : std::clamp<Index>(80 * parameters, 300, 2000);
  const Index samples = options.samples.value_or(usual);
  if (samples < min_samples || samples > max_weights / points) {
    throw InputError("a design of " + std::to_string(points) + " points takes between " +
                     std::to_string(min_samples) + " and " + std::to_string(max_weights / points) +
                     " importance samples, not " + std::to_string(samples));
  }
  return samples;
}

inline void require_cover(const GaussianProcessSurrogate& surrogate, const Matrix& pilot_draws) {
  Index covered = 0;
  for (Index row = 0; row < pilot_draws.rows(); ++row)
    covered += int{surrogate.covers(pilot_draws.row(row).transpose())};
  if (2 * covered < pilot_draws.rows()) {
    throw InputError(
        "the design misses the posterior: it covers " + std::to_string(covered) + " of " +
        std::to_string(pilot_draws.rows()) +
        " pilot draws. Use the design avm, more importance samples, or the method gaussian");
  }
}

DAAVM_INLINE Emulation emulate_at(const Matrix& design, const Source& source, const Plan& plan,
                                  const GaussianProcessOptions& options,
                                  const SetupOptions& setup) {
  const auto& [contrasts, has_statistics, prior] = source;
  check_points(design, prior);
  const Index p = design.cols();
  const std::vector<std::vector<Index>> groups = equal_rows(design);
  const Index size = std::ssize(groups);
  check_design_size(size, p, options.trend);
  const Index samples = sample_count(options, size, p, has_statistics);
  Matrix points(p, size + 1);
  points.col(0) = plan.approximation.centre();
  for (Index i = 0; i < size; ++i) points.col(i + 1) = design.row(groups[i].front());
  const Rng streams = Rng{setup.seed}.stream("importance");
  Contrasts cheapest = contrasts;
  Index simulations = samples;
  if (!has_statistics && Interpolation::pays(points)) {
    const Interpolation interpolation{points, plan.approximation};
    simulations += Interpolation::trial_draws;
    if (interpolation.is_accurate(contrasts, points, streams)) {
      cheapest = [&source, interpolation](const Matrix& sources, const Matrix&, const Rng& rng) {
        return interpolation(source.contrasts, sources, rng);
      };
    }
  }
  const ImportancePool pool = sample_importance(cheapest, points, samples, streams);

  std::vector<Index> kept;
  for (Index i = 1; i <= size; ++i) {
    if (pool.ess()[i] >= least_ess) kept.push_back(i);
  }
  const std::string shortfall =
      "importance sampling reached " + std::to_string(kept.size()) + " of the " +
      std::to_string(size) +
      " design points. Use more importance samples, the design avm, or the method gaussian";
  if (std::ssize(kept) < fewest_points(options.trend, p)) throw InputError(shortfall);
  const double level = std::isfinite(pool.log_z()[0]) ? pool.log_z()[0] : 0;
  Matrix used(kept.size(), p);
  Vector values(kept.size()), ess(kept.size());
  for (Index row = 0; const Index i : kept) {
    used.row(row) = design.row(groups[i - 1].front());
    values[row] = level - pool.log_z()[i];
    ess[row++] = pool.ess()[i];
  }
  Emulation emulation{{used, values, prior, options, setup, plan.approximation.coordinates()},
                      used,
                      values,
                      ess,
                      pool.references(),
                      simulations};
  require_cover(emulation.surrogate, plan.pilot_draws);
  if (4 * std::ssize(kept) < 3 * size) {
    emulation.warnings.push_back({"sparse_design", shortfall + ". The posterior is still right."});
  }
  return emulation;
}

DAAVM_INLINE Emulation emulate(const WalkerFactory& walkers, const Source& source, const Plan& plan,
                               const GaussianProcessOptions& options, const SetupOptions& setup) {
  const Index p = plan.approximation.dimension();
  const Index size = options.points.value_or(std::min<Index>(100 * p, 1500));
  // These refuse before anything is simulated.
  check_design_size(size, p, options.trend);
  sample_count(options, size, p, source.has_statistics);
  const DesignPoints design = options.design == GpDesign::avm
                                  ? avm_design(walkers, plan, size, setup)
                                  : abc_design(source.contrasts, plan.approximation,
                                               source.prior.support(), size, setup.seed);
  Emulation emulation = emulate_at(design.points, source, plan, options, setup);
  emulation.simulations += design.simulations;
  return emulation;
}

DAAVM_INLINE Gaussian refitted_shape(const WalkerFactory& walkers, const Gaussian& shape,
                                     const SetupOptions& setup) {
  return run_pilot(walkers, shape, shape.centre(), 1, 1, setup).approximation;
}

}  // namespace daavm::detail::gp
