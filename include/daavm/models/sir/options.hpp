#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>

#include "daavm/core/errors.hpp"

namespace daavm {

/// The law of the infections and recoveries in one substep.
enum class SirStep {
  poisson,   ///< Poisson at the rate times dt, and capped at the compartment.
  binomial,  ///< Each person moves with probability 1 - exp(-rate dt).
};

/// What the counts are reports of.
enum class SirReports {
  prevalence,  ///< Those infected at the time.
  incidence,   ///< The new infections since the time before.
};

/// The law of a report of X people.
enum class SirNoise {
  binomial,  ///< Binomial(X, rho).
  poisson,   ///< Poisson with mean rho X.
  negbin,    ///< Negative binomial with mean rho X and size k.
};

/// The defaults are the paper's model.
struct SirOptions {
  std::int64_t population = 0;
  std::int64_t infected = 1;  ///< One time unit before the first count.
  double susceptible = 1;     ///< The share of the population that is susceptible then.
  SirStep step = SirStep::poisson;
  int substeps = 1;  ///< In each time unit.
  SirReports reports = SirReports::prevalence;
  SirNoise noise = SirNoise::binomial;
};

namespace detail {

inline void validate(const SirOptions& options) {
  const auto require = [](bool holds, const char* message) {
    if (!holds) throw InputError(message);
  };
  require(options.population >= 1 && options.population <= 100'000'000'000,
          "the population must lie between 1 and 1e11");
  require(options.infected >= 1 && options.infected <= options.population,
          "the number infected at the start must lie between 1 and the population");
  require(options.susceptible > 0 && options.susceptible <= 1,
          "the susceptible share must be above 0 and at most 1");
  require(options.substeps >= 1 && options.substeps <= 10'000,
          "substeps must lie between 1 and 10000");
}

inline std::int64_t initial_susceptible(const SirOptions& options) {
  return std::min<std::int64_t>(
      std::llround(options.susceptible * static_cast<double>(options.population)),
      options.population - options.infected);
}

}  // namespace detail
}  // namespace daavm
