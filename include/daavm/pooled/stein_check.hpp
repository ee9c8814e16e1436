#pragma once

#include <algorithm>
#include <cmath>

#include "daavm/core/threads.hpp"
#include "daavm/pooled/langevin.hpp"

// A check that needs no truth. At a posterior draw, a fresh simulation gives an unbiased gradient g
// of the log posterior. By Stein's identity g has mean 0, and its covariance with theta is minus
// the identity. In whitened coordinates z, both say that g + z is unrelated to 1 and to z.

namespace daavm::detail {

/// A right posterior passes this in all but about one run in a thousand.
inline constexpr double most_discrepancy = 4;

/// The largest departure from the identities, in standard errors. `free` holds the draws, which are
/// worth `ess`, and `moments` are those of their coupled parameters. May throw a `RunawayError`.
inline double stein_discrepancy(const Matrix& free, const Gaussian& moments, double ess,
                                const SettledSource& source, const Prior& prior, int inner,
                                Index simulations, const SetupOptions& options) {
  // What the fresh simulations' own drift and memory may add.
  constexpr double allowance = 0.05;
  const Index p = source.coupled;
  const SearchSpace space{prior};
  const Matrix root = transposed(Cholesky{moments.covariance()}.root());
  // A row for each mean, each slope, and the slopes' mean.
  Matrix departures = Matrix::Zero(2 * p + 1, simulations);
  parallel_for(simulations, options, [&](std::ptrdiff_t item) {
    Rng rng = Rng{options.seed}.stream("fresh", item);
    const Vector point = column_of(free, item * free.cols() / simulations);
    const Vector theta = space.coordinates().from_free(point);
    const auto data = source.start();
    const auto simulation = source.start();
    data->advance_unseen(theta, source.completion_length(), rng);
    simulation->restart_from(*data);
    simulation->advance(theta, inner, rng);
    Vector z(p);
    moments.whiten(theta, z);
    const Vector g =
        product(root, leading_part(noisy_gradient(*data, *simulation, space, prior, point), p));
    for (Index j = 0; j < p; ++j) {
      departures(j, item) = g[j] + z[j];
      departures(p + j, item) = (g[j] + z[j]) * z[j];
      departures(2 * p, item) += departures(p + j, item) / static_cast<double>(p);
    }
  });
  const Moments seen = column_moments(departures);
  double largest = 0;
  for (Index row = 0; row <= 2 * p; ++row) {
    // The draws' own mean and variance are uncertain too.
    const double own = (row < p ? 1 : row < 2 * p ? 2 : 2 / static_cast<double>(p)) / ess;
    const double error =
        std::sqrt(seen.covariance(row, row) / static_cast<double>(simulations) + own);
    const double discrepancy = (std::abs(seen.mean[row]) - allowance) / error;
    if (!(discrepancy <= largest)) largest = std::isnan(discrepancy) ? infinity : discrepancy;
  }
  return largest;
}

}  // namespace daavm::detail
