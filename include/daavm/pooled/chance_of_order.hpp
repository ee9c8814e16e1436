#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <variant>
#include <vector>

#include "daavm/core/prior.hpp"

namespace daavm::detail {

/// The log of the chance that the parameters at `places` rise, under independent priors. It is
/// exact if they share one prior. Otherwise it counts the rising choices among draws of each.
/// Minus infinity if it cannot be found.
inline double log_chance_of_order(const Prior& prior, const std::vector<Index>& places) {
  constexpr int draws = 100'000;
  if (places.empty()) return 0;
  if (prior.marginals().empty()) return -infinity;
  const auto has_first_prior = [&](Index place) {
    return prior.texts()[place] == prior.texts()[places[0]];
  };
  if (std::ranges::all_of(places, has_first_prior))
    return -std::lgamma(static_cast<double>(places.size() + 1));
  Rng rng;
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
  return std::log(std::accumulate(shares.begin(), shares.end(), 0.0));
}

}  // namespace daavm::detail
