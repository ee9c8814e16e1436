#pragma once

#include <string>
#include <vector>

#include "daavm/core/prior.hpp"
#include "daavm/models/sir/case_series.hpp"
#include "daavm/models/sir/options.hpp"
#include "daavm/models/state_space/process.hpp"

namespace daavm {

/// The stochastic SIR epidemic behind a series of case counts. `ParticleFilter{sir}` is the model.
class Sir {
 public:
  /// The columns of the state. `infections`, those that a count would cover, is only for incidence.
  enum Compartment : Index { susceptible, infected, infections };
  /// The order of theta. `k` is only for negative binomial noise.
  enum Parameter : Index { beta, gamma, rho, k };

  Sir(CaseSeries cases, const SirOptions& options);

  [[nodiscard]] const CaseSeries& cases() const { return cases_; }
  [[nodiscard]] const SirOptions& options() const { return options_; }
  [[nodiscard]] Index times() const { return std::ssize(cases_.counts); }
  [[nodiscard]] Index fields() const { return reported() + 1; }
  /// The compartment that the counts are reports of.
  [[nodiscard]] Compartment reported() const {
    return options_.reports == SirReports::incidence ? infections : infected;
  }

  [[nodiscard]] std::vector<std::string> parameter_names() const;

  /// Only binomial noise needs rho below 1.
  [[nodiscard]] Coordinates support() const;

  /// The paper's priors, and a weak one for k.
  [[nodiscard]] Prior default_prior() const;

  [[nodiscard]] Fingerprint fingerprint() const;

  void start(Particles& x, const Particles& theta, Variates& /*draw*/) const;

  void step(Particles& x, Index /*t*/, const Particles& theta, Variates& draw) const;

  void weigh(const Particles& x, Index t, const Particles& theta, Weights& weights) const;

  /// A random report of each number of people.
  [[nodiscard]] Field report(const FieldView& people, const Vector& theta, Variates& draw) const;

  [[nodiscard]] std::string explain_zero(Index t) const;

 private:
  [[nodiscard]] bool is_overdispersed() const { return options_.noise == SirNoise::negbin; }

  /// Whether the infections before time `t` are still to be reported.
  [[nodiscard]] bool carries_over(Index t) const {
    return cases_.spans && reported() == infections && t > 0 && t <= last_counted_ &&
           !cases_.counts[t - 1];
  }

  [[nodiscard]] std::string count_text(Index t) const;

  [[nodiscard]] std::string advice() const;

  void check_counts() const;

  CaseSeries cases_;
  SirOptions options_;
  Index last_counted_ = -1;
};

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/sir/sir.ipp"
#endif
