// A state-space model of your own: SEIR, where the exposed are not yet infectious.

#include <cmath>
#include <iostream>
#include <string>
#include <vector>

#include "daavm/fit.hpp"
#include "daavm/models/state_space.hpp"

using daavm::Field;
using daavm::Index;
using daavm::Particles;

// Each member works on all the particles at once: a row a particle, a column a field.
struct Seir {
  enum : Index { susceptible, exposed, infectious, onsets };  // The columns of x.
  enum : Index { beta, sigma, rho };                          // The columns of theta.
  static constexpr double population = 5000;
  static constexpr double recovery_rate = 0.3;

  std::vector<int> cases;  // The onsets reported each day.

  static std::vector<std::string> parameter_names() { return {"beta", "sigma", "rho"}; }
  static Index fields() { return 4; }
  [[nodiscard]] Index times() const { return std::ssize(cases); }

  static void start(Particles& x, const Particles& /*theta*/, daavm::Variates& /*draw*/) {
    x.col(susceptible) = population - 10;
    x.col(infectious) = 10;
  }

  static void step(Particles& x, Index /*t*/, const Particles& theta, daavm::Variates& draw) {
    const auto leaving = [&](Index compartment, const Field& rate) {
      return draw.binomial(x.col(compartment), 1 - (-rate).exp());
    };
    const Field infections = leaving(susceptible, theta.col(beta) * x.col(infectious) / population);
    const Field recoveries = leaving(infectious, Field::Constant(x.rows(), recovery_rate));
    x.col(onsets) = leaving(exposed, theta.col(sigma));
    x.col(susceptible) -= infections;
    x.col(exposed) += infections - x.col(onsets);
    x.col(infectious) += x.col(onsets) - recoveries;
  }

  void weigh(const Particles& x, Index t, const Particles& theta, daavm::Weights& weights) const {
    weights.observe_poisson(cases[t], theta.col(rho) * x.col(onsets));
  }
};

// An outbreak of `days` days, simulated with one particle.
Seir simulate(const Particles& theta, Index days) {
  daavm::Rng rng{1};
  daavm::Variates draw{rng};
  Particles x = Particles::Zero(1, Seir::fields());
  Seir::start(x, theta, draw);
  Seir outbreak;
  for (Index t = 0; t < days; ++t) {
    Seir::step(x, t, theta, draw);
    const Field reported = draw.poisson(theta.col(Seir::rho) * x.col(Seir::onsets));
    outbreak.cases.push_back(static_cast<int>(reported[0]));
  }
  return outbreak;
}

int main() {
  const Particles truth{{0.9, 0.4, 0.5}};
  const daavm::ParticleFilter model{simulate(truth, 50)};
  // Counts alone hardly tell a long latent period from a low contact rate, so the prior must.
  const daavm::Prior prior{daavm::LogNormal{0, 1}, daavm::LogNormal{-1, 0.1}, daavm::Beta{2, 2}};
  const daavm::Summary summary = daavm::summarize(daavm::fit(model, prior));
  std::cout << "Simulated at " << truth << "\n\n" << summary;
  for (Index j = 0; const daavm::ParameterSummary& row : summary.parameters) {
    if (std::abs(row.mean - truth(j++)) > 4 * row.sd) return 1;
  }
  return 0;
}
