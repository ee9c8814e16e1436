#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "daavm/core/matrix_loops.hpp"
#include "daavm/core/threads.hpp"
#include "daavm/pooled/log_estimate.hpp"
#include "daavm/pooled/path_shape.hpp"

namespace daavm::detail {

/// log Z(to) - log Z(from) over a long way. Runs go both ways: their lags bias them by opposite
/// amounts, which Crooks's identity ties to their variance, and which are equal for normal sums.
class Bridge {
 public:
  /// The arguments must outlive it.
  Bridge(const Annealer& annealer, const Vector& from, const Vector& to,
         const SetupOptions& options)
      : annealer_(annealer),
        from_(from),
        to_(to),
        options_(options),
        streams_(Rng{options.seed}.stream("bridge", annealer.moves_unseen)) {}

  /// Runs until the standard error is `aim`, or about `budget` cycles are spent. Empty if the two
  /// directions disagree, as they do across a change of phase. May throw a `RunawayError`.
  std::optional<LogEstimate> estimate(double aim, double budget) {
    constexpr Index fewest_pairs = 16, pairs_a_batch = 2;
    constexpr double fewest_stages = 64;  // With fewer, a run's sum is too far from normal.
    // With runs of this variance, the aim takes a few dozen: enough to know the error itself.
    constexpr double run_variance = 1.5;

    const Scouting scouted = scout_path();
    const double most_stages =
        std::max(fewest_stages, budget / (2 * fewest_pairs * annealer_.spacing()));
    const double stages = std::clamp(stage_memory * std::pow(length_of(scouted), 2) / run_variance,
                                     fewest_stages, most_stages);
    const AnnealingPath path = restaged(scouted, std::llround(stages), annealer_);

    std::vector<double> sums;
    for (Index pairs = fewest_pairs;; pairs = pairs_a_batch) {
      const std::size_t done = sums.size();
      sums.resize(done + 2 * pairs);
      run_pairs(path, pairs, [&](Index run, const AnnealingPath& way, Rng& rng) {
        sums[done + run] = (run % 2 == 0 ? 1 : -1) * annealer_.gain(way, settling(), rng);
      });
      Matrix totals(2, std::ssize(sums) / 2);
      std::copy(sums.begin(), sums.end(), totals.data());
      require_finite(totals);
      const Moments moments = column_moments(totals);
      const double spread = (moments.covariance(0, 0) + moments.covariance(1, 1)) / 2;
      LogEstimate found{(moments.mean[0] + moments.mean[1]) / 2,
                        spread / static_cast<double>(sums.size())};
      // Where the chain keeps up, the gap between the two directions equals a run's variance.
      const double gap = moments.mean[1] - moments.mean[0];
      const auto is_beyond = [&](double variance) {
        return std::abs(gap - spread) > harmless_gap + most_errors * std::sqrt(variance);
      };
      const bool is_lopsided = gap > most_ratio * spread || spread > most_ratio * gap;
      if (is_lopsided && is_beyond(4 * found.variance)) return std::nullopt;
      if (is_beyond(4 * found.variance + 2 * spread * found.variance)) {
        found.variance += std::pow((gap - spread) / 2, 2);  // The lags need not cancel.
        return found;
      }
      if (found.variance <= aim * aim || cycles_ >= budget) return found;
    }
  }

  [[nodiscard]] double cycles() const { return cycles_; }

 private:
  /// The gap may differ from the variance by this much, and so many of its errors. Past that the
  /// error is widened, and past this ratio the chain has been left in another phase.
  static constexpr double harmless_gap = 0.5, most_errors = 4, most_ratio = 4;
  /// Stages are correlated over about this many.
  static constexpr double stage_memory = 2;

  static constexpr Index scouting_pairs = 3, scouting_stages = 48;

  static void require_finite(const Matrix& values) {
    if (!values.allFinite()) throw RunawayError("log h is not finite on the way");
  }

  [[nodiscard]] int settling() const {
    constexpr int extra = 20;  // The far end is nothing like the data.
    return annealer_.inner + extra;
  }

  /// The even runs go forward, and the odd ones backward.
  void run_pairs(const AnnealingPath& path, Index pairs,
                 const std::function<void(Index, const AnnealingPath&, Rng&)>& work) {
    const AnnealingPath back(path.rbegin(), path.rend());
    const Index first = std::exchange(runs_, runs_ + 2 * pairs);
    cycles_ += static_cast<double>(2 * pairs *
                                   (settling() + (std::ssize(path) - 1) * annealer_.spacing()));
    parallel_for(2 * pairs, options_, [&](std::ptrdiff_t run) {
      Rng rng = streams_.stream("run", first + run);
      work(run, run % 2 == 0 ? path : back, rng);
    });
  }

  Scouting scout(AnnealingPath path, bool with_counts) {
    constexpr double nudge = 1e-3;
    const Matrix blank(scouting_stages, 2 * scouting_pairs);
    Scouting seen{std::move(path), blank, with_counts ? blank : Matrix{}};
    run_pairs(seen.path, scouting_pairs, [&](Index run, const AnnealingPath& way, Rng& rng) {
      const int sign = run % 2 == 0 ? 1 : -1;
      Index stage = sign > 0 ? 0 : scouting_stages - 1;
      const auto record = [&](const InnerChain& chain, const Vector& here, const Vector& next) {
        seen.gains(stage, run) = sign * chain.log_h_gain(here, next);
        if (with_counts) {
          seen.counts(stage, run) =
              chain.log_h_gain(here, nudged(here, nudge, annealer_.ranges)) / nudge;
        }
        stage += sign;
      };
      annealer_.carry(way, settling(), rng, record);
    });
    require_finite(seen.gains);
    require_finite(seen.counts);
    return seen;
  }

  /// Evens out the stages, and bends a long path while that shortens it.
  Scouting scout_path() {
    constexpr int evening_rounds = 2, most_bends = 4;
    constexpr double shortest_bent = 12;  // A shorter one would not repay the scouting.
    constexpr double worthwhile = 0.95;   // Of its length.
    const bool may_bend = !annealer_.moves_unseen && can_bend(from_, to_, annealer_.ranges);
    Scouting best = scout(annealer_.straight(from_, to_, scouting_stages), false);
    for (int round = 1; round <= evening_rounds; ++round)
      best = scout(restaged(best, scouting_stages, annealer_), may_bend && round == evening_rounds);
    try {
      for (int bends = 0; may_bend && bends < most_bends; ++bends) {
        if (length_of(best) < shortest_bent) break;
        const Scouting uneven = scout(bent(best, annealer_.ranges), false);
        Scouting next = scout(restaged(uneven, scouting_stages, annealer_), true);
        if (length_of(next) > worthwhile * length_of(best)) break;
        best = std::move(next);
      }
    } catch (const RunawayError&) {
      return best;  // The bend led somewhere worse.
    }
    return best;
  }

  const Annealer& annealer_;
  const Vector& from_;
  const Vector& to_;
  const SetupOptions& options_;
  Rng streams_;
  Index runs_ = 0;
  double cycles_ = 0;
};

}  // namespace daavm::detail
