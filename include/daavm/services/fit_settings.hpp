#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daavm/core/prior.hpp"
#include "daavm/sampler/options.hpp"
#include "daavm/services/option_table.hpp"
#include "daavm/services/problem.hpp"
#include "daavm/surrogates/method_options.hpp"

namespace daavm::detail::services {

/// The options of `fit` that every model has.
struct FitSettings {
  RunOptions run{};
  MethodOptions method{};
  std::vector<std::string> priors{};  ///< Each as `NAME=normal(0,3)`.
  std::string start{};                ///< As `parse_theta` takes it.
  std::optional<double> ess{};        ///< Kept apart from `run`, to tell whether it was given.
  std::optional<int> chains{};
  std::optional<int> chain_id{};  ///< Runs this chain alone. A front end declares it itself.

  void declare(Options& options);
  /// Completes `run` from the options that bear on each other, or refuses them. Gives the prior.
  Prior settle(const Problem& problem);
};

/// The heading of the options that say how many chains run, and for how long.
inline constexpr const char* run_length_group = "Length of the run";

}  // namespace daavm::detail::services

#ifndef DAAVM_COMPILED
#include "daavm/services/fit_settings.ipp"
#endif
