#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "daavm/core/symmetric.hpp"
#include "daavm/diagnostics/convergence.hpp"
#include "daavm/sampler/chain.hpp"

// Short unscreened chains that check a Gaussian approximation against real draws. Curvature at the
// mode misleads where the posterior is skewed, but elsewhere it beats any short run, so the draws
// move the Gaussian only as far as they disagree with it beyond their own noise.

namespace daavm::detail {

struct Pilot {
  Gaussian approximation;
  Matrix draws;  ///< The last round's, a row each.
  std::int64_t simulations = 0;
};

struct Refit {
  Gaussian gaussian;
  bool moved_far = false;
};

/// A skewed parameter is wider than the curvature at the mode says, and then mixes worst of all.
/// That is lost in the noise of a whole matrix, so each margin is compared on its own. Widening one
/// leaves the others' law given it as it was, and costs them little.
inline void widen_margins(Moments& law, const Moments& seen, double ess) {
  for (Index i = 0; i < law.mean.size(); ++i) {
    const double variance = law.covariance(i, i);
    const Vector regression = law.covariance.col(i) / variance;
    const double excess = std::log(seen.covariance(i, i) / variance);
    if (!(excess > std::sqrt(2 / ess))) continue;
    const double trust = 1 - 1 / (ess * excess * excess);
    law.mean += (trust * (seen.mean[i] - law.mean[i])) * regression;
    for (Index j = 0; j < law.mean.size(); ++j) {
      law.covariance.col(j) += (std::expm1(trust * excess) * variance * regression[j]) * regression;
    }
  }
}

/// `draws` holds a column a draw, in `chains` equal blocks.
inline Refit refit(const Gaussian& gaussian, const Matrix& draws, Index chains) {
  const Index p = gaussian.dimension();
  Matrix white(p, draws.cols());
  Vector column(p);
  for (Index i = 0; i < draws.cols(); ++i) {
    gaussian.whiten(draws.col(i), column);
    white.col(i) = column;
  }
  double ess = 0;
  for (Index i = 0; i < p; ++i) {
    const double own = ess_mean(white.row(i).reshaped(draws.cols() / chains, chains));
    ess += (std::isnan(own) ? 1 : own) / static_cast<double>(p);
  }

  const auto trust = [&](double disagreement, Index freedom) {
    const double noise = (static_cast<double>(freedom) + 2 * std::sqrt(2 * freedom)) / ess;
    return std::clamp(1 - noise / disagreement, 0.0, 0.98);
  };
  const Moments seen = column_moments(white);
  const double shift = seen.mean.squaredNorm();
  const double stretch =
      spectrum(seen.covariance).values.cwiseMax(1e-4).array().log().square().sum();
  const double mean_trust = trust(shift, p);
  const double spread_trust = trust(stretch / 2, p * (p + 1) / 2);

  const Matrix root = gaussian.covariance().llt().matrixL();
  const Moments own{gaussian.mean() + root * seen.mean,
                    in_basis(seen.covariance, root.transpose())};
  Moments blend{(1 - mean_trust) * gaussian.mean() + mean_trust * own.mean,
                (1 - spread_trust) * gaussian.covariance() + spread_trust * own.covariance};
  widen_margins(blend, own, ess);
  return {Gaussian{blend.mean, (blend.covariance + blend.covariance.transpose()) / 2,
                   gaussian.coordinates()},
          mean_trust * shift + spread_trust * stretch > 0.15 * static_cast<double>(p)};
}

/// `draws`, a column each, in these coordinates.
inline Matrix in_coordinates(const Coordinates& coordinates, Matrix draws) {
  for (Index i = 0; i < draws.cols(); ++i) draws.col(i) = coordinates.to_free(draws.col(i));
  return draws;
}

/// The mean log density of `draws` under the Gaussian that fits them best in these coordinates.
inline double gaussian_fit(const Coordinates& coordinates, const Matrix& draws) {
  const Matrix covariance = column_moments(in_coordinates(coordinates, draws)).covariance;
  double fit = -log_volume(covariance);
  for (Index i = 0; i < draws.cols(); ++i) {
    fit -= coordinates.log_jacobian(draws.col(i)) / static_cast<double>(draws.cols());
  }
  return fit;
}

/// A logit bends a posterior that reaches its bound into a long curved tail, where chains stick.
/// Such a parameter is better left as it is, for a step across the bound is rejected at no cost.
inline Gaussian unbent(const Gaussian& gaussian, const Matrix& draws, Rng rng) {
  Coordinates chosen = gaussian.coordinates();
  for (Index i = 0; i < gaussian.dimension(); ++i) {
    if (!chosen[i].has_low() || !chosen[i].has_high() || gaussian.covariance()(i, i) < 0.2)
      continue;
    const Coordinates plain = chosen.with(i, Interval{});
    if (gaussian_fit(plain, draws) > gaussian_fit(chosen, draws) - 0.15) chosen = plain;
  }
  if (chosen == gaussian.coordinates()) return gaussian;
  Matrix sample(gaussian.dimension(), 2000);
  for (Index i = 0; i < sample.cols(); ++i) sample.col(i) = gaussian.draw(rng);
  const Moments moments = column_moments(in_coordinates(chosen, sample));
  if (!is_positive_definite(moments.covariance)) return gaussian;
  return {moments.mean, moments.covariance, chosen};
}

/// Runs rounds of growing length from `start` until the approximation settles.
inline Pilot run_pilot(const WalkerFactory& start_walker, const Gaussian& approximation,
                       const Vector& start, int inner, double ceiling,
                       const SetupOptions& options) {
  constexpr Index chain_count = 4;
  const Index p = approximation.dimension();
  Pilot pilot{approximation, start.transpose().replicate(chain_count, 1)};
  // A draw's worth falls with the parameters, so more of them need a longer look.
  std::int64_t length = 40 + p * std::clamp<Index>(6 * p, 20, 60);
  for (int round = 0; round < 6; ++round, length += length / 2) {
    const Tuning tuning{Proposal{pilot.approximation, ProposalKind::shaped}, inner};
    const Index last_length = pilot.draws.rows() / chain_count;
    std::vector<Chain> chains(chain_count);
    parallel_for(chain_count, options, [&](std::ptrdiff_t item) {
      Chain& chain = chains[static_cast<std::size_t>(item)];
      chain.rng = Rng{options.seed}.stream("pilot", round).stream("chain", item);
      chain.walker = start_walker(pilot.draws.row((item + 1) * last_length - 1).transpose(), tuning,
                                  chain.rng);
    });
    const Schedule schedule{std::min<std::int64_t>(length / 2, 70), 1,
                            AcceptanceTargets::of(p, false, ceiling)};
    advance_all(chains, schedule, length, options.threads, [&] { report_setup(options); });

    Matrix draws(p, chain_count * length);
    for (Index block = 0; const Chain& chain : chains) {
      draws.middleCols(length * block++, length) = chain.first(length);
      pilot.simulations += chain.warmup_counts.second_stage() + chain.counts.second_stage();
    }
    const Refit next = refit(pilot.approximation, draws, chain_count);
    pilot.approximation = unbent(next.gaussian, draws, Rng{options.seed}.stream("unbend"));
    pilot.draws = draws.transpose();
    if (!next.moved_far && pilot.approximation.coordinates() == next.gaussian.coordinates()) break;
  }
  return pilot;
}

}  // namespace daavm::detail
