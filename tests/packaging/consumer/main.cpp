// Fits a model whose posterior is known, and fails if the fit misses it.
#include <cmath>
#include <daavm/fit.hpp>
#include <iostream>
#include <string>
#include <vector>

/// 30 heads in 100 tosses of a coin with log-odds theta.
struct Coin {
  using Data = int;
  int heads = 30;

  [[nodiscard]] const Data& observed() const { return heads; }
  [[nodiscard]] std::vector<std::string> parameter_names() const { return {"theta"}; }
  [[nodiscard]] double log_h(const Data& y, const daavm::Vector& theta) const {
    return y * theta[0];
  }
  void advance(Data& y, const daavm::Vector& theta, int /*cycles*/, daavm::Rng& rng) const {
    const double chance = 1 / (1 + std::exp(-theta[0]));
    y = 0;
    for (int toss = 0; toss < 100; ++toss) y += rng.uniform() < chance ? 1 : 0;
  }
};

int main() {
  const daavm::Fit fit = daavm::fit(Coin{}, daavm::Prior{daavm::Uniform{-5, 5}});
  std::cout << daavm::summarize(fit);
  // The exact mean is digamma(30) - digamma(70). An ESS of 400 leaves an error of 0.011.
  return std::abs(fit.draws().mean() + 0.8569) < 4.5 * 0.011 ? 0 : 1;
}
