#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "daavm/core/gaussian.hpp"
#include "daavm/core/stopwatch.hpp"
#include "daavm/core/text.hpp"
#include "daavm/sampler/chain.hpp"

// Says why chains are slow, while there is time to do something about it.

namespace daavm::detail {

/// The two parameters that the data tell apart least, if they lie on a ridge.
inline std::string ridge_text(const Gaussian& shape, const std::vector<std::string>& names) {
  double strongest = 0.95;
  std::string text;
  const Matrix& covariance = shape.covariance();
  for (Index i = 0; i < std::ssize(names); ++i) {
    for (Index j = 0; j < i; ++j) {
      const double correlation = covariance(i, j) / std::sqrt(covariance(i, i) * covariance(j, j));
      if (!(std::abs(correlation) > strongest)) continue;
      strongest = std::abs(correlation);
      text = ", such as that of " + names[j] + " and " + names[i] + " (correlation " +
             to_text(correlation, 3) + ")";
    }
  }
  return text;
}

/// Watches one batch of chains, and speaks at most once.
class SlowWatch {
 public:
  struct Pace {
    int inner = 0;             ///< The cycles or particles of a simulation.
    double draws_per_ess = 0;  ///< 0 if unknown.
    std::string ridge{};       ///< From `ridge_text`.
  };

  /// Whether it is time to speak: over a minute is left, or has passed with no end in sight.
  [[nodiscard]] bool is_due(double fraction) const {
    return !has_spoken_ && is_slow(clock_.seconds(), fraction);
  }

  static bool is_slow(double seconds, double fraction) {
    constexpr double first_look = 5;  // Seconds. Before it the pace is not known.
    constexpr double long_wait = 60;
    return seconds > long_wait ||
           (seconds > first_look && fraction > 0 && seconds > fraction * long_wait);
  }

  Warning speak(const std::vector<Chain>& chains, const Pace& pace) {
    has_spoken_ = true;
    StageCounts counts;
    for (const Chain& chain : chains) {
      counts += chain.warmup_counts;
      counts += chain.counts;
    }
    return {"slow_fit",
            "this will take minutes or more, since " + cause(counts, pace, clock_.seconds())};
  }

  static std::string cause(const StageCounts& counts, const Pace& pace, double seconds) {
    constexpr std::int64_t rare = 50;  // A runaway costs far more than a sound simulation.
    constexpr double poor_mixing = 100;
    const std::int64_t simulations = std::max<std::int64_t>(counts.second_stage(), 1);
    if (counts.runaway * rare > simulations) {
      return std::to_string(counts.runaway) + " of " + std::to_string(simulations) +
             " simulations grew without bound. The model is degenerate there: change its terms, or "
             "rule that out with option `prior`.";
    }
    if (pace.draws_per_ess > poor_mixing) {
      return "an effective draw takes " + std::to_string(std::llround(pace.draws_per_ess)) +
             " iterations. The likely cause is a flat or curved ridge" + pace.ridge +
             ". Narrow it with option `prior`, or drop a parameter.";
    }
    const double speed = static_cast<double>(simulations) / seconds;
    const std::string rate =
        "the chains make " +
        to_text(speed < 100 ? speed : std::round(speed), speed < 100 ? 2 : 12) +
        " simulations a second";
    return rate + (pace.inner > 1 ? ", with option `inner` at " + std::to_string(pace.inner) : "") +
           ". Raise option `threads`, or ask for less with option `ess` or option `draws`.";
  }

 private:
  Stopwatch clock_;
  bool has_spoken_ = false;
};

}  // namespace daavm::detail
