#pragma once

#include <utility>
#include <variant>

#include "daavm/sampler/likelihoods/augmented.hpp"
#include "daavm/sampler/likelihoods/blocked.hpp"
#include "daavm/sampler/likelihoods/exact.hpp"
#include "daavm/sampler/likelihoods/exchange.hpp"
#include "daavm/sampler/likelihoods/moller.hpp"
#include "daavm/sampler/likelihoods/particle.hpp"

// Which likelihood form a chain takes. A model's type narrows the choice, and its data and the
// tuning settle it.

namespace daavm::detail {

template <AugmentedModel M>
auto augmented_likelihood(const M& model) {
  if constexpr (BlockedModel<M>) {
    return BlockedLikelihood<M>{model};
  } else {
    return AugmentedLikelihood<M>{model};
  }
}

template <AugmentedModel M>
using AugmentedForm = decltype(augmented_likelihood(std::declval<const M&>()));

/// The form that a model takes when it has to simulate, as a variant of those that it might.
template <Model M>
auto simulated_likelihood(const M& model, const Tuning& tuning) {
  if constexpr (CorrelatedModel<M>) {
    return std::variant<CorrelatedLikelihood<M>>{CorrelatedLikelihood<M>{model}};
  } else if constexpr (LatentModel<M>) {
    return std::variant<ParticleLikelihood<M>>{ParticleLikelihood<M>{model}};
  } else if constexpr (AugmentedModel<M>) {
    if (tuning.reference) {
      throw InputError("Møller's algorithm needs data that are wholly seen; use the exchange");
    }
    return std::variant<AugmentedForm<M>>{augmented_likelihood(model)};
  } else {
    using Forms = std::variant<ExchangeLikelihood<M>, MollerLikelihood<M>>;
    return tuning.reference ? Forms{MollerLikelihood<M>{model, *tuning.reference}}
                            : Forms{ExchangeLikelihood<M>{model}};
  }
}

template <SometimesTractable M, LikelihoodForm... Simulated>
std::variant<ExactLikelihood<M>, Simulated...> or_exact(const std::variant<Simulated...>&);

/// A variant that holds the chain's form.
template <Model M>
auto make_likelihood(const M& model, const Tuning& tuning) {
  if constexpr (SometimesTractable<M>) {
    using Forms = decltype(or_exact<M>(simulated_likelihood(model, tuning)));
    if (model.is_tractable()) return Forms{ExactLikelihood<M>{model}};
    return std::visit([]<LikelihoodForm F>(F form) { return Forms{std::move(form)}; },
                      simulated_likelihood(model, tuning));
  } else {
    return simulated_likelihood(model, tuning);
  }
}

template <Model M>
using LikelihoodOf = decltype(make_likelihood(std::declval<const M&>(), std::declval<Tuning>()));

}  // namespace daavm::detail
