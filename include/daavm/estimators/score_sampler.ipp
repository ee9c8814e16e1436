#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstddef>
#include <memory>
#include <string>

#include "daavm/core/compiled.hpp"
#include "daavm/core/threads.hpp"
#include "daavm/estimators/score_sampler.hpp"
#include "daavm/estimators/search_watch.hpp"

namespace daavm::detail {

DAAVM_INLINE Vector differenced_score(const ScalarFunction& log_h, const SearchSpace& space,
                                      const Vector& free) {
  const Vector theta = space.coordinates().from_free(free);
  const Vector steps = space.difference_steps(free);
  Vector score(free.size());
  for (Index i = 0; i < free.size(); ++i) {
    const auto at = [&](double side) {
      Vector moved = theta;
      moved[i] = space.coordinates()[i].from_free(free[i] + side * steps[i]);
      return space.allows(moved) ? log_h(moved) : -infinity;
    };
    const double above = at(1);
    const double below = at(-1);
    double rise = (above - below) / 2;
    if (!std::isfinite(rise)) rise = above > below ? above - at(0) : at(0) - below;
    score[i] = std::isfinite(rise) ? rise / steps[i] : 0;
  }
  return score;
}

DAAVM_INLINE Vector chained_score(Vector score, const SearchSpace& space, const Vector& theta) {
  bool is_valid = score.size() == theta.size();
  for (Index i = 0; is_valid && i < score.size(); ++i) {
    is_valid = std::isfinite(score[i]);
    score[i] *= space.coordinates()[i].slope(theta[i]);
  }
  if (!is_valid) {
    throw ModelError("the score or statistics need one finite value a parameter at " +
                     theta_text(theta));
  }
  return score;
}

/// What a search's simulations have met with, on any thread.
struct SimulationTally {
  std::atomic<std::int64_t> runaways = 0;
  std::atomic<std::int64_t> longest = 0;  ///< In cycles.

  [[nodiscard]] std::string cause_of_delay() const {
    constexpr std::int64_t long_chain = 256;
    if (runaways > 0) {
      return "simulations grow without bound. The model may be degenerate: change its terms, or "
             "rule that out with option `prior`.";
    }
    if (longest >= long_chain) {
      return "the inner chain is slow to forget the data, as it is near a change of phase, and has "
             "been followed for " +
             std::to_string(longest) +
             " cycles. Try another sampler or simpler terms, or bound the parameters with option "
             "`prior`.";
    }
    return "each simulation of these data is costly, and the set-up needs many. Raise option "
           "`threads`, or try a smaller model first.";
  }
};

DAAVM_INLINE ScoreSampler::ScoreSampler(ScoreView model, const SearchSpace& space,
                                        SetupOptions options)
    : model_(std::move(model)),
      space_(&space),
      options_(std::move(options)),
      streams_(Rng{options_.seed}.stream("scores")) {
  const auto tally = std::make_shared<SimulationTally>();
  model_.record = [tally, record = std::move(model_.record)](const Vector& free, int spacing,
                                                             std::span<Matrix> paths, Rng rng) {
    tally->longest = std::max<std::int64_t>(tally->longest, spacing * paths.front().cols());
    try {
      record(free, spacing, paths, rng);
    } catch (const RunawayError&) {
      ++tally->runaways;
      throw;
    }
  };
  options_ = SearchWatch::over(std::move(options_), [tally] { return tally->cause_of_delay(); });
}

DAAVM_INLINE bool ScoreSampler::allows(const Vector& free) const {
  const Vector theta = space_->coordinates().from_free(free);
  return space_->allows(theta) && model_.observed_log_h(theta) > -infinity;
}

DAAVM_INLINE std::vector<Matrix> ScoreSampler::paths(const Vector& free, Index restarts,
                                                     int spacing, Index stops) {
  constexpr Index group = 2;  // Restarts that share a stream, and the cost of a simulator.
  const Index groups = (restarts + group - 1) / group;
  std::vector<Matrix> result(static_cast<std::size_t>(groups * group), Matrix(free.size(), stops));
  const Rng batch = streams_.stream("batch", batches_++);
  runs_ += groups * group;
  cycles_ += groups * group * spacing * stops;
  parallel_for(groups, options_, [&](std::ptrdiff_t item) {
    model_.record(free, spacing, std::span(result).subspan(item * group, group),
                  batch.stream("restarts", item));
  });
  if (stops > 1) last_restarts_ = {free, spacing, result};
  return result;
}

DAAVM_INLINE std::int64_t ScoreSampler::simulations(int inner) const {
  return std::max(runs_, (cycles_ + inner - 1) / inner);
}

}  // namespace daavm::detail
