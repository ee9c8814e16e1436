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

/// Each unseen z is normal with mean theta and unit variance, and is seen through normal noise of
/// sd `blur`. The data are all the z, then all the readings.
struct BlurredMeans {
  using Data = Vector;
  Data data;
  Vector blur;
  std::function<void()> on_advance{};

  const Data& observed() const { return data; }
  std::vector<std::string> parameter_names() const { return NormalMeans{blur}.parameter_names(); }
  /// The readings' own factor is free of theta, and so is left out.
  double log_h(const Data& y, const Vector& theta) const { return theta.dot(y.head(blur.size())); }
  void advance(Data& y, const Vector& theta, int /*cycles*/, Rng& rng) const {
    if (on_advance) on_advance();
    for (Index i = 0; i < blur.size(); ++i) {
      y[i] = theta[i] + detail::standard_normal(rng);
      y[blur.size() + i] = y[i] + blur[i] * detail::standard_normal(rng);
    }
  }
  /// One cycle leaves a correlation of a half, so a completion has a memory worth saving.
  void advance_unseen(Data& y, const Vector& theta, int cycles, Rng& rng) const {
    const double kept = std::pow(0.5, cycles);
    for (Index i = 0; i < blur.size(); ++i) {
      const double precision = 1 / (blur[i] * blur[i]);
      const double mean = (theta[i] + precision * y[blur.size() + i]) / (1 + precision);
      const double sd = std::sqrt((1 - kept * kept) / (1 + precision));
      y[i] = mean + kept * (y[i] - mean) + sd * detail::standard_normal(rng);
    }
  }

  /// Parameter i's, under a centred normal prior.
  Normal posterior(Index i, double prior_sd) const {
    const double precision = 1 / (1 + blur[i] * blur[i]);
    const double total = precision + 1 / (prior_sd * prior_sd);
    return {precision * data[blur.size() + i] / total, 1 / std::sqrt(total)};
  }
};

inline Prior normal_prior(Index dimension, double sd) {
  return Prior{std::vector<Marginal>(static_cast<std::size_t>(dimension), Normal{0, sd})};
}

}  // namespace daavm::test
