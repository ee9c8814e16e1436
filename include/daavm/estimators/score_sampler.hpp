#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "daavm/core/progress.hpp"
#include "daavm/estimators/search_space.hpp"

namespace daavm::detail {

/// The gradient of `log_h`, a function of theta, in the free coordinates. The difference is
/// one-sided where a step leaves the support.
/// Test: "a score is differenced on one side at the edge of the support".
Vector differenced_score(const ScalarFunction& log_h, const SearchSpace& space, const Vector& free);

/// A model's own score at theta, checked and carried to the free coordinates.
Vector chained_score(Vector score, const SearchSpace& space, const Vector& theta);

/// The gradient of log h(y | theta) in the free coordinates.
template <AuxiliaryModel M>
Vector free_score(const M& model, const typename M::Data& y, const SearchSpace& space,
                  const Vector& free) {
  if constexpr (ScoredModel<M> || ExponentialFamily<M>) {
    const Vector theta = space.coordinates().from_free(free);
    const auto score = [&]() -> Vector {
      if constexpr (ScoredModel<M>) {
        return model.score(y, theta);
      } else {
        return model.statistics(y);
      }
    };
    return chained_score(guarded("the score", theta, score), space, theta);
  } else {
    return differenced_score([&](const Vector& theta) { return log_h(model, y, theta); }, space,
                             free);
  }
}

/// All that the search for the mode and the choice of inner length need to know of a model.
struct ScoreView {
  ScalarFunction observed_log_h;                        ///< Of theta.
  std::function<Vector(const Vector&)> observed_score;  ///< Of the free coordinates.
  /// Fills each path's columns with the scores along a restart from the data, `spacing` cycles
  /// apart. Called from several threads.
  std::function<void(const Vector& free, int spacing, std::span<Matrix> paths, Rng rng)> record;
  /// With unseen data, the covariance of the score given what was seen. Otherwise empty.
  std::function<Matrix(const Vector&)> missing_information{};
};

/// A `completion` stands in for the observed data. The arguments must outlive the view.
template <AuxiliaryModel M>
ScoreView score_view(const M& model, const SearchSpace& space,
                     const typename M::Data* completion = nullptr) {
  const auto data = [&model, completion]() -> decltype(auto) {
    return completion ? *completion : model.observed();
  };
  return {[&, data](const Vector& theta) { return log_h(model, data(), theta); },
          [&, data](const Vector& free) { return free_score(model, data(), space, free); },
          [&, data](const Vector& free, int spacing, std::span<Matrix> paths, Rng rng) {
            Simulator<M> simulator{model};
            const Vector theta = space.coordinates().from_free(free);
            for (Matrix& path : paths) {
              simulator.restart_from(data());
              for (Index stop = 0; stop < path.cols(); ++stop) {
                path.col(stop) =
                    free_score(model, simulator.advance(theta, spacing, rng), space, free);
              }
            }
          }};
}

/// The scores along restarts from the data at one point, as `ScoreSampler::paths` gives them.
struct Restarts {
  Vector free;
  int spacing = 1;
  std::vector<Matrix> paths;
};

/// Restarts a model's inner chain from the data and records the score along it. The result does not
/// depend on the threads. The model and the space must outlive it.
class ScoreSampler {
 public:
  ScoreSampler(ScoreView model, const SearchSpace& space, SetupOptions options);

  template <AuxiliaryModel M>
  ScoreSampler(const M& model, const SearchSpace& space, SetupOptions options)
      : ScoreSampler(score_view(model, space), space, std::move(options)) {}

  [[nodiscard]] const SearchSpace& space() const { return *space_; }
  [[nodiscard]] const ScoreView& model() const { return model_; }
  /// Whether the prior and the data allow this point.
  [[nodiscard]] bool allows(const Vector& free) const;
  [[nodiscard]] Vector observed(const Vector& free) const { return model_.observed_score(free); }

  /// A matrix for each restart, whose columns are the scores at `stops` stops, `spacing` cycles
  /// apart. May throw RunawayError.
  std::vector<Matrix> paths(const Vector& free, Index restarts, int spacing, Index stops);

  /// The last paths of more than one stop. After the search they are the mode's.
  [[nodiscard]] const Restarts& last_restarts() const { return last_restarts_; }

  /// The work so far as simulations of `inner` cycles. A shorter run still counts as one.
  [[nodiscard]] std::int64_t simulations(int inner) const;

 private:
  ScoreView model_;
  const SearchSpace* space_;
  SetupOptions options_;
  Rng streams_;
  Restarts last_restarts_;
  std::uint64_t batches_ = 0;
  std::int64_t runs_ = 0;
  std::int64_t cycles_ = 0;
};

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/estimators/score_sampler.ipp"
#endif
