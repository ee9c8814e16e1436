#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "daavm/core/compiled.hpp"
#include "daavm/core/threads.hpp"
#include "daavm/sampler/blocks.hpp"
#include "daavm/sampler/chain.hpp"
#include "daavm/sampler/slow_run.hpp"
#include "daavm/setup/pilot.hpp"
#include "daavm/setup/refit.hpp"
#include "daavm/setup/reparameterise.hpp"

namespace daavm::detail {

/// A draw's worth falls with the parameters, and a covariance has more entries, so the first
/// round's length grows with their square. Beyond ten that would cost more than the run.
inline std::int64_t first_pilot_length(Index p) {
  constexpr Index base = 40;
  constexpr Index for_each_entry = 6;
  constexpr Index least_a_parameter = 20;
  constexpr Index most_a_parameter = 60;
  return base + p * std::clamp(for_each_entry * p, least_a_parameter, most_a_parameter);
}

DAAVM_INLINE Pilot run_pilot(const WalkerFactory& start_walker, const Gaussian& approximation,
                             const Vector& start, int inner, double ceiling,
                             const SetupOptions& options) {
  constexpr Index chain_count = 4;  // Fixed, so that the plan does not depend on the run's chains.
  constexpr int most_rounds = 6;    // Each is half as long again: 21 first rounds in all.
  constexpr std::int64_t longest_warmup = 70;  // It tunes only the size of the steps.

  const Index p = approximation.dimension();
  Pilot pilot{approximation, {}};
  Matrix draws = repeated_column(start, chain_count);
  std::int64_t length = first_pilot_length(p);
  SlowWatch watch;
  for (int round = 0; round < most_rounds; ++round, length += length / 2) {
    const Tuning tuning{Proposal{pilot.approximation, ProposalKind::shaped}, inner};
    const Index last_length = draws.cols() / chain_count;
    std::vector<Chain> chains(chain_count);
    parallel_for(chain_count, options, [&](std::ptrdiff_t item) {
      Chain& chain = chains[static_cast<std::size_t>(item)];
      chain.rng = Rng{options.seed}.stream("pilot", round).stream("chain", item);
      chain.walker =
          start_walker(column_of(draws, (item + 1) * last_length - 1), tuning, chain.rng);
    });
    const Schedule schedule{std::min(length / 2, longest_warmup), 1,
                            AcceptanceTargets::of(p, false, ceiling)};
    advance_all(chains, schedule, length, options.threads, [&] {
      report_setup(options);
      // The run that follows is several times as long as the first round.
      constexpr double share_of_fit = 0.25;
      const auto done =
          static_cast<double>(chains[0].warmup_counts.proposals() + chains[0].counts.proposals());
      const double fraction =
          round > 0 ? 0 : share_of_fit * done / static_cast<double>(schedule.warmup + length);
      if (watch.is_due(fraction)) warn_early(options, watch.speak(chains, {inner}));
    });

    draws.resize(chains.front().dimension(), chain_count * length);
    for (double* next = draws.data(); const Chain& chain : chains) {
      next = std::copy_n(chain.values.data(), draws.rows() * length, next);
      pilot.simulations += chain.warmup_counts.second_stage() + chain.counts.second_stage();
    }
    const Matrix leading = transposed(first_columns(transposed(draws), p));
    const Refit next = refit(pilot.approximation, leading, chain_count);
    pilot.approximation =
        without_poor_logits(next.gaussian, leading, Rng{options.seed}.stream("unbend"));
    if (!next.moved_far && pilot.approximation.coordinates() == next.gaussian.coordinates()) break;
  }
  pilot.draws = transposed(draws);
  return pilot;
}

}  // namespace daavm::detail
