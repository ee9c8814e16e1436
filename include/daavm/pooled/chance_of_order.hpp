#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <variant>
#include <vector>

#include "daavm/core/prior.hpp"
#include "daavm/core/symmetric.hpp"
#include "daavm/pooled/log_estimate.hpp"

namespace daavm::detail {

/// Of the ways to choose one among many draws of each parameter, the share that rise.
inline double rising_share(const Prior& prior, const std::vector<Index>& places, Rng& rng) {
  constexpr int draws = 50'000;
  std::vector<double> values(draws), shares(draws);
  std::vector<double> earlier{-infinity}, earlier_shares{1};  // Of the choices that end at each.
  for (const Index place : places) {
    for (double& value : values) {
      value = std::visit([&](const auto& law) { return law.draw(rng); }, prior.marginals()[place]);
    }
    std::sort(values.begin(), values.end());
    double below = 0;
    for (std::size_t i = 0, j = 0; i < values.size(); ++i) {
      while (j < earlier.size() && earlier[j] < values[i]) below += earlier_shares[j++];
      shares[i] = below / draws;
    }
    earlier = values;
    earlier_shares = shares;
  }
  return std::accumulate(shares.begin(), shares.end(), 0.0);
}

/// The log of the chance that the parameters at `places` rise, under independent priors. It is
/// exact if they share one prior. Empty if it is too small to find.
inline std::optional<LogEstimate> log_chance_of_order(const Prior& prior,
                                                      const std::vector<Index>& places) {
  constexpr Index repeats = 16;
  constexpr double most_variance = 0.04;  // Past this, the repeats understate their own error.
  const auto has_first_prior = [&](Index place) {
    return prior.texts()[place] == prior.texts()[places[0]];
  };
  if (std::ranges::all_of(places, has_first_prior))
    return LogEstimate{-std::lgamma(static_cast<double>(places.size() + 1))};
  Rng rng;
  Matrix shares(Index{1}, repeats);
  for (Index i = 0; i < repeats; ++i) shares(i) = rising_share(prior, places, rng);
  const Moments moments = column_moments(shares);
  const double chance = moments.mean[0];
  const double variance = moments.covariance(0, 0) / (repeats * chance * chance);
  if (chance == 0 || variance > most_variance) return std::nullopt;
  return LogEstimate{std::log(chance), variance};
}

}  // namespace daavm::detail
