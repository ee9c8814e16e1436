#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <limits>
#include <map>
#include <utility>
#include <vector>

#include "daavm/models/sir.hpp"
#include "support/catch.hpp"

// Plain, slow twins of the epidemic kernels.

namespace daavm::test {

inline constexpr double impossible = -std::numeric_limits<double>::infinity();

inline std::vector<Simd> instruction_sets() {
  std::vector<Simd> sets{Simd::portable, Simd::avx2, Simd::avx512};
  std::erase_if(sets, [](Simd simd) { return !simd_available(simd); });
  return sets;
}

inline Vector point(std::initializer_list<double> values) {
  return Eigen::Map<const Vector>(values.begin(), std::ssize(values));
}

/// count * log(x), which is 0 for a count of 0.
inline long double log_power(long double x, long double count) {
  return count == 0 ? 0 : count * std::log(x);
}

inline double log_poisson(long double count, long double mean) {
  return static_cast<double>(log_power(mean, count) - mean - std::lgamma(count + 1));
}

inline double log_binomial(long double count, long double size, long double p) {
  if (count > size) return impossible;
  const long double misses = size - count;
  return static_cast<double>(std::lgamma(size + 1) - std::lgamma(count + 1) -
                             std::lgamma(misses + 1) + log_power(p, count) +
                             (misses == 0 ? 0 : misses * std::log1p(-p)));
}

inline double log_negative_binomial(long double count, long double mean, long double size) {
  return static_cast<double>(std::lgamma(count + size) - std::lgamma(size) -
                             std::lgamma(count + 1) - size * std::log1p(mean / size) +
                             log_power(mean / (mean + size), count));
}

/// The law of how many of `people` move in one substep, at a hazard for each.
inline std::vector<double> movers_law(int people, double hazard, SirStep step) {
  std::vector<double> law(people + 1, 0.0);
  law.back() = 1;
  for (int moved = 0; moved < people; ++moved) {
    law[moved] =
        std::exp(step == SirStep::poisson ? log_poisson(moved, people * hazard)
                                          : log_binomial(moved, people, -std::expm1(-hazard)));
    law.back() -= law[moved];
  }
  return law;
}

/// The likelihood by the forward algorithm, for a tiny population.
inline double exact_likelihood(const Sir& sir, const Vector& theta) {
  using State = std::array<int, 3>;
  const SirOptions& options = sir.options();
  const auto population = static_cast<double>(options.population);
  const auto seeds = static_cast<int>(options.infected);
  const auto at_risk =
      static_cast<int>(std::min(std::round(options.susceptible * population), population - seeds));
  const double dt = 1.0 / options.substeps;
  std::map<State, double> law{{{at_risk, seeds, 0}, 1.0}};
  for (const auto& count : sir.cases().counts) {
    for (int substep = 0; substep < options.substeps; ++substep) {
      std::map<State, double> next;
      for (const auto& [state, mass] : law) {
        const auto [s, i, fresh] = state;
        const auto infections = movers_law(s, theta[0] * i * dt / population, options.step);
        const auto recoveries = movers_law(i, theta[1] * dt, options.step);
        for (int in = 0; in <= s; ++in) {
          const int total =
              options.reports == SirReports::incidence ? (substep > 0 ? fresh : 0) + in : 0;
          for (int out = 0; out <= i; ++out) {
            next[{s - in, i + in - out, total}] += mass * infections[in] * recoveries[out];
          }
        }
      }
      law = std::move(next);
    }
    if (!count) continue;
    for (auto& [state, mass] : law) {
      const int x = state[options.reports == SirReports::incidence ? 2 : 1];
      mass *= std::exp(options.noise == SirNoise::binomial ? log_binomial(*count, x, theta[2])
                       : options.noise == SirNoise::poisson
                           ? log_poisson(*count, theta[2] * x)
                           : log_negative_binomial(*count, theta[2] * x, theta[3]));
    }
  }
  double likelihood = 0;
  for (const auto& [state, mass] : law) likelihood += mass;
  return likelihood;
}

struct Average {
  double mean = 0;
  double error = 0;
};

inline Average average(const Field& values) {
  const auto n = static_cast<double>(values.size());
  return {values.mean(), std::sqrt((values - values.mean()).square().sum() / (n - 1) / n)};
}

/// The SIR process for counts that it simulated itself.
inline Sir simulated_sir(const SirOptions& options, const Vector& theta, std::size_t times,
                         std::uint64_t seed) {
  CaseSeries cases;
  cases.counts.resize(times);
  Rng rng{seed};
  const Vector reports = simulate_epidemic(Sir{cases, options}, theta, rng).reports;
  for (std::size_t t = 0; t < times; ++t) cases.counts[t] = static_cast<std::int64_t>(reports[t]);
  return {cases, options};
}

}  // namespace daavm::test
