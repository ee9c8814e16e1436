// Conway-Maxwell-Poisson counts: a model of your own, fitted with no tuning and checked by
// summation. P(y) is proportional to lambda^y / (y!)^nu, and the normalising sum has no closed
// form.

#include <algorithm>
#include <cmath>
#include <daavm/fit.hpp>
#include <iostream>
#include <string>
#include <vector>

struct Counts {
  using Data = std::vector<int>;
  Data data;

  const Data& observed() const { return data; }
  std::vector<std::string> parameter_names() const { return {"log_lambda", "nu"}; }

  double log_h(const Data& y, const daavm::Vector& theta) const {
    double sum = 0;
    for (const int count : y) {
      for (int k = 1; k <= count; ++k) sum += theta[0] - theta[1] * std::log(k);
    }
    return sum;
  }

  // In one cycle each count tries a Metropolis step of one, up or down.
  void advance(Data& y, const daavm::Vector& theta, int cycles, daavm::Rng& rng) const {
    for (int cycle = 0; cycle < cycles; ++cycle) {
      for (int& count : y) {
        const int step = rng.uniform() < 0.5 ? 1 : -1;
        if (count + step < 0) continue;
        const double log_rise = theta[0] - theta[1] * std::log(std::max(count, count + step));
        if (std::log(rng.uniform()) < step * log_rise) count += step;
      }
    }
  }
};

// The posterior mean on a grid, with the normalising sum cut off where its terms have vanished.
daavm::Vector mean_by_summation(const Counts& model, const daavm::Prior& prior) {
  const auto size = static_cast<double>(model.data.size());
  daavm::Vector total = daavm::Vector::Zero(2);
  double mass = 0;
  for (int i = 0; i < 200; ++i) {
    for (int j = 0; j < 100; ++j) {
      const daavm::Vector theta{{-1 + 0.025 * (i + 0.5), 0.02 * (j + 0.5)}};
      double term = 1;
      double z = 1;
      for (int k = 1; k < 100; ++k) z += term *= std::exp(theta[0]) / std::pow(k, theta[1]);
      const double weight =
          std::exp(prior.log_density(theta) + model.log_h(model.data, theta) - size * std::log(z));
      total += weight * theta;
      mass += weight;
    }
  }
  return total / mass;
}

int main() {
  // Sixty counts simulated at log_lambda = 1 and nu = 1.2.
  Counts model{Counts::Data(60)};
  daavm::Rng rng{7};
  model.advance(model.data, daavm::Vector{{1.0, 1.2}}, 500, rng);

  const daavm::Prior prior{daavm::Normal{0, 3}, daavm::Uniform{0, 2}};
  const daavm::Summary summary = daavm::summarize(daavm::fit(model, prior));
  std::cout << summary;

  const daavm::Vector exact = mean_by_summation(model, prior);
  std::cout << "\nMeans by summation: " << exact.transpose() << '\n';
  for (int i = 0; i < 2; ++i) {
    const daavm::ParameterSummary& fitted = summary.parameters[i];
    if (std::abs(fitted.mean - exact[i]) > 4 * fitted.mcse) return 1;
  }
  return 0;
}
