#pragma once

#include <algorithm>
#include <boost/random/gamma_distribution.hpp>
#include <cmath>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/core/hash.hpp"
#include "daavm/models/sir/count_checks.hpp"
#include "daavm/models/sir/sir.hpp"
#include "daavm/models/sir/transition.hpp"

namespace daavm {

DAAVM_INLINE Sir::Sir(CaseSeries cases, const SirOptions& options)
    : cases_(std::move(cases)), options_(options) {
  detail::validate(options_);
  check_counts();
  for (Index t = 0; t < times(); ++t) last_counted_ = cases_.counts[t] ? t : last_counted_;
  for (Warning& notice : detail::count_notices(cases_, options_.reports))
    cases_.notices.push_back(std::move(notice));
}

DAAVM_INLINE std::vector<std::string> Sir::parameter_names() const {
  if (is_overdispersed()) return {"beta", "gamma", "rho", "k"};
  return {"beta", "gamma", "rho"};
}

DAAVM_INLINE Coordinates Sir::support() const {
  std::vector<Interval> ranges(is_overdispersed() ? 4 : 3, Interval{.low = 0});
  if (options_.noise == SirNoise::binomial) ranges[rho].high = 1;
  return Coordinates{ranges};
}

DAAVM_INLINE Prior Sir::default_prior() const {
  std::vector<Marginal> marginals{LogNormal{std::log(2.0), 1}, LogNormal{0, 1}, Beta{2, 2}};
  if (is_overdispersed()) marginals.emplace_back(LogNormal{2, 2});
  return Prior{marginals};
}

DAAVM_INLINE Fingerprint Sir::fingerprint() const {
  detail::Hash data;
  for (const auto& count : cases_.counts) data.add(count.value_or(-1));
  detail::Hash settings;
  settings.add(options_.population).add(options_.infected).add(options_.susceptible);
  settings.add(static_cast<int>(options_.step)).add(options_.substeps);
  settings.add(static_cast<int>(options_.reports)).add(static_cast<int>(options_.noise));
  for (Index t = 0; t < times(); ++t) {
    if (carries_over(t)) settings.add(t);
  }
  return {data.value(), settings.value()};
}

DAAVM_INLINE void Sir::start(Particles& x, const Particles& theta, Variates& /*draw*/) const {
  const Coordinates ranges = support();
  for (Index j = 0; j < ranges.dimension(); ++j) {
    const auto values = theta.col(j);
    if (!(values >= 0 && values <= ranges[j].high && values.isFinite()).all() ||
        (j == k && (values == 0).any())) {
      throw InputError(parameter_names()[j] + " must be " +
                       (ranges[j].has_high() ? "from 0 to 1"
                        : j == k             ? "positive and finite"
                                             : "finite, and 0 or more"));
    }
  }
  x.col(susceptible).setConstant(static_cast<double>(detail::initial_susceptible(options_)));
  x.col(infected).setConstant(static_cast<double>(options_.infected));
}

DAAVM_INLINE void Sir::step(Particles& x, Index t, const Particles& theta, Variates& draw) const {
  for (Index first = 0; first < x.rows(); first += detail::SirBlock::most_rows) {
    detail::sir_transition(
        {.rows = std::min(detail::SirBlock::most_rows, x.rows() - first),
         .susceptible = &x(first, susceptible),
         .infected = &x(first, infected),
         .infections = reported() == infections ? &x(first, infections) : nullptr,
         .beta = &theta(first, beta),
         .gamma = &theta(first, gamma),
         .carries_over = carries_over(t)},
        options_, draw);
  }
}

DAAVM_INLINE void Sir::weigh(const Particles& x, Index t, const Particles& theta,
                             Weights& weights) const {
  if (!cases_.counts[t]) return;
  const auto count = static_cast<double>(*cases_.counts[t]);
  const auto people = x.col(reported());
  if (options_.noise == SirNoise::binomial) {
    weights.observe_binomial(count, people, theta.col(rho));
  } else if (options_.noise == SirNoise::poisson) {
    weights.observe_poisson(count, theta.col(rho) * people);
  } else {
    weights.observe_negative_binomial(count, theta.col(rho) * people, theta.col(k));
  }
}

DAAVM_INLINE Field Sir::report(const FieldView& people, const Vector& theta, Variates& draw) const {
  if (options_.noise == SirNoise::binomial) {
    return draw.binomial(people, Field::Constant(people.size(), theta[rho]));
  }
  Field mean = theta[rho] * people;
  if (is_overdispersed()) {
    boost::random::gamma_distribution<double> mixing{theta[k]};
    for (double& value : mean) value *= mixing(draw.rng()) / theta[k];
  }
  return draw.poisson(mean);
}

DAAVM_INLINE std::string Sir::explain_zero(Index t) const {
  return "no simulated epidemic can produce " + count_text(t) + advice();
}

DAAVM_INLINE std::string Sir::count_text(Index t) const {
  const auto at = static_cast<std::size_t>(t);
  return "the count " + std::to_string(cases_.counts[at].value_or(0)) + " at time " +
         cases_.time(at) + (at < cases_.places.size() ? " (" + cases_.places[at] + ")" : "");
}

DAAVM_INLINE std::string Sir::advice() const {
  return std::string(is_overdispersed() ? ";" : "; try option `noise` negbin, or") +
         " check option `population`, option `infected` and option `susceptible`";
}

DAAVM_INLINE void Sir::check_counts() const {
  if (times() < 1 || times() > detail::max_case_times) {
    throw InputError("a case series must have from 1 to 1e6 times");
  }
  const std::int64_t at_risk = detail::initial_susceptible(options_);
  std::int64_t room = reported() == infections ? at_risk : at_risk + options_.infected;
  for (Index t = 0; t < times(); ++t) {
    const std::int64_t count = cases_.counts[t].value_or(0);
    if (count < 0 || count > 1'000'000'000'000) {
      throw InputError(count_text(t) + " must lie between 0 and 1e12");
    }
    if (options_.noise == SirNoise::binomial && count > room) {
      throw InputError(count_text(t) + " is more than the " + std::to_string(room) +
                       " people who can be infected then" + advice());
    }
    if (reported() == infections) room -= count;
  }
}

}  // namespace daavm
