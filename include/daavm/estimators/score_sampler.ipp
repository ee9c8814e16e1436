#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "daavm/core/compiled.hpp"
#include "daavm/core/threads.hpp"
#include "daavm/estimators/score_sampler.hpp"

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

DAAVM_INLINE ScoreSampler::ScoreSampler(ScoreView model, const SearchSpace& space,
                                        SetupOptions options)
    : model_(std::move(model)),
      space_(&space),
      options_(std::move(options)),
      streams_(Rng{options_.seed}.stream("scores")) {}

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
