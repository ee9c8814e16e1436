#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "daavm/pooled/pool_walkers.hpp"
#include "daavm/sampler/run_store.hpp"
#include "daavm/setup/pilot.hpp"

// Grows a pool round by round, each at points drawn from the last one's posterior, until it is
// worth the ESS that was asked for. docs/pooled.md has the method.

namespace daavm::detail {

/// What is known of a pool's posterior.
struct Reweighted {
  std::shared_ptr<const PooledPosterior> posterior;
  Gaussian shape;
  Matrix draws;         ///< A column each.
  Vector worth{};       ///< The effective draws that the pool is worth, for each parameter.
  double thinness = 1;  ///< The weights' mean concentration over the posterior.
};

/// The settled part of the set-up's own restarts at the mode.
inline std::optional<RunBatch> batch_of(const Restarts& restarts, const ScoreSampler& scores,
                                        const Features& features, const Plan& plan) {
  constexpr Index fewest_records = 4;
  const int inner = plan.inner.cycles;
  const Index p = restarts.free.size();
  const Index first = (inner - 1) / restarts.spacing;
  const Index records = restarts.paths.front().cols() - first;
  if (!features.of_statistics || records < fewest_records) return std::nullopt;
  const Vector theta = scores.space().coordinates().from_free(restarts.free);
  const Vector slopes = scores.space().coordinates().slopes(theta);
  const Vector whole = with_leading_part(plan.approximation.centre(), theta);
  RunBatch batch(whole.size() + 1 + records * p, std::ssize(restarts.paths));
  for (double* next = batch.data(); const Matrix& path : restarts.paths) {
    next = std::copy_n(whole.data(), whole.size(), next);
    *next++ = static_cast<double>(records * restarts.spacing) / inner;
    for (Index stop = first; stop < path.cols(); ++stop) {
      Vector statistics(p);
      for (Index i = 0; i < p; ++i) statistics[i] = path(i, stop) / slopes[i];
      next = std::copy_n(features.of_statistics(statistics).data(), p, next);
    }
  }
  return batch;
}

class Reweighting {
 public:
  /// The arguments must outlive it. The journal's first entry is the set-up's batch, or is empty.
  Reweighting(const SettledSource& source, const Features& features, const Prior& prior,
              const Plan& plan, const RunOptions& options, RunStore& store)
      : source_(source),
        features_(features),
        prior_(prior),
        plan_(plan),
        setup_(setup_options(options)),
        wanted_(margin * options.ess),
        store_(store),
        p_(prior.dimension()),
        spacing_(std::max(1, plan.inner.cycles / (source.has_statistics ? cheap_records_a_length
                                                                        : dear_records_a_length))),
        records_(std::max<Index>(fewest_records, lengths_a_run * plan.inner.cycles / spacing_)) {}

  /// Empty if the weights stay too thin. May throw a `RunawayError`.
  ///
  /// The rounds do not depend on the target, so a resumed run with a larger one finds its earlier
  /// batches again, and ends as an unbroken run would.
  std::optional<Reweighted> grow() {
    Pool pool{features_, p_};
    if (const RunBatch& first = store_.journal().entries.at(entries_used_++); first.size() > 0) {
      pool.add(first);
      pool.solve(setup_);
    }
    Reweighted last{{}, plan_.approximation, transposed(plan_.pilot_draws)};
    for (Index runs = first_runs(), round = 0;; runs = runs_, ++round) {
      const Matrix design = design_from(last.draws, round);
      const Index parts = round == 0 ? 1 : parts_a_round;
      const auto size_before = static_cast<double>(pool.size());
      for (Index part = 1; part <= parts; ++part) {
        simulate(pool, design, runs / parts);
        const double growth = static_cast<double>(pool.size()) / size_before;
        if (part < parts && !is_enough(last, hope * growth)) continue;
        Reweighted found = assess(pool, last.shape);
        if (round > 0 && is_enough(found, 1) &&
            entries_used_ >= store_.journal().entries_behind_chains) {
          return found;
        }
        if (part < parts) continue;
        if (runs_ > most_thin_runs && found.thinness > most_thinness) return std::nullopt;
        if (!(found.worth.minCoeff() > static_cast<double>(runs_) / most_runs_a_draw))
          return std::nullopt;
        pool = found.posterior->pool;
        last = std::move(found);
      }
    }
  }

  [[nodiscard]] std::int64_t entries_used() const { return entries_used_; }
  /// In simulations of the inner length.
  [[nodiscard]] std::int64_t simulations() const {
    return runs_ + runs_ * records_ * spacing_ / plan_.inner.cycles;
  }

 private:
  /// The pool is worth this many times the target, and the draws from it make up the rest.
  static constexpr double margin = 1.4;
  /// A run settles for one inner length, and is recorded for this many.
  static constexpr Index lengths_a_run = 5;
  /// Close records add little, and without statistics each costs several log h.
  static constexpr int cheap_records_a_length = 7;
  static constexpr int dear_records_a_length = 3;
  static constexpr Index fewest_records = 8;
  /// At this concentration the posterior is about 1% too wide.
  static constexpr double most_thinness = 0.03;
  /// By then delayed acceptance would have finished; and a sound run is worth several draws.
  static constexpr Index most_thin_runs = 2000;
  static constexpr double most_runs_a_draw = 4;
  /// A round doubles the runs, and is assessed in between if it then has a hope of being enough.
  static constexpr Index parts_a_round = 4;
  static constexpr double hope = 1.1;
  static constexpr Index runs_a_batch = 32;  ///< A kill loses no more.

  [[nodiscard]] Index first_runs() const {
    constexpr Index base = 24;
    constexpr Index for_each_parameter = 8;
    return base + for_each_parameter * source_.coupled;
  }

  [[nodiscard]] bool is_enough(const Reweighted& found, double growth) const {
    return found.posterior && growth * found.worth.minCoeff() >= wanted_ &&
           found.thinness <= growth * most_thinness;
  }

  /// Runs share a round's points, since each distinct one costs as much as a draw at every solve.
  [[nodiscard]] Matrix design_from(const Matrix& draws, Index round) const {
    Rng rng = Rng{setup_.seed}.stream("pool design", round);
    Matrix design(p_, first_runs());
    for (Index k = 0; k < design.cols(); ++k) {
      const double place =
          (static_cast<double>(k) + rng.uniform()) / static_cast<double>(design.cols());
      set_column(design, k,
                 column_of(draws, static_cast<Index>(place * static_cast<double>(draws.cols()))));
    }
    return design;
  }

  void simulate(Pool& pool, const Matrix& design, Index runs) {
    for (const Index end = runs_ + runs; runs_ < end;) {
      const Index count = std::min(runs_a_batch, end - runs_);
      std::vector<Matrix>& entries = store_.journal().entries;
      if (entries_used_ == std::ssize(entries)) {
        entries.push_back(run_batch(design, count));
        if (store_.is_due()) store_.save({});
      }
      pool.add(entries[static_cast<std::size_t>(entries_used_++)]);
      runs_ += count;
    }
  }

  [[nodiscard]] RunBatch run_batch(const Matrix& design, Index count) const {
    const int inner = plan_.inner.cycles;
    RunBatch batch(p_ + 1 + records_ * features_.rank, count);
    parallel_for(count, setup_, [&](std::ptrdiff_t item) {
      Rng rng = Rng{setup_.seed}.stream("pool run", runs_ + item);
      const Vector theta = column_of(design, (runs_ + item) % design.cols());
      const std::unique_ptr<InnerChain> chain = source_.start();
      double* next = std::copy_n(theta.data(), p_, &batch(0, item));
      *next++ = static_cast<double>(records_ * spacing_) / inner;
      for (Index record = 0; record < records_; ++record) {
        chain->advance(theta, record == 0 ? inner : spacing_, rng);
        const Vector features = features_.of(*chain);
        if (!features.allFinite()) throw RunawayError("log h of a simulation is not finite");
        next = std::copy_n(features.data(), features_.rank, next);
      }
    });
    return batch;
  }

  /// Solves a copy of the pool, and samples its posterior briefly.
  [[nodiscard]] Reweighted assess(Pool pool, const Gaussian& shape) const {
    constexpr Index fewest_draws = 1000;   // They fix the pool's worth to about a tenth.
    constexpr Index thinness_draws = 300;  // Each costs a pass over the pool.
    pool.solve(setup_);
    Reweighted found{
        std::make_shared<const PooledPosterior>(PooledPosterior{&prior_, std::move(pool)}),
        shape,
        {}};
    std::vector<double> values;
    for (SetupOptions pilot_setup = setup_; std::ssize(values) < fewest_draws * p_;
         ++pilot_setup.seed) {
      const Pilot pilot = run_pilot(pool_walkers(*found.posterior, source_),
                                    leading_marginal(found.shape, source_.coupled),
                                    found.shape.centre(), 1, 1, pilot_setup);
      found.shape = with_leading_marginal(found.shape, pilot.approximation);
      const Matrix draws = transposed(pilot.draws);
      values.insert(values.end(), draws.data(), draws.data() + draws.size());
    }
    found.draws.resize(p_, std::ssize(values) / p_);
    std::copy(values.begin(), values.end(), found.draws.data());
    found.thinness = 0;
    for (Index i = 0; i < thinness_draws; ++i) {
      const Vector theta = column_of(found.draws, i * found.draws.cols() / thinness_draws);
      found.thinness += found.posterior->pool.concentration(theta) / thinness_draws;
    }
    found.worth = found.posterior->pool.worth(found.draws);
    return found;
  }

  const SettledSource& source_;
  const Features& features_;
  const Prior& prior_;
  const Plan& plan_;
  SetupOptions setup_;
  double wanted_;
  RunStore& store_;
  Index p_;
  int spacing_;
  Index records_;  ///< In each run.
  Index runs_ = 0;
  std::int64_t entries_used_ = 0;
};

}  // namespace daavm::detail
