#pragma once

#include <boost/random/poisson_distribution.hpp>
#include <cmath>
#include <functional>
#include <numbers>

#include "daavm/fit.hpp"
#include "support/posterior_checks.hpp"
#include "support/toy_models.hpp"

namespace daavm::test {

/// Independent Poisson counts with log means theta. Small counts make the posterior very skewed.
/// In a cycle each count is redrawn with probability a half.
struct LogMeans {
  using Data = Vector;
  Data counts;
  double cost = 0;
  std::function<void(const Vector&)> on_advance{};

  const Data& observed() const { return counts; }
  std::vector<std::string> parameter_names() const { return NormalMeans{counts}.parameter_names(); }
  static double log_h(const Data& y, const Vector& theta) { return theta.dot(y); }
  static const Vector& statistics(const Data& y) { return y; }
  double cycle_cost() const { return cost; }
  /// Against the measure 1 / y!.
  KnownConstant known_constant(const Vector& /*centre*/) const {
    return {Vector::Zero(counts.size()), static_cast<double>(counts.size())};
  }
  void advance(Data& y, const Vector& theta, int cycles, Rng& rng) const {
    if (on_advance) on_advance(theta);
    const double kept = std::pow(0.5, cycles);
    for (Index i = 0; i < y.size(); ++i) {
      if (theta[i] > 15) throw RunawayError("too many");
      if (rng.uniform() > kept)
        y[i] = boost::random::poisson_distribution<int>{std::exp(theta[i])}(rng);
    }
  }
};

struct Quadrature {
  double log_mass = 0;
  double mean = 0;
  double sd = 0;
};

/// Of one count's log mean, under a normal(0, 3) prior.
inline Quadrature log_mean_posterior(double count) {
  constexpr double step = 0.002;
  double mass = 0, first = 0, second = 0;
  for (double theta = -20; theta < 8; theta += step) {
    const double weight = std::exp(theta * count - std::exp(theta) - theta * theta / 18);
    mass += weight;
    first += weight * theta;
    second += weight * theta * theta;
  }
  return {std::log(mass * step / std::sqrt(18 * std::numbers::pi)), first / mass,
          std::sqrt(second / mass - std::pow(first / mass, 2))};
}

/// To 4 of the reported standard errors, which hold the pool's own, and `allowance` sds.
inline void check_row(const ParameterSummary& row, double mean, double sd, double allowance = 0) {
  CAPTURE(row.name);
  CHECK_THAT(row.mean, WithinAbs(mean, 4 * row.mcse + allowance * sd));
  CHECK_THAT(row.sd,
             WithinRel(sd, 4 / std::sqrt(std::min(row.ess_bulk, row.ess_tail)) + allowance));
}

inline const MethodOptions by_pooling{.method = Method::pooled};

}  // namespace daavm::test
