#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "daavm/core/threads.hpp"
#include "daavm/sampler/transition.hpp"

namespace daavm::detail {

/// A started transition with its types erased, so that the code that runs chains is compiled once.
struct Walker {
  std::shared_ptr<ChainState> state;
  std::function<StepInfo(Rng&)> step;
};

using WalkerFactory = std::function<Walker(const Vector&, const Tuning&, Rng&)>;

/// The transition must outlive the factory and its walkers.
template <Model M, Surrogate S>
WalkerFactory walkers_of(const Transition<M, S>& transition) {
  return [&transition](const Vector& theta, const Tuning& tuning, Rng& rng) {
    auto state =
        std::make_shared<typename Transition<M, S>::State>(transition.start(theta, tuning, rng));
    return Walker{state,
                  [&transition, state](Rng& stream) { return transition.step(*state, stream); }};
  };
}

/// The overall acceptance rates that warm-up aims at. Each is near the one that gives the most
/// effective draws a simulation on a Gaussian posterior. A screened walk pays little for a long
/// step, so it accepts less. Stage two's rate alone would be no target: behind a screen it does
/// not fall as steps grow.
struct AcceptanceTargets {
  double walk = 0;
  double shaped = 0;

  /// `ceiling` is the rate for a step of length zero, which is under 1 if a noisy estimate is kept.
  static AcceptanceTargets of(Index dimension, bool screens, double ceiling) {
    const double few = 1 / static_cast<double>(dimension);
    const double walk = screens ? 0.08 + 0.14 * few : 0.23 + 0.19 * few;
    return {walk * ceiling, (dimension == 1 ? 0.30 : 0.44) * ceiling};
  }
};

struct Schedule {
  std::int64_t warmup = 0;
  int thin = 1;
  AcceptanceTargets targets;
};

/// What a chain has done so far. With its `ChainState`, it is all that a checkpoint keeps.
struct ChainRecord {
  int id = 1;
  Rng rng;
  StageCounts warmup_counts;
  StageCounts counts;
  std::vector<double> values;  ///< The kept draws, one after another.
};

/// Aligned so that chains on different threads share no cache line.
struct alignas(128) Chain : ChainRecord {
  Walker walker;

  [[nodiscard]] Index dimension() const { return walker.state->theta().size(); }
  [[nodiscard]] std::int64_t kept() const { return std::ssize(values) / dimension(); }

  /// The first `draws` draws, a column each.
  [[nodiscard]] Eigen::Map<const Matrix> first(std::int64_t draws) const {
    return {values.data(), dimension(), draws};
  }

  /// Runs until `draws` are kept or `pause` has passed. Where it pauses has no effect on the draws.
  void advance(const Schedule& schedule, std::int64_t draws,
               std::chrono::steady_clock::time_point pause) {
    const auto wanted = static_cast<std::size_t>(draws * dimension());
    if (values.capacity() < wanted) values.reserve(std::max(wanted, values.capacity() * 3 / 2));
    Proposal& proposal = walker.state->tuning.proposal;
    while (values.size() < wanted) {
      const StepInfo info = walker.step(rng);
      if (warmup_counts.proposals() < schedule.warmup) {
        count(warmup_counts, info.outcome);
        proposal.adapt(info.accepted(), info.outcome == Outcome::screened_out,
                       schedule.targets.walk, schedule.targets.shaped);
        if (warmup_counts.proposals() == schedule.warmup) proposal.freeze();
      } else {
        count(counts, info.outcome);
        const Vector& theta = walker.state->theta();
        if (counts.proposals() % schedule.thin == 0) {
          values.insert(values.end(), theta.data(), theta.data() + theta.size());
        }
      }
      if (info.reached_stage_two() && std::chrono::steady_clock::now() > pause) return;
    }
  }
};

inline std::int64_t kept_by_all(const std::vector<Chain>& chains) {
  std::int64_t kept = chains.front().kept();
  for (const Chain& chain : chains) kept = std::min(kept, chain.kept());
  return kept;
}

/// One parameter's first `draws` draws, a column a chain.
inline Matrix parameter_draws(const std::vector<Chain>& chains, Index parameter,
                              std::int64_t draws) {
  Matrix columns(draws, std::ssize(chains));
  for (Index column = 0; const Chain& chain : chains) {
    columns.col(column++) = chain.first(draws).row(parameter).transpose();
  }
  return columns;
}

/// Brings every chain to `draws`. A few times a second all chains pause, and `on_pause` runs on
/// the caller's thread.
inline void advance_all(std::vector<Chain>& chains, const Schedule& schedule, std::int64_t draws,
                        int threads, const std::function<void()>& on_pause) {
  while (kept_by_all(chains) < draws) {
    std::vector<Chain*> behind;
    for (Chain& chain : chains) {
      if (chain.kept() < draws) behind.push_back(&chain);
    }
    const std::ptrdiff_t turns = (std::ssize(behind) - 1) / thread_count(threads) + 1;
    parallel_for(std::ssize(behind), threads, [&](std::ptrdiff_t item) {
      const auto pause =
          std::chrono::steady_clock::now() + std::chrono::microseconds{300'000} / turns;
      behind[static_cast<std::size_t>(item)]->advance(schedule, draws, pause);
    });
    on_pause();
  }
}

}  // namespace daavm::detail
