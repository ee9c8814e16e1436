#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "daavm/pooled/free_draws.hpp"
#include "daavm/pooled/planner.hpp"
#include "daavm/pooled/reweighting.hpp"
#include "daavm/pooled/run.hpp"
#include "daavm/pooled/stein_check.hpp"
#include "daavm/sampler/chain_runner.hpp"

namespace daavm::detail {

class PooledRun {
 public:
  using Way = PoolJournal::Way;

  /// The arguments must outlive the run.
  PooledRun(const PooledProblem& problem, const RunOptions& options, const RunIdentity& identity)
      : problem_(problem),
        prior_(*problem.prior),
        options_(options),
        setup_(setup_options(options)),
        store_(options, identity),
        planner_(problem.source, prior_, problem.plan_by, options) {}

  Fit finish(bool is_asked_for) {
    Plan plan = store_.plan([&] { return planner_.first_plan(is_asked_for); });
    if (plan.pool.way != Way::none) {
      plan.pool.entries.clear();
      if (std::optional<Fit> fit = attempt(plan)) return std::move(*fit);
      plan = screened_plan(plan);
      store_.replace_plan(plan);
    }
    const SamplerView sampler = problem_.screened(plan);
    return ChainRunner{sampler, plan, options_, store_}.finish();
  }

 private:
  /// The fit, if pooling gives one that passes its checks. Otherwise `failure_` says why not.
  std::optional<Fit> attempt(const Plan& plan) {
    const bool reweights = plan.pool.way == Way::reweighting;
    outcome_.way = reweights ? "reweighting" : "langevin";
    try {
      std::optional<Fit> fit = reweights ? by_reweighting(plan) : by_langevin(plan);
      if (!fit || !passes_checks(*fit, planner_.source(plan))) return std::nullopt;
      fit->pooling = outcome_;
      fit->simulations = plan.simulations + simulations_;
      fit->seconds = store_.seconds();
      return fit;
    } catch (const RunawayError&) {
      failure_ = "one of its simulations grew without bound";
      return std::nullopt;
    }
  }

  std::optional<Fit> by_reweighting(Plan plan) {
    failure_ = "its weights stayed too thin";
    const Features* const features = planner_.features(plan);
    if (features == nullptr) return std::nullopt;
    const SettledSource& source = planner_.source(plan);
    Reweighting reweighting{source, *features, prior_, plan, options_, store_};
    const std::optional<Reweighted> found = reweighting.grow();
    simulations_ += features->simulations + reweighting.simulations();
    if (!found) return std::nullopt;
    failure_ = "the posterior reaches the edge of where its records hold";
    if (reaches_edge(*found)) return std::nullopt;
    pool_draws_ = found->draws;
    // Chains that sampled a smaller pool start again, which costs no simulation.
    if (std::exchange(store_.journal().entries_behind_chains, reweighting.entries_used()) !=
        reweighting.entries_used()) {
      store_.take_chains();
    }
    outcome_.ess.assign(found->worth.data(), found->worth.data() + found->worth.size());
    plan.approximation = found->shape;
    plan.pilot_draws = transposed(found->draws);
    return run_chains(pool_walkers(*found->posterior, source), plan);
  }

  /// Whether over one draw in 200 would leave the features' range, if it lay a tenth further out.
  [[nodiscard]] bool reaches_edge(const Reweighted& found) const {
    constexpr double further = 0.1;
    constexpr Index one_in = 200;
    const Features& features = found.posterior->pool.features();
    const Coordinates& coordinates = prior_.support();
    const Vector centre = coordinates.to_free(found.shape.centre());
    Index outside = 0;
    for (Index i = 0; i < found.draws.cols(); ++i) {
      const Vector free = coordinates.to_free(column_of(found.draws, i));
      const Vector moved = plus_scaled(free, further, plus_scaled(free, -1, centre));
      outside += features.weights(coordinates.from_free(moved)).allFinite() ? 0 : 1;
    }
    return outside * one_in > found.draws.cols();
  }

  Fit by_langevin(const Plan& plan) {
    const SettledSource& source = planner_.source(plan);
    const auto steps = LangevinSteps::from(store_.journal().entries.at(0), source.coupled);
    Fit fit = run_chains(langevin_walkers(source, prior_, steps), plan, steps.thin());
    const std::int64_t lengths = fit.iterations() * steps.spacing / plan.inner.cycles;
    simulations_ += lengths + lengths / LangevinChain::lengths_a_block;
    return fit;
  }

  Fit run_chains(const WalkerFactory& walkers, Plan plan, int least_thin = 1) {
    SamplerView sampler = problem_.screened(plan);
    sampler.start_walker = walkers;
    sampler.method = "pooled";
    sampler.screens = sampler.simulates = false;
    sampler.pooling = outcome_;
    RunOptions options = options_;
    options.thin = std::max(options.thin, least_thin);
    options.algorithm = Algorithm::exchange;
    options.proposal = ProposalKind::shaped;
    return ChainRunner{sampler, plan, options, store_}.finish();
  }

  bool passes_checks(Fit fit, const SettledSource& source) {
    // The check sees an error of a third of an sd, and less when more draws are asked for.
    constexpr double fewest_fresh = 300, most_fresh = 5000, draws_a_fresh = 4;
    // A short run's draws would say little of the pool behind them.
    if (fit.by_chain(0).size() < pool_draws_.cols())
      fit.chains = {{.draws = transposed(pool_draws_)}};
    const Matrix free = free_draws(fit);
    const auto warns_of = [&](const char* code) {
      return std::ranges::find(fit.warnings, code, &Warning::code) != fit.warnings.end();
    };
    failure_ = "its chains did not converge";
    if (warns_of("stuck_chain") || (warns_of("iteration_cap") && !options_.max_iterations))
      return false;
    learnt_ = leading_marginal(shape_of_draws(fit), source.coupled);
    failure_ = "the model is degenerate";
    if (warns_of("degenerate")) return false;

    double ess = infinity;
    for (Index i = 0; i < source.coupled; ++i) {
      const double own = std::fmax(ess_mean(fit.by_chain(i)), 1);
      ess = std::min(ess, outcome_.ess.empty() ? own : 1 / (1 / own + 1 / outcome_.ess[i]));
    }
    outcome_.fresh_simulations =
        std::llround(std::clamp(options_.ess / draws_a_fresh, fewest_fresh, most_fresh));
    simulations_ += outcome_.fresh_simulations;
    outcome_.discrepancy = stein_discrepancy(free, *learnt_, ess, source, prior_, fit.inner.cycles,
                                             outcome_.fresh_simulations, setup_);
    failure_ = "fresh simulations disagree with it by " + to_text(outcome_.discrepancy, 2) +
               " standard errors";
    outcome_.passed = outcome_.discrepancy < most_discrepancy;
    return outcome_.passed;
  }

  Plan screened_plan(const Plan& pooled) {
    Plan plan = planner_.screened_plan(learnt_);
    plan.simulations += pooled.simulations + simulations_;
    outcome_.ess.clear();
    plan.pool.abandoned = outcome_;
    plan.warnings.push_back(
        {"pool_abandoned", "the pooled posterior was set aside, because " + failure_ +
                               ". These draws are by delayed acceptance, and do not rest on it. "
                               "The method gaussian goes there at once."});
    return plan;
  }

  const PooledProblem& problem_;
  const Prior& prior_;
  const RunOptions& options_;
  SetupOptions setup_;
  RunStore store_;
  PoolPlanner planner_;
  std::optional<Gaussian> learnt_;  ///< Of the coupled parameters.
  Matrix pool_draws_;               ///< Those by which the pool was judged, a column each.
  Pooling outcome_;
  std::string failure_;
  std::int64_t simulations_ = 0;  ///< Since the set-up.
};

DAAVM_INLINE Fit run_pooled(const PooledProblem& problem, const RunOptions& options,
                            const RunIdentity& identity, bool is_asked_for) {
  return PooledRun{problem, options, identity}.finish(is_asked_for);
}

}  // namespace daavm::detail
