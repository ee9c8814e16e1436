#pragma once

#include <functional>
#include <memory>
#include <variant>
#include <vector>

#include "daavm/sampler/transition.hpp"

namespace daavm::detail {

/// A started transition with its types erased, so that the code that runs chains is compiled once.
struct Walker {
  std::shared_ptr<ChainState> state;
  std::function<StepInfo(Rng&)> step;
  /// For a checkpoint: the chain's completion of unseen data. Both are empty if it has none.
  std::function<std::vector<double>()> completion{};
  std::function<void(const std::vector<double>&)> restore_completion{};
};

using WalkerFactory = std::function<Walker(const Vector&, const Tuning&, Rng&)>;

/// The transition must outlive the factory and its walkers.
template <Model M, Surrogate S>
WalkerFactory walkers_of(const Transition<M, S>& transition) {
  return [&transition](const Vector& theta, const Tuning& tuning, Rng& rng) {
    using State = typename Transition<M, S>::State;
    const std::shared_ptr<ChainState> kept =
        std::make_shared<State>(transition.start(theta, tuning, rng));
    State* const state = static_cast<State*>(kept.get());
    Walker walker{kept,
                  [&transition, state](Rng& stream) { return transition.step(*state, stream); }};
    if constexpr (CanSaveCompletion<M>) {
      if (auto* const form = std::get_if<AugmentedForm<M>>(&state->likelihood)) {
        walker.completion = [form] { return form->saved(); };
        walker.restore_completion = [form](const std::vector<double>& values) {
          form->restore(values);
        };
      }
    }
    return walker;
  };
}

}  // namespace daavm::detail
