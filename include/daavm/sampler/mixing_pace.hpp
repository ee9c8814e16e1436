#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "daavm/diagnostics/convergence.hpp"
#include "daavm/sampler/chain.hpp"

namespace daavm::detail {

/// The ESS for each draw of a chain, if the autocorrelation went on falling as it does until it has
/// halved. `draws` has a column a chain. At an ESS of 100 the usual estimate is often off by half,
/// through the noise of its long lags; this one is steadier, but blind to a slow tail.
inline double early_ess_per_draw(const Matrix& draws) {
  constexpr double least_correlation = 0.05;  // Under it, the lag has overshot.
  const double spread = variance(draws);
  for (Index lag = 1; lag < draws.rows() && spread > 0; lag *= 2) {
    double squares = 0;
    for (Index chain = 0; chain < draws.cols(); ++chain) {
      for (Index i = lag; i < draws.rows(); ++i) {
        const double jump = draws(i, chain) - draws(i - lag, chain);
        squares += jump * jump;
      }
    }
    const auto jumps = static_cast<double>((draws.rows() - lag) * draws.cols());
    const double correlation = 1 - squares / jumps / (2 * spread);
    if (correlation >= 0.5) continue;
    const double memory =
        std::pow(std::max(correlation, least_correlation), 1 / static_cast<double>(lag));
    return static_cast<double>(draws.cols()) * (1 - memory) / (1 + memory);
  }
  return 0;
}

/// Follows the worst parameter's ESS while chains run, for the time left. No draw depends on it.
class MixingPace {
 public:
  /// `measured` is the usual estimate for `kept` draws, or 0 if there is none yet.
  double ess(const std::vector<Chain>& chains, std::int64_t kept, double measured) {
    constexpr std::int64_t fewest_draws = 10;
    constexpr double most_above_measured = 2;  // A larger gap is a slow tail, and no noise.
    if (kept >= fewest_draws && 2 * kept >= 3 * draws_seen_) {
      draws_seen_ = kept;
      per_draw_ = infinity;
      for (Index i = 0; i < chains.front().dimension(); ++i)
        per_draw_ = std::min(per_draw_, early_ess_per_draw(parameter_draws(chains, i, kept)));
    }
    const double early = per_draw_ * static_cast<double>(kept);
    return measured > 0 ? std::min(early, most_above_measured * measured) : early;
  }

 private:
  std::int64_t draws_seen_ = 0;
  double per_draw_ = 0;
};

}  // namespace daavm::detail
