#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "daavm/core/fit_result.hpp"
#include "daavm/core/gaussian.hpp"
#include "daavm/estimators/estimate.hpp"

namespace daavm {

namespace detail {

/// What a pooled run has done besides its chains. Its checkpoint keeps this with the plan.
struct PoolJournal {
  enum class Way { none, reweighting, langevin };

  Way way = Way::none;  ///< None for a run by delayed acceptance.
  /// The results of its batches of simulations, in order. A resumed run takes the same steps, and
  /// finds these in place of simulating.
  std::vector<Matrix> entries{};
  std::int64_t entries_behind_chains = 0;  ///< How many of them shaped the saved chains.
  std::optional<Pooling> abandoned{};      ///< The attempt that delayed acceptance took over from.
};

}  // namespace detail

/// What the set-up learns before the chains start. It does not depend on the run's length, its
/// chains or its threads, so one plan can serve several runs.
struct Plan {
  Gaussian approximation;  ///< Of the posterior, in coordinates of its own.
  Matrix pilot_draws;      ///< A row each. Chains start from these.
  InnerLength inner{};
  double noise = 0;  ///< The sd of a latent model's log-likelihood estimate at the centre.
  std::int64_t simulations = 0;
  double seconds = 0;
  std::vector<Warning> warnings{};
  std::vector<detail::RoughMode> modes{};  ///< If there are several, the chains jump between them.
  detail::PoolJournal pool{};
};

namespace detail {

/// The acceptance rate of a step of length zero, when a log estimate with sd `noise` is kept.
inline double acceptance_ceiling(double noise) {
  constexpr double lowest = 0.05;  // Tuning towards a rate near zero would learn nothing.
  return std::max(lowest, std::erfc(noise / 2));
}

}  // namespace detail
}  // namespace daavm
