#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "daavm/core/compiled.hpp"
#include "daavm/core/threads.hpp"
#include "daavm/models/sir/epidemic.hpp"
#include "daavm/models/state_space/bands.hpp"

namespace daavm {

DAAVM_INLINE Epidemic simulate_epidemic(const Sir& sir, const Vector& theta, Rng& rng) {
  if (theta.size() != std::ssize(sir.parameter_names())) {
    throw InputError("theta needs a value for each of " + detail::join(sir.parameter_names()));
  }
  Variates draw{rng};
  const Particles parameters = theta.transpose();
  Particles state = Particles::Zero(1, sir.fields());
  Matrix path(sir.times(), sir.fields());
  sir.start(state, parameters, draw);
  for (Index t = 0; t < sir.times(); ++t) {
    sir.step(state, t, parameters, draw);
    path.row(t) = state;
  }
  return {path, sir.report(path.col(sir.reported()).array(), theta, draw)};
}

DAAVM_INLINE Matrix stepped_reproduction_number(const Sir& sir, const Fit& fit) {
  const double dt = 1.0 / sir.options().substeps;
  Matrix r0 = fit.by_chain(Sir::beta);
  const Matrix gamma = fit.by_chain(Sir::gamma);
  for (Index i = 0; i < r0.size(); ++i) {
    // The share of the infected that recover in a step. A Poisson step's is capped at them all.
    const double recovering = sir.options().step == SirStep::binomial
                                  ? -std::expm1(-gamma(i) * dt)
                                  : std::min(gamma(i) * dt, 1.0);
    r0(i) = r0(i) * dt / recovering;
  }
  return r0;
}

DAAVM_INLINE std::optional<Warning> detail::check_step(const Sir& sir, const Fit& fit) {
  // Limits on gamma dt. A binomial step's R0 is then a tenth above beta / gamma, and a Poisson
  // step's cap is met so often that the data say little of gamma.
  constexpr double binomial_limit = 0.2;
  constexpr double poisson_limit = 0.9;
  constexpr double advised = 0.1;

  const Matrix draws = fit.by_chain(Sir::gamma);
  if (draws.size() == 0) return std::nullopt;
  std::vector<double> gamma(draws.data(), draws.data() + draws.size());
  const auto quartile = gamma.begin() + 3 * std::ssize(gamma) / 4;
  std::ranges::nth_element(gamma, quartile);
  const double share = *quartile / sir.options().substeps;
  if (share <= (sir.options().step == SirStep::binomial ? binomial_limit : poisson_limit))
    return std::nullopt;
  return Warning{"coarse_step", "the step is coarse for these rates: gamma dt is over " +
                                    to_text(share, 2) +
                                    " in a quarter of the draws. R0 is that of the process as it "
                                    "is stepped, but beta / gamma is not R0, and 1 / gamma is not "
                                    "the infectious period. Raise option `substeps` to " +
                                    to_text(std::ceil(*quartile / advised), 9) +
                                    ", or bound gamma with option `prior`."};
}

DAAVM_INLINE Matrix reproduction_number(const Fit& fit) {
  return fit.by_chain(Sir::beta).cwiseQuotient(fit.by_chain(Sir::gamma));
}

DAAVM_INLINE EpidemicBands epidemic_bands(const ParticleFilter<Sir>& model, const Fit& fit,
                                          const SetupOptions& options) {
  constexpr Index wanted = 199;

  const Sir& sir = model.process();
  const Matrix draws = fit.draws();
  if (draws.rows() == 0) throw InputError("bands need a fit that has draws");
  // A path's bias falls with the particles, so it gets more of them than the chain had.
  const auto particles =
      static_cast<int>(std::min({4.0 * std::max(fit.inner.cycles, 64), 1e5,
                                 detail::max_path_values / 10 / sir.fields() / sir.times()}));

  std::vector<std::optional<Epidemic>> paths(wanted);
  detail::parallel_for(wanted, options, [&](Index i) {
    Rng rng = Rng{options.seed}.stream("path", static_cast<std::uint64_t>(i));
    const Vector theta = draws.row(i * draws.rows() / wanted);
    if (const std::optional<Matrix> path = model.draw_path(theta, particles, rng)) {
      Variates draw{rng};
      paths[i] = {*path, sir.report(path->col(sir.reported()).array(), theta, draw)};
    }
  });
  std::erase_if(paths, [](const std::optional<Epidemic>& path) { return !path; });

  const auto bands = [&](std::optional<Sir::Compartment> compartment) -> Matrix {
    if (paths.empty()) return Matrix::Constant(sir.times(), 3, detail::not_a_number);
    Matrix values(sir.times(), std::ssize(paths));
    for (Index i = 0; i < values.cols(); ++i) {
      values.col(i) = compartment ? Vector{paths[i]->path.col(*compartment)} : paths[i]->reports;
    }
    return detail::row_bands(values);
  };
  return {bands(Sir::susceptible), bands(Sir::infected), bands(std::nullopt)};
}

}  // namespace daavm
