#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "daavm/core/threads.hpp"
#include "daavm/estimators/search_space.hpp"

namespace daavm::detail {

/// The gradient of log h(y | theta) in the free coordinates.
template <AuxiliaryModel M>
Vector free_score(const M& model, const typename M::Data& y, const SearchSpace& space,
                  const Vector& free) {
  const Vector theta = space.coordinates().from_free(free);
  Vector score(free.size());
  if constexpr (ScoredModel<M> || ExponentialFamily<M>) {
    score = guarded("the score", theta, [&]() -> Vector {
      if constexpr (ScoredModel<M>) {
        return model.score(y, theta);
      } else {
        return model.statistics(y);
      }
    });
    if (score.size() != free.size() || !score.allFinite()) {
      throw ModelError("the score or statistics need one finite value a parameter at " +
                       theta_text(theta));
    }
    return score.cwiseProduct(space.coordinates().slopes(theta));
  } else {
    const Vector steps = space.difference_steps(free);
    for (Index i = 0; i < free.size(); ++i) {
      const auto at = [&](double side) {
        Vector moved = theta;
        moved[i] = space.coordinates()[i].from_free(free[i] + side * steps[i]);
        return space.allows(moved) ? log_h(model, y, moved) : -infinity;
      };
      const double above = at(1);
      const double below = at(-1);
      double rise = (above - below) / 2;
      if (!std::isfinite(rise)) rise = above > below ? above - at(0) : at(0) - below;
      score[i] = std::isfinite(rise) ? rise / steps[i] : 0;
    }
    return score;
  }
}

/// Restarts a model's inner chain from the data and records the score along it: all that the
/// search for the mode and the choice of inner length need to know of a model. The result does not
/// depend on the threads. The model and the space must outlive it.
class ScoreSampler {
 public:
  template <AuxiliaryModel M>
  ScoreSampler(const M& model, const SearchSpace& space, SetupOptions options)
      : space_(&space),
        options_(std::move(options)),
        streams_(Rng{options_.seed}.stream("scores")) {
    allows_ = [&model, &space](const Vector& free) {
      const Vector theta = space.coordinates().from_free(free);
      return space.allows(theta) && log_h(model, model.observed(), theta) > -infinity;
    };
    observed_ = [&model, &space](const Vector& free) {
      return free_score(model, model.observed(), space, free);
    };
    record_ = [&model, &space](const Vector& free, int spacing, std::span<Matrix> paths, Rng rng) {
      Simulator<M> simulator{model};
      const Vector theta = space.coordinates().from_free(free);
      for (Matrix& path : paths) {
        simulator.restart();
        for (Index stop = 0; stop < path.cols(); ++stop) {
          path.col(stop) = free_score(model, simulator.advance(theta, spacing, rng), space, free);
        }
      }
    };
  }

  [[nodiscard]] const SearchSpace& space() const { return *space_; }
  /// Whether the prior and the data allow this point.
  [[nodiscard]] bool allows(const Vector& free) const { return allows_(free); }
  [[nodiscard]] Vector observed(const Vector& free) const { return observed_(free); }

  /// A matrix for each restart, whose columns are the scores at `stops` stops, `spacing` cycles
  /// apart. May throw RunawayError.
  std::vector<Matrix> paths(const Vector& free, Index restarts, int spacing, Index stops) {
    constexpr Index group = 2;
    const Index groups = (restarts + group - 1) / group;
    std::vector<Matrix> result(static_cast<std::size_t>(groups * group),
                               Matrix(free.size(), stops));
    const Rng batch = streams_.stream("batch", batches_++);
    runs_ += groups * group;
    cycles_ += groups * group * spacing * stops;
    parallel_for(groups, options_, [&](std::ptrdiff_t item) {
      record_(free, spacing, std::span(result).subspan(item * group, group),
              batch.stream("restarts", item));
    });
    return result;
  }

  /// The work so far as simulations of `inner` cycles. A shorter run still counts as one.
  [[nodiscard]] std::int64_t simulations(int inner) const {
    return std::max(runs_, (cycles_ + inner - 1) / inner);
  }

 private:
  const SearchSpace* space_;
  SetupOptions options_;
  Rng streams_;
  std::function<bool(const Vector&)> allows_;
  std::function<Vector(const Vector&)> observed_;
  std::function<void(const Vector&, int, std::span<Matrix>, Rng)> record_;
  std::uint64_t batches_ = 0;
  std::int64_t runs_ = 0;
  std::int64_t cycles_ = 0;
};

}  // namespace daavm::detail
