#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "daavm/core/matrix_loops.hpp"
#include "daavm/core/threads.hpp"
#include "daavm/pooled/inner_chain.hpp"

// The ratio of two normalising constants, by annealing (Neal, 2001). A chain is carried from one
// theta to the other, and adds up the gains in log h on the way. The exponential of that sum is
// unbiased for the ratio.

namespace daavm::detail {

/// What is annealed: whole simulations, for Z, or completions of unseen data, for their sum.
struct Annealer {
  const ChainSource* source;
  Coordinates ranges;  ///< The model's.
  int inner = 1;
  bool moves_unseen = false;

  /// The cycles at each stage. A stage costs a log h, so it spans a good part of a memory.
  [[nodiscard]] int spacing() const {
    constexpr int stages_a_length = 5;
    return std::max(1, inner / stages_a_length);
  }

  /// The point at `share` of the way: straight, in logarithms for a positive parameter.
  [[nodiscard]] Vector between(const Vector& from, const Vector& to, double share) const {
    Vector theta = share < 1 ? from : to;
    for (Index i = 0; i < theta.size() && share < 1; ++i) {
      const bool in_logs = ranges[i].low == 0 && from[i] > 0 && to[i] > 0;
      theta[i] = in_logs ? from[i] * std::pow(to[i] / from[i], share)
                         : from[i] + share * (to[i] - from[i]);
    }
    return theta;
  }

  /// The gain of each stage, after settling for `settling` cycles. `stops` are shares of the way.
  [[nodiscard]] std::vector<double> gains(const Vector& from, const Vector& to,
                                          const std::vector<double>& stops, int settling,
                                          Rng& rng) const {
    const std::unique_ptr<InnerChain> chain = source->start();
    Vector here = between(from, to, stops.front());
    std::vector<double> gains;
    for (std::size_t stage = 1; stage < stops.size(); ++stage) {
      const int cycles = stage == 1 ? settling : spacing();
      if (moves_unseen) {
        chain->advance_unseen(here, stage == 1 ? completion_settling * cycles : cycles, rng);
      } else {
        chain->advance(here, cycles, rng);
      }
      Vector next = between(from, to, stops[stage]);
      gains.push_back(chain->log_h_gain(here, next));
      here.swap(next);
    }
    return gains;
  }
};

inline std::vector<double> even_stops(Index stages) {
  std::vector<double> stops;
  for (Index k = 0; k <= stages; ++k)
    stops.push_back(static_cast<double>(k) / static_cast<double>(stages));
  return stops;
}

struct LogEstimate {
  double value = 0;
  double variance = 0;
};

/// log Z(to) - log Z(from) over a long way. Runs go both ways: their lags bias them by equal and
/// opposite amounts, which Crooks's identity ties to their variance.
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
    constexpr Index scouting_pairs = 3, scouting_stages = 48;
    constexpr int scouting_rounds = 2;
    constexpr Index fewest_pairs = 16, pairs_a_batch = 2;
    constexpr double fewest_stages = 64;  // With fewer, a run's sum is too far from normal.
    // With runs of this variance, the aim takes a few dozen: enough to know the error itself.
    constexpr double run_variance = 1.5;

    std::vector<double> stops = even_stops(scouting_stages);
    for (int round = 0; round < scouting_rounds; ++round) {
      stops = restaged(stops, run_pairs(stops, scouting_pairs), scouting_stages);
    }
    const Matrix scouted = run_pairs(stops, scouting_pairs);
    const double most_stages =
        std::max(fewest_stages, budget / (2 * fewest_pairs * annealer_.spacing()));
    const double stages = std::clamp(stage_memory * square_length(scouted) / run_variance,
                                     fewest_stages, most_stages);
    stops = restaged(stops, scouted, std::llround(stages));

    std::vector<double> sums;
    for (Index pairs = fewest_pairs;; pairs = pairs_a_batch) {
      run_pairs(stops, pairs, &sums);
      Matrix totals(2, std::ssize(sums) / 2);
      std::copy(sums.begin(), sums.end(), totals.data());
      const Moments moments = column_moments(totals);
      const double spread = (moments.covariance(0, 0) + moments.covariance(1, 1)) / 2;
      LogEstimate found{(moments.mean[0] + moments.mean[1]) / 2,
                        spread / static_cast<double>(sums.size())};
      // Where the chain keeps up, the gap between the two directions equals a run's variance.
      const double gap = moments.mean[1] - moments.mean[0];
      if (std::abs(gap - spread) > harmless_gap + most_errors * 2 * std::sqrt(found.variance)) {
        if (gap > most_ratio * spread || spread > most_ratio * gap) return std::nullopt;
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

  /// A column of gains for each run, forward and backward in turn, all in the forward sense. With
  /// `sums`, only each run's total is kept, there.
  Matrix run_pairs(const std::vector<double>& stops, Index pairs,
                   std::vector<double>* sums = nullptr) {
    constexpr int extra_settling = 20;  // The far end is nothing like the data.
    const Index stages = std::ssize(stops) - 1;
    const std::vector<double> reversed(stops.rbegin(), stops.rend());
    const int settling = annealer_.inner + extra_settling;
    Matrix gains = Matrix::Zero(sums ? 1 : stages, 2 * pairs);
    parallel_for(gains.cols(), options_, [&](std::ptrdiff_t run) {
      Rng rng = streams_.stream("run", runs_ + run);
      const bool is_forward = run % 2 == 0;
      const std::vector<double> own =
          annealer_.gains(from_, to_, is_forward ? stops : reversed, settling, rng);
      for (Index k = 0; k < stages; ++k) {
        gains(sums ? 0 : k, run) += is_forward ? own[k] : -own[stages - 1 - k];
      }
    });
    if (!gains.allFinite()) throw RunawayError("log h is not finite on the way");
    runs_ += gains.cols();
    cycles_ += static_cast<double>(gains.cols() * (settling + stages * annealer_.spacing()));
    if (sums) sums->insert(sums->end(), gains.data(), gains.data() + gains.size());
    return gains;
  }

  /// The sd of a stage's gain among runs that go the same way: its thermodynamic length.
  static double length_of(const Matrix& gains, Index stage) {
    double squares = 0;
    for (Index run = 2; run < gains.cols(); ++run)
      squares += std::pow(gains(stage, run) - gains(stage, run - 2), 2);
    return std::sqrt(squares / static_cast<double>(2 * (gains.cols() - 2)));
  }

  static double square_length(const Matrix& gains) {
    double length = 0;
    for (Index stage = 0; stage < gains.rows(); ++stage) length += length_of(gains, stage);
    return length * length;
  }

  /// `stages` stages of about equal length, which gives the least variance.
  static std::vector<double> restaged(const std::vector<double>& stops, const Matrix& gains,
                                      Index stages) {
    // A stage that showed no spread in a few runs may still have some.
    constexpr double least_share = 0.15;
    const double floor = least_share * std::max(std::sqrt(square_length(gains)), 1.0) /
                         static_cast<double>(gains.rows());
    std::vector<double> reached{0};
    for (Index k = 0; k < gains.rows(); ++k)
      reached.push_back(reached.back() + floor + length_of(gains, k));
    std::vector<double> next = even_stops(stages);
    for (std::size_t i = 1, k = 0; i + 1 < next.size(); ++i) {
      const double wanted = next[i] * reached.back();
      while (reached[k + 1] < wanted) ++k;
      next[i] = stops[k] +
                (stops[k + 1] - stops[k]) * (wanted - reached[k]) / (reached[k + 1] - reached[k]);
    }
    return next;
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
