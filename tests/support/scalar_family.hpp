#pragma once

#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "daavm/core/linalg.hpp"
#include "daavm/core/random.hpp"
#include "support/scalar.hpp"

namespace daavm::test {

/// log h = theta y, with whatever inner sampler a test needs.
struct ScalarFamily {
  using Data = double;
  Data data = 0;
  std::function<double(double y, double theta, Rng& rng)> cycle;

  const Data& observed() const { return data; }
  static std::vector<std::string> parameter_names() { return {"theta"}; }
  static double log_h(Data y, const Vector& theta) { return theta[0] * y; }
  void advance(Data& y, const Vector& theta, int cycles, Rng& rng) const {
    for (int i = 0; i < cycles; ++i) y = cycle(y, theta[0], rng);
  }
};

/// One step of a chain that settles at normal(theta, 1).
inline double autoregress(double y, double theta, double memory, Rng& rng) {
  return theta + memory * (y - theta) +
         std::sqrt(1 - memory * memory) * detail::standard_normal(rng);
}

}  // namespace daavm::test
