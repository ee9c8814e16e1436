#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "daavm/core/compiled.hpp"
#include "daavm/estimators/score_sampler.hpp"

// With unseen data, the log likelihood's gradient is the mean score given what was seen, less the
// unconditional mean (Fisher's identity). So the auxiliary planner serves, on a view in which the
// data's score is that mean. Its search is then Lange's EM gradient algorithm.

namespace daavm::detail {

/// Moves a completion of the data on at `free`, and gives its score after each of `cycles` cycles,
/// a column each.
using CompletionScores = std::function<Matrix(const Vector& free, Index cycles)>;

/// `view`, with the data's score and missing information taken from `scores`.
ScoreView given_the_seen(ScoreView view, const CompletionScores& scores);

/// Louis's identity: the information of what was seen is that of complete data, less the missing.
Matrix observed_information(const Matrix& complete, const Matrix& missing);

/// Restarts begin at one running completion, which moves only on the planner's own thread. The
/// model and the space must outlive the view.
template <AugmentedModel M>
ScoreView augmented_view(const M& model, const SearchSpace& space, std::uint64_t seed) {
  struct Running {
    typename M::Data completion;
    Simulator<M> simulator;
    Rng rng;
  };
  const auto running = std::make_shared<Running>(
      Running{model.observed(), Simulator<M>{model}, Rng{seed}.stream("completion")});
  return given_the_seen(score_view(model, space, &running->completion),
                        [&model, &space, running](const Vector& free, Index cycles) {
                          const Vector theta = space.coordinates().from_free(free);
                          Matrix scores(free.size(), cycles);
                          for (Index cycle = 0; cycle < cycles; ++cycle) {
                            running->simulator.advance_unseen(running->completion, theta, 1,
                                                              running->rng);
                            scores.col(cycle) = free_score(model, running->completion, space, free);
                          }
                          return scores;
                        });
}

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/setup/augmented.ipp"
#endif
