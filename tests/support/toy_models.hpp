#pragma once

#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "daavm/core/model_calls.hpp"
#include "daavm/core/random.hpp"

// Models whose posteriors, memory and drift are known in closed form.

namespace daavm::test {

/// y is normal with mean theta and unit variance, written as h = exp(theta . y - y . y / 2). Under
/// a flat prior the posterior is normal about the data. One cycle leaves a correlation of `memory`.
struct NormalMeans {
  using Data = Vector;
  Data data;
  double memory = 0;
  /// Called with each theta that is simulated at. It may throw.
  std::function<void(const Vector&)> on_advance{};

  const Data& observed() const { return data; }
  std::vector<std::string> parameter_names() const {
    std::vector<std::string> names;
    for (Index i = 1; i <= data.size(); ++i) names.push_back("mu" + std::to_string(i));
    return names;
  }
  double log_h(const Data& y, const Vector& theta) const {
    return theta.dot(y) - y.squaredNorm() / 2;
  }
  void advance(Data& y, const Vector& theta, int cycles, Rng& rng) const {
    if (on_advance) on_advance(theta);
    const double kept = std::pow(memory, cycles);
    for (Index i = 0; i < y.size(); ++i) {
      y[i] = theta[i] + kept * (y[i] - theta[i]) +
             std::sqrt(1 - kept * kept) * detail::standard_normal(rng);
    }
  }
};

/// The same likelihood, seen only through an unbiased estimate whose logarithm has sd `noise`.
struct NoisyMeans {
  Vector data;
  double noise = 1;

  std::vector<std::string> parameter_names() const { return NormalMeans{data}.parameter_names(); }
  double log_h(const Vector& theta, Rng& rng) const {
    return -(theta - data).squaredNorm() / 2 + noise * detail::standard_normal(rng) -
           noise * noise / 2;
  }
};

inline Prior normal_prior(Index dimension, double sd) {
  return Prior{std::vector<Marginal>(static_cast<std::size_t>(dimension), Normal{0, sd})};
}

}  // namespace daavm::test
