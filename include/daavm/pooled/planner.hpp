#pragma once

#include <functional>
#include <optional>
#include <utility>

#include "daavm/pooled/choice.hpp"
#include "daavm/pooled/langevin.hpp"
#include "daavm/pooled/learn_features.hpp"
#include "daavm/pooled/reweighting.hpp"

namespace daavm::detail {

/// A pooled run's set-up. What a checkpoint does not keep of it is worked out again on demand.
class PoolPlanner {
 public:
  using Way = PoolJournal::Way;
  /// The model's set-up, by the given planner.
  using PlanBy = std::function<Plan(const AuxiliaryPlanner&)>;

  /// The arguments must outlive it.
  PoolPlanner(const ChainSource& chains, const Prior& prior, const PlanBy& plan_by,
              const RunOptions& options)
      : chains_(chains), prior_(prior), plan_by_(plan_by), options_(options) {}

  /// Its way is none if pooling was not asked for and does not pay.
  Plan first_plan(bool is_asked_for) {
    return plan_by_([&](const AuxiliarySearch& search) {
      rough_ = rough_plan(search, options_);
      // An earlier search may have ended in a runaway.
      source_.reset();
      features_.reset();
      if (std::optional<Plan> plan = pooled_plan(search, is_asked_for)) return std::move(*plan);
      return plan_around(search, *rough_, options_);
    });
  }

  /// The plan of delayed acceptance, whose pilot starts from what pooling has `learnt` of the
  /// coupled parameters. It counts only its own simulations.
  Plan screened_plan(const std::optional<Gaussian>& learnt) {
    if (!rough_) {
      plan_by_([&](const AuxiliarySearch& search) {
        return rough_.emplace(rough_plan(search, options_)).plan;
      });
    }
    return plan_by_([&](const AuxiliarySearch& search) {
      // Asking for the data's score settles any completion of them.
      static_cast<void>(search.scores.observed(rough_->plan.approximation.mean()));
      return plan_around(search, *rough_, options_, learnt);
    });
  }

  /// May throw a `RunawayError`.
  const SettledSource& source(const Plan& plan) {
    if (!source_) {
      source_ = settled_source(chains_, prior_, plan.approximation.centre(), plan.inner.cycles,
                               setup_options(options_));
    }
    return *source_;
  }

  /// Null if a record has no short form.
  const Features* features(const Plan& plan) {
    if (features_) return &*features_;
    try {
      const SettledSource& settled = source(plan);
      features_ = settled.has_statistics
                      ? statistics_features(*settled.start(),
                                            leading_marginal(plan.approximation, settled.coupled))
                      : learn_features(settled, plan.approximation, plan.inner.cycles,
                                       setup_options(options_));
    } catch (const RunawayError&) {
      return nullptr;
    }
    return features_ ? &*features_ : nullptr;
  }

 private:
  std::optional<Plan> pooled_plan(const AuxiliarySearch& search, bool is_asked_for) {
    const Restarts& restarts = search.scores.last_restarts();
    const Coverage coverage = coverage_of(*rough_, chains_);
    const bool pays =
        leaves_sampler_open(options_) && pooling_pays(chains_, *rough_, restarts, options_.ess);
    if (!is_asked_for && !pays) return std::nullopt;

    Plan plan = rough_->plan;
    if (!options_.inner && plan.inner.cycles == 1) take_two_cycles(plan);
    plan.pilot_draws = starts_from(plan.approximation, search.scores);
    plan = search.with_uncoupled(std::move(plan));
    if (coverage == Coverage::covered && features(plan) != nullptr) {
      keep_starts_in_range(plan);
      plan.pool = {Way::reweighting,
                   {batch_of(restarts, search.scores, *features_, plan).value_or(RunBatch{})}};
    } else if (is_asked_for || coverage == Coverage::many_parameters) {
      const auto& missing = search.scores.model().missing_information;
      plan.pool = {Way::langevin,
                   {tune_langevin(restarts, rough_->plan.approximation,
                                  missing ? missing(restarts.free) : Matrix{})
                        .stored()}};
    } else {
      return std::nullopt;
    }
    return plan;
  }

  /// The first cycle from the data can drift by a quarter of an sd, under the restarts' noise. The
  /// posterior's edges would show it, but pooling does not measure there.
  /// Test: "pooling does not trust one inner cycle".
  void take_two_cycles(Plan& plan) const {
    plan.inner.cycles = plan.inner.advised = 2;
    plan.inner.memory = rough_->mode.decay.memory.at(2);
    plan.inner.drift = rough_->mode.decay.drift.at(2);
    plan.simulations /= 2;
  }

  /// Draws of the Laplace approximation that the prior and the data allow, a row each.
  [[nodiscard]] Matrix starts_from(const Gaussian& laplace, const ScoreSampler& scores) const {
    constexpr Index count = 128;
    Rng rng = Rng{options_.seed}.stream("pool starts");
    Matrix starts = repeated_column(laplace.centre(), count);
    for (Index i = 0; i < count; ++i) {
      const Vector theta = laplace.draw(rng);
      if (scores.allows(scores.space().coordinates().to_free(theta))) set_column(starts, i, theta);
    }
    return transposed(starts);
  }

  /// A start at which the features do not hold becomes the centre.
  void keep_starts_in_range(Plan& plan) const {
    Matrix starts = transposed(plan.pilot_draws);
    for (Index i = 0; i < starts.cols(); ++i) {
      if (!features_->weights(column_of(starts, i)).allFinite())
        set_column(starts, i, plan.approximation.centre());
    }
    plan.pilot_draws = transposed(starts);
  }

  const ChainSource& chains_;
  const Prior& prior_;
  const PlanBy& plan_by_;
  const RunOptions& options_;
  std::optional<RoughPlan> rough_;
  std::optional<SettledSource> source_;
  std::optional<Features> features_;
};

}  // namespace daavm::detail
