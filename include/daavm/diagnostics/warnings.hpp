#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <variant>
#include <vector>

#include "daavm/core/prior.hpp"
#include "daavm/diagnostics/summary.hpp"

// What a finished run should tell its user. docs/warnings.md gives the rules in words.

namespace daavm::detail {

inline constexpr double rhat_limit = 1.01;

/// Adds a warning that names the parameters for which `fails` holds, if there are any.
inline void warn_of(std::vector<Warning>& warnings, const std::vector<std::string>& names,
                    const std::function<bool(std::size_t)>& fails, const std::string& code,
                    const std::string& before, const std::string& after) {
  std::vector<std::string> failed;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (fails(i)) failed.push_back(names[i]);
  }
  if (!failed.empty()) warnings.push_back({code, before + join(failed) + after});
}

/// What the draws alone show, so it serves merged runs too.
inline std::vector<Warning> convergence_warnings(const Fit& fit,
                                                 const std::vector<ParameterSummary>& rows,
                                                 double wanted_ess) {
  std::vector<Warning> warnings;
  for (const ChainDraws& chain : fit.chains) {
    if (chain.draws.rows() >= 6 && (chain.draws.rowwise() - chain.draws.row(0)).isZero(0)) {
      warnings.push_back(
          {"stuck_chain", "chain " + std::to_string(chain.id) +
                              " never moved, so R-hat and ESS are not numbers. Try "
                              "the method avm, a longer warm-up or a tighter prior."});
    }
  }
  if (!warnings.empty()) return warnings;
  warn_of(
      warnings, fit.names, [&](std::size_t i) { return rows[i].rhat >= rhat_limit; },
      "chains_disagree", "R-hat is 1.01 or more for ",
      ". Run longer; if it stays high, the posterior may have several modes.");
  warn_of(
      warnings, fit.names,
      [&](std::size_t i) {
        return !(rows[i].ess_bulk >= wanted_ess && rows[i].ess_tail >= wanted_ess);
      },
      "low_ess", "the bulk or tail ESS is under " + to_text(wanted_ess) + " for ",
      ". Ask for more draws, or leave their number to the ESS target.");
  return warnings;
}

/// Whether the density is still high where the support ends.
inline bool presses_on_bound(const Matrix& draws, const Interval& range, double sd) {
  // A long tail on the far side inflates the sd, so the near quartile must agree.
  const auto presses = [&](double bound, double tail, double quartile) {
    return std::abs(quantile(draws, tail) - bound) <
           0.2 * std::min(sd, std::abs(quantile(draws, quartile) - bound));
  };
  return presses(range.low, 0.025, 0.25) || presses(range.high, 0.975, 0.75);
}

/// The posterior's sd over the prior's; on the log scale for a positive parameter.
inline double spread_ratio(const Prior& prior, Index i, const ParameterSummary& row) {
  const Interval& range = prior.support()[i];
  const double ratio = row.sd / prior.spread()[i];
  if (range.has_low() && range.has_high()) return ratio;
  return ratio * range.slope(prior.location()[i]) / range.slope(row.mean);
}

/// The share of the prior that lies beyond `value`, on its nearer side.
inline double prior_tail(const Marginal& marginal, double value) {
  constexpr int draws = 20'000;
  Rng rng;
  int below = 0;
  for (int i = 0; i < draws; ++i) {
    below += std::visit([&](const auto& law) { return law.draw(rng) < value ? 1 : 0; }, marginal);
  }
  return static_cast<double>(std::min(below, draws - below)) / draws;
}

inline std::vector<Warning> prior_warnings(const Fit& fit,
                                           const std::vector<ParameterSummary>& rows,
                                           const Prior& prior) {
  std::vector<Warning> warnings;
  const auto pressed = [&](std::size_t i) {
    return presses_on_bound(fit.by_chain(i), prior.support()[i], rows[i].sd);
  };
  warn_of(
      warnings, fit.names, pressed, "prior_bound", "the posterior presses on a bound for ",
      ". Widen the prior if you can; if the bound is the model's own, it may not suit the data.");
  if (prior.marginals().empty()) return warnings;
  warn_of(
      warnings, fit.names, [&](std::size_t i) { return spread_ratio(prior, i, rows[i]) > 0.5; },
      "prior_driven", "the data say little about ",
      ", so the prior drives the result. Choose that prior with care, or simplify the model.");
  const auto conflicts = [&](std::size_t i) {
    const Marginal& marginal = prior.marginals()[i];
    if (std::holds_alternative<Uniform>(marginal)) return false;
    const double tail = prior_tail(marginal, rows[i].mean);
    return tail < 0.0005 || (tail < 0.015 && spread_ratio(prior, i, rows[i]) > 0.05);
  };
  warn_of(warnings, fit.names, conflicts, "prior_conflict", "the data put ",
          " far out in the prior's tail. Check the units, and set a prior that suits these data.");
  return warnings;
}

inline std::vector<Warning> simulation_warnings(const Fit& fit) {
  std::vector<Warning> warnings;
  const InnerLength& inner = fit.inner;
  if (inner.advised > inner.cycles && std::max(inner.memory, inner.drift) > 0.1) {
    warnings.push_back(
        {"short_inner", "an inner length of " + std::to_string(inner.cycles) +
                            " leaves a memory of " + to_text(inner.memory, 2) + " and a drift of " +
                            to_text(inner.drift, 2) +
                            ", which distorts the posterior unseen by R-hat. Use at least " +
                            std::to_string(inner.advised) + "."});
  }
  if (const std::int64_t runaway = fit.counts().runaway; runaway > 0) {
    warnings.push_back(
        {"degenerate", std::to_string(runaway) +
                           " simulations grew without bound and were rejected: the "
                           "model is degenerate near its posterior. Change its terms "
                           "or tighten the prior."});
  }
  return warnings;
}

/// Warns if a screened chain gave under a quarter of the effective draws a simulation that plain
/// AVM gives on a Gaussian posterior. `ceiling` is the acceptance rate of a step of length zero.
inline std::vector<Warning> surrogate_warnings(const Fit& fit,
                                               const std::vector<ParameterSummary>& rows,
                                               double ceiling) {
  const StageCounts counts = fit.counts();
  const double simulations = static_cast<double>(fit.by_chain(0).size()) *
                             static_cast<double>(counts.second_stage()) /
                             static_cast<double>(counts.proposals());
  const double plain =
      std::min(0.1, 0.14 / static_cast<double>(rows.size())) * ceiling * simulations;
  const auto slow = [&](const ParameterSummary& row) { return !(row.ess_bulk >= plain / 4); };
  if (plain < 50 || !std::ranges::any_of(rows, slow)) return {};
  return {
      {"poor_surrogate",
       "the surrogate screens badly: the chains move far less for each simulation than plain "
       "AVM should. That costs time, not correctness. Try the method avm, or another surrogate."}};
}

}  // namespace daavm::detail
