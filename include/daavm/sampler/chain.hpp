#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "daavm/core/stopwatch.hpp"
#include "daavm/core/threads.hpp"
#include "daavm/sampler/walker.hpp"

namespace daavm::detail {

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

  /// Runs until `draws` are kept or `seconds` have passed. Where it pauses has no effect on the
  /// draws.
  void advance(const Schedule& schedule, std::int64_t draws, double seconds) {
    const Stopwatch turn;
    const auto wanted = static_cast<std::size_t>(draws * dimension());
    if (values.capacity() < wanted) values.reserve(std::max(wanted, values.capacity() * 3 / 2));
    Proposer& proposer = walker.state->proposer;
    while (values.size() < wanted) {
      const StepInfo info = walker.step(rng);
      if (warmup_counts.proposals() < schedule.warmup) {
        count(warmup_counts, info.outcome);
        proposer.adapt(info.accepted(), info.outcome == Outcome::screened_out, schedule.targets);
        if (warmup_counts.proposals() == schedule.warmup) proposer.freeze();
      } else {
        count(counts, info.outcome);
        const Vector& theta = walker.state->theta();
        if (counts.proposals() % schedule.thin == 0) {
          values.insert(values.end(), theta.data(), theta.data() + theta.size());
        }
      }
      if (info.reached_stage_two() && turn.seconds() > seconds) return;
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
      behind[static_cast<std::size_t>(item)]->advance(schedule, draws,
                                                      0.3 / static_cast<double>(turns));
    });
    on_pause();
  }
}

}  // namespace daavm::detail
