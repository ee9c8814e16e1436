#pragma once

#include <cmath>
#include <cstdint>
#include <numeric>
#include <string>
#include <vector>

#include "daavm/fit.hpp"

namespace released {

/// A user's model with no fingerprint(): tosses of a coin whose log odds are theta.
/// stored/format-1/own-model holds a run of it, so its arithmetic must stay as it is.
struct Coins {
  using Data = std::vector<int>;
  Data tosses;

  static double heads(const Data& y) { return std::accumulate(y.begin(), y.end(), 0.0); }

  const Data& observed() const { return tosses; }
  static std::vector<std::string> parameter_names() { return {"odds"}; }
  static double log_h(const Data& y, const daavm::Vector& theta) { return theta[0] * heads(y); }
  static void advance(Data& y, const daavm::Vector& theta, int /*cycles*/, daavm::Rng& rng) {
    const double chance = 1 / (1 + std::exp(-theta[0]));
    for (int& toss : y) toss = rng.uniform() < chance ? 1 : 0;
  }

  auto pseudo_likelihood() const {
    return [y = tosses](const daavm::Vector& theta) {
      return log_h(y, theta) - static_cast<double>(y.size()) * std::log1p(std::exp(theta[0]));
    };
  }
  std::int64_t data_size() const { return std::ssize(tosses); }
  std::vector<Coins> subsets(int count) const {
    std::vector<Coins> parts(count);
    for (std::size_t i = 0; i < tosses.size(); ++i) parts[i % count].tosses.push_back(tosses[i]);
    return parts;
  }
};

/// 30 heads in 40 tosses.
inline Coins coins() {
  Coins model{Coins::Data(30, 1)};
  model.tosses.resize(40, 0);
  return model;
}

}  // namespace released
