#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "daavm/core/matrix_loops.hpp"
#include "daavm/estimators/trust_region.hpp"
#include "daavm/setup/augmented.hpp"
#include "daavm/setup/auxiliary.hpp"
#include "daavm/setup/blocked.hpp"

namespace daavm::detail {

class BlockedPlanner {
 public:
  /// The arguments must outlive the planner.
  BlockedPlanner(const BlockedView& model, const Prior& prior, const RunOptions& options)
      : model_(model),
        prior_(prior),
        options_(options),
        theta_(first_theta()),
        space_(coupled_prior()) {}

  Plan plan(const AuxiliaryPlanner& planner, const WalkerFactory& walkers) {
    // The uncoupled parameters move slowly, so they get time to follow each search.
    constexpr int searches = 2, short_inner = 8, settling_rounds = 100;
    ScoreSampler scores{coupled_view(), space_, setup_options(options_)};
    const Vector safe = space_.coordinates().to_free(leading_part(theta_, model_.coupled));
    Vector free = safe;
    for (int search = 0; search < searches; ++search) {
      free = approach_mode(scores, free, safe, short_inner).free;
      run_at(space_.coordinates().from_free(free), settling_rounds);
    }
    const auto with_uncoupled = [this](Plan coupled) { return widened(std::move(coupled)); };
    return planner({scores, coupled_walkers(walkers), free, safe, {}, with_uncoupled});
  }

 private:
  [[nodiscard]] Vector first_theta() const {
    Vector theta = options_.start.value_or(model_.first_parameters);
    for (Index i = 0; !options_.start && i < theta.size(); ++i) {
      if (!prior_.support()[i].contains(theta[i])) theta[i] = prior_.location()[i];
    }
    checked_start(SearchSpace{prior_}, theta);
    if (model_.scores.observed_log_h(theta) == -infinity && !options_.start)
      theta = prior_.location();
    if (model_.scores.observed_log_h(theta) == -infinity) {
      throw InputError("the model rules out " + theta_text(theta) +
                       ", where the search would begin; check the priors, or give option `start`");
    }
    return theta;
  }

  /// Given the other parameters' first values, which for independent priors is the marginal.
  [[nodiscard]] Prior coupled_prior() const {
    CustomPrior custom{[&prior = prior_, first = theta_](const Vector& coupled) {
                         return prior.log_density(with_leading_part(first, coupled));
                       },
                       leading_part(theta_, model_.coupled),
                       leading_part(prior_.spread(), model_.coupled)};
    for (Index i = 0; i < model_.coupled; ++i) custom.support.push_back(prior_.support()[i]);
    return Prior{std::move(custom)};
  }

  void run_at(const Vector& coupled, int rounds) {
    theta_ = with_leading_part(theta_, coupled);
    for (int round = 0; round < rounds; ++round) {
      report_setup(setup_options(options_));
      model_.refresh(theta_);
    }
  }

  [[nodiscard]] Vector whole_free(const Vector& free) const {
    return with_leading_part(prior_.support().to_free(theta_), free);
  }

  [[nodiscard]] ScoreView coupled_view() {
    ScoreView view;
    view.observed_log_h = [this](const Vector& coupled) {
      return model_.scores.observed_log_h(with_leading_part(theta_, coupled));
    };
    view.record = [this](const Vector& free, int spacing, std::span<Matrix> paths, Rng rng) {
      std::vector<Matrix> whole(paths.size(), Matrix(theta_.size(), paths.front().cols()));
      model_.scores.record(whole_free(free), spacing, whole, rng);
      for (std::size_t path = 0; path < paths.size(); ++path) {
        for (Index stop = 0; stop < whole[path].cols(); ++stop) {
          set_column(paths[path], stop, column_of(whole[path], stop));
        }
      }
    };
    return given_the_seen(view, [this](const Vector& free, Index cycles) {
      Matrix scores(free.size(), cycles);
      for (Index cycle = 0; cycle < cycles; ++cycle) {
        run_at(space_.coordinates().from_free(free), 1);
        set_column(scores, cycle, model_.scores.observed_score(whole_free(free)));
      }
      return scores;
    });
  }

  /// Whole walkers that need only a shape and a start for their coupled parameters.
  [[nodiscard]] WalkerFactory coupled_walkers(const WalkerFactory& walkers) const {
    return [this, &walkers](const Vector& start, Tuning tuning, Rng& rng) {
      const Index p = theta_.size();
      const Gaussian unused{Vector::Zero(p), Matrix::Identity(p, p), prior_.support()};
      tuning.proposal.shape = with_leading_marginal(unused, tuning.proposal.shape);
      return walkers(with_leading_part(theta_, start), tuning, rng);
    };
  }

  /// Gives each of the pilot's draws the uncoupled parameters of one more round.
  Plan widened(Plan plan) {
    const Matrix coupled = transposed(first_columns(plan.pilot_draws, model_.coupled));
    Matrix draws(theta_.size(), coupled.cols()), free = draws;
    for (Index i = 0; i < coupled.cols(); ++i) {
      run_at(column_of(coupled, i), 1);
      set_column(draws, i, theta_);
      set_column(free, i, prior_.support().to_free(theta_));
    }
    // So few draws give the variances, but not the correlations.
    Moments all = column_moments(free);
    const Vector variances = diagonal_of(all.covariance);
    all.covariance.setZero();
    all.covariance = plus_diagonal(all.covariance, 1, variances);
    plan.approximation =
        with_leading_marginal({all.mean, all.covariance, prior_.support()}, plan.approximation);
    plan.pilot_draws = transposed(draws);
    return plan;
  }

  const BlockedView& model_;
  const Prior& prior_;
  const RunOptions& options_;
  Vector theta_;       ///< Where the running chain stands.
  SearchSpace space_;  ///< Of the coupled parameters.
};

DAAVM_INLINE Plan plan_blocked(const AuxiliaryPlanner& planner, const BlockedView& model,
                               const WalkerFactory& walkers, const Prior& prior,
                               const RunOptions& options) {
  return BlockedPlanner{model, prior, options}.plan(planner, walkers);
}

}  // namespace daavm::detail
