#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "daavm/diagnostics/warnings.hpp"
#include "daavm/sampler/mixing_pace.hpp"
#include "daavm/sampler/run_store.hpp"
#include "daavm/sampler/sampler_view.hpp"
#include "daavm/sampler/slow_run.hpp"
#include "daavm/sampler/surrogate_walk.hpp"

namespace daavm::detail {

/// How a run's chains move before warm-up tunes them.
inline Tuning initial_tuning(const SamplerView& sampler, const Plan& plan,
                             const RunOptions& options) {
  if (sampler.approximate) return {Proposal{plan.approximation, options.proposal}};
  ProposalKind kind = options.proposal;
  if (kind == ProposalKind::automatic && !sampler.screens) kind = ProposalKind::random_walk;
  Tuning tuning{Proposal{plan.approximation, kind}, std::max(1, plan.inner.cycles)};
  if (sampler.shape && kind == ProposalKind::shaped) tuning.proposal.shape = *sampler.shape;
  if (options.algorithm == Algorithm::moller) {
    if (sampler.is_latent) {
      throw InputError(
          "Møller's algorithm needs auxiliary data, which a latent model does not draw");
    }
    tuning.reference = plan.approximation.centre();
  }
  return tuning;
}

/// The acceptance rate of a step of length zero.
inline double ceiling_of(const SamplerView& sampler, const Plan& plan, const Tuning& tuning) {
  if (sampler.approximate) return 1;
  // Møller's log ratio has a variance near the squared distance from the reference.
  const bool is_moller = tuning.reference && sampler.simulates;
  return acceptance_ceiling(is_moller ? std::sqrt(sampler.prior->dimension()) : plan.noise);
}

/// Adds what the model's own check finds, less the codes that the fit has already.
inline void add_model_warnings(Fit& fit, const SamplerView& sampler, const SetupOptions& options) {
  if (!sampler.check) return;
  for (Warning& warning : sampler.check(fit.draws(), fit.inner.cycles, options)) {
    if (std::ranges::find(fit.warnings, warning.code, &Warning::code) == fit.warnings.end()) {
      fit.warnings.push_back(std::move(warning));
    }
  }
}

/// Runs chains to their length or their ESS target, saving and reporting as it goes.
class ChainRunner {
 public:
  /// The arguments must outlive the run.
  ChainRunner(const SamplerView& sampler, const Plan& plan, const RunOptions& options,
              RunStore& store)
      : sampler_(sampler),
        plan_(plan),
        options_(options),
        store_(store),
        tuning_(initial_tuning(sampler, plan, options)),
        ceiling_(ceiling_of(sampler, plan, tuning_)),
        dimension_(std::ssize(sampler.names)),
        schedule_{options.warmup.value_or(100 + 10 * dimension_), options.thin,
                  AcceptanceTargets::of(dimension_, sampler.screens, ceiling_)},
        chains_(static_cast<std::size_t>(options.chains)) {}

  Fit finish() {
    start_chains();
    const std::int64_t draws =
        options_.draws ? extend_to(*options_.draws) : extend_until_converged();
    store_.save(chains_);
    Fit fit = collect(draws);
    add_warnings(fit, summaries(draws));
    describe_surrogate(fit);
    add_model_warnings(fit, sampler_, setup_options(options_));
    fit.seconds = store_.seconds();
    return fit;
  }

 private:
  void start_chains() {
    std::vector<SavedChain> saved = store_.take_chains();
    parallel_for(options_.chains, options_.threads, [&](std::ptrdiff_t item) {
      Chain& chain = chains_[static_cast<std::size_t>(item)];
      chain.id = options_.first_chain + static_cast<int>(item);
      chain.rng = Rng{options_.seed}.stream("chain", chain.id);
      const auto row =
          static_cast<Index>(chain.rng.uniform() * static_cast<double>(plan_.pilot_draws.rows()));
      chain.walker =
          sampler_.start_walker(plan_.pilot_draws.row(row).transpose(), tuning_, chain.rng);
      if (!sampler_.approximate)
        chain.walker.state->proposer.jump_between(plan_.modes, sampler_.prior->support());
      if (sampler_.has_unseen_data && !chain.walker.completion &&
          !options_.checkpoint.folder.empty()) {
        throw InputError("to save a run, this model needs unseen_values and restore_unseen");
      }
      if (saved.empty()) return;
      SavedChain& own = saved[static_cast<std::size_t>(item)];
      static_cast<ChainRecord&>(chain) = std::move(own.record);
      if (own.position.seeds.size() != chain.walker.state->current.seeds.size())
        throw InputError("the checkpoint's seeds do not fit this model");
      chain.walker.state->current = own.position;
      ProposalState& proposal = chain.walker.state->proposer.state();
      if (own.proposal.momentum.size() != proposal.momentum.size())
        throw InputError("the checkpoint's proposal has another size");
      proposal = own.proposal;
      if (chain.walker.restore_completion) chain.walker.restore_completion(own.completion);
    });
  }

  std::int64_t extend_to(std::int64_t draws) {
    advance_all(chains_, schedule_, draws, options_.threads, [&] { on_pause(); });
    return draws;
  }

  /// Tests at lengths that are fixed in advance, and a resumed run takes the tests again. So the
  /// seed fixes where a run ends, and a larger target never ends it sooner.
  std::int64_t extend_until_converged() {
    constexpr int tests_per_doubling = 8;
    const double default_cap =
        400 * static_cast<double>(dimension_) * std::max(options_.ess, 400.0) / options_.chains;
    const std::int64_t cap = std::max<std::int64_t>(
        1,
        options_.max_iterations.value_or(static_cast<std::int64_t>(default_cap)) / options_.thin);
    double ess_per_draw = 0;
    for (int test = 0;; ++test) {
      const double length = 100 * std::exp2(static_cast<double>(test) / tests_per_doubling);
      const std::int64_t draws = std::min<std::int64_t>(std::llround(length), cap);
      // A test can cost more than the draws, so those with no chance are left out.
      const bool is_doubling = test % tests_per_doubling == 0;
      if (!is_doubling && draws < cap && 1.2 * ess_per_draw * length < options_.ess) continue;
      if (has_converged(extend_to(draws))) return draws;
      if (is_doubling) ess_per_draw = ess_ / length;
      const bool is_hopeless =
          !options_.max_iterations && draws > cap / 8 && ess_ < options_.ess / 40;
      if (draws == cap || is_hopeless) {
        stopped_short_ = true;
        return draws;
      }
    }
  }

  /// The worst parameter's ESS for its mean, which is cheap; 0 if a chain has not moved.
  void measure_rough_ess(std::int64_t draws) {
    Vector each(dimension_);
    parallel_for(dimension_, options_.threads,
                 [&](std::ptrdiff_t i) { each[i] = ess_mean(parameter_draws(chains_, i, draws)); });
    ess_ = each.hasNaN() ? 0 : each.minCoeff();
    ess_draws_ = draws;
  }

  const std::vector<ParameterSummary>& summaries(std::int64_t draws) {
    if (summary_draws_ == draws) return summaries_;
    summaries_.resize(sampler_.names.size());
    parallel_for(dimension_, options_.threads, [&](std::ptrdiff_t i) {
      const auto at = static_cast<std::size_t>(i);
      summaries_[at] = summarize(sampler_.names[at], parameter_draws(chains_, i, draws));
      if (sampler_.pooling && !sampler_.pooling->ess.empty()) {
        summaries_[at] = with_pool_error(summaries_[at], sampler_.pooling->ess[at]);
      }
    });
    summary_draws_ = draws;
    return summaries_;
  }

  bool has_converged(std::int64_t draws) {
    measure_rough_ess(draws);
    if (ess_ < 0.9 * options_.ess) return false;
    return std::ranges::all_of(summaries(draws), [&](const ParameterSummary& row) {
      return row.ess_bulk >= options_.ess && row.ess_tail >= options_.ess && row.rhat < rhat_limit;
    });
  }

  void on_pause() {
    if (store_.is_due()) save();
    if (!options_.on_progress) return;
    try {
      Progress now = progress();
      if (watch_.is_due(now.phase == Phase::sampling ? now.fraction : 0)) {
        const double draws_per_ess =
            now.ess > 0 ? static_cast<double>(now.draws * options_.chains * options_.thin) / now.ess
                        : 0;
        now.warning = watch_.speak(chains_, {plan_.inner.cycles, draws_per_ess,
                                             ridge_text(plan_.approximation, sampler_.names)});
      }
      options_.on_progress(now);
    } catch (...) {
      save();
      throw;
    }
  }

  void save() {
    store_.save(chains_, [&] {
      if (options_.checkpoint.on_save) options_.checkpoint.on_save(collect(kept_by_all(chains_)));
    });
  }

  Progress progress() {
    const std::int64_t kept = kept_by_all(chains_);
    if (kept == 0) {
      std::int64_t done = schedule_.warmup;
      for (const Chain& chain : chains_) done = std::min(done, chain.warmup_counts.proposals());
      return {Phase::warmup, static_cast<double>(done) / static_cast<double>(schedule_.warmup + 1)};
    }
    if (options_.draws && kept > 2 * ess_draws_) measure_rough_ess(kept);
    const double ess = ess_ * static_cast<double>(kept) /
                       static_cast<double>(std::max<std::int64_t>(ess_draws_, 1));
    const double fraction = options_.draws
                                ? static_cast<double>(kept) / static_cast<double>(*options_.draws)
                                : share_of_target(kept, pace_.ess(chains_, kept, ess));
    return {Phase::sampling, fraction, kept, ess};
  }

  /// How much of a run to an ESS target is done. Test: "the time left is within a factor of 2".
  [[nodiscard]] double share_of_target(std::int64_t kept, double ess) const {
    // R-hat comes under its limit at an ESS of about 100 a chain, and the later of the two ends
    // the run. After a full test has failed, its figures may put that further off.
    double share = ess / std::hypot(options_.ess, 100.0 * options_.chains);
    if (summary_draws_ > 0) {
      double shortfall = 1;
      for (const ParameterSummary& row : summaries_) {
        shortfall = std::max({shortfall, options_.ess / row.ess_bulk, options_.ess / row.ess_tail,
                              (row.rhat - 1) / (rhat_limit - 1)});
      }
      share = std::min(share,
                       static_cast<double>(kept) / static_cast<double>(summary_draws_) / shortfall);
    }
    if (options_.max_iterations) {
      share = std::max(share, static_cast<double>(kept * options_.thin) /
                                  static_cast<double>(*options_.max_iterations));
    }
    return std::min(share, 0.99);
  }

  [[nodiscard]] Fit collect(std::int64_t draws) const {
    Fit fit{.names = sampler_.names,
            .priors = sampler_.prior->texts(),
            .support = sampler_.prior->support(),
            .method = sampler_.method,
            .approximate = sampler_.approximate,
            .inner = plan_.inner,
            .identity = store_.identity(),
            .seed = options_.seed,
            .approximation = plan_.approximation,
            .warmup = schedule_.warmup,
            .thin = options_.thin,
            .setup_simulations = plan_.simulations,
            .simulations = plan_.simulations,
            .seconds = store_.seconds(),
            .warnings = plan_.warnings,
            .pooling = sampler_.pooling ? sampler_.pooling : plan_.pool.abandoned};
    for (const Chain& chain : chains_) {
      fit.chains.push_back(
          {chain.id, chain.first(draws).transpose(), chain.counts, chain.warmup_counts});
      if (sampler_.simulates) {
        fit.simulations += chain.warmup_counts.second_stage() + chain.counts.second_stage();
      }
    }
    return fit;
  }

  void add_warnings(Fit& fit, const std::vector<ParameterSummary>& rows) const {
    const auto add = [&](const std::vector<Warning>& more) {
      fit.warnings.insert(fit.warnings.end(), more.begin(), more.end());
    };
    if (stopped_short_) {
      add({{"iteration_cap",
            "the run stopped at " + std::to_string(fit.chains.front().draws.rows() * fit.thin) +
                " iterations a chain, short of its target. Try the method avm, a tighter prior or "
                "a simpler model, or raise the cap on iterations."}});
    }
    add(simulation_warnings(fit));
    add(convergence_warnings(
        fit, rows,
        options_.draws ? std::min(options_.ess, 100.0 * options_.chains) : options_.ess));
    if (sampler_.screens && sampler_.simulates && !tuning_.reference && !sampler_.has_unseen_data) {
      add(surrogate_warnings(fit, rows, ceiling_));
    }
    add(prior_warnings(fit, rows, *sampler_.prior));
  }

  void describe_surrogate(Fit& fit) const {
    if (sampler_.shape) fit.approximation = sampler_.shape;
    if (sampler_.log_surrogate && !options_.checkpoint.folder.empty()) {
      fit.surrogate_draws = walk_surrogate(sampler_.log_surrogate, plan_.approximation,
                                           Rng{options_.seed}.stream("surrogate draws"));
    }
  }

  const SamplerView& sampler_;
  const Plan& plan_;
  const RunOptions& options_;
  RunStore& store_;
  Tuning tuning_;
  double ceiling_;
  Index dimension_;
  Schedule schedule_;
  std::vector<Chain> chains_;
  double ess_ = 0;  ///< The worst parameter's, when the chains had `ess_draws_` draws.
  std::int64_t ess_draws_ = 0;
  std::vector<ParameterSummary> summaries_;  ///< Of the first `summary_draws_` draws.
  std::int64_t summary_draws_ = 0;
  bool stopped_short_ = false;
  SlowWatch watch_;
  MixingPace pace_;
};

}  // namespace daavm::detail
