#pragma once

#include <concepts>
#include <functional>
#include <optional>
#include <vector>

#include "daavm/core/compiled.hpp"
#include "daavm/core/fit_result.hpp"
#include "daavm/pooled/inner_chain.hpp"
#include "daavm/sampler/options.hpp"

namespace daavm::detail {

/// What the evidence needs to know of a model. It has the first function or the rest.
struct EvidenceView {
  /// The log of the likelihood or of an unbiased estimate of it, given the inner length.
  std::function<double(const Vector& theta, int inner, Rng&)> log_likelihood{};
  std::function<std::optional<KnownConstant>(const Vector& centre)> known_constant{};
  ChainSource source{};
  Coordinates ranges{};
  std::vector<Index> rising{};  ///< A `Blocking`'s, which cut the prior down.
};

/// The model must outlive the view.
template <Model M>
EvidenceView evidence_view(const M& model) {
  if constexpr (LatentModel<M>) {
    return {[&model](const Vector& theta, int particles, Rng& rng) {
      return Simulator<M>{model}.log_likelihood_estimate(theta, particles, rng);
    }};
  } else {
    if constexpr (SometimesTractable<M>) {
      if (model.is_tractable()) {
        return {[&model](const Vector& theta, int, Rng&) {
          return guarded_log("log_likelihood", theta, [&] { return model.log_likelihood(theta); });
        }};
      }
    }
    if constexpr (NormalisableModel<M>) {
      EvidenceView view{
          .known_constant = [&model](const Vector& centre) -> std::optional<KnownConstant> {
            return model.known_constant(centre);
          },
          .source = chain_source(model),
          .ranges = model_space(model).coordinates()};
      if constexpr (BlockedModel<M>) view.rising = model.blocking().rising;
      return view;
    } else {
      return {};
    }
  }
}

[[noreturn]] void refuse_evidence();

Fit fit_and_evidence(const std::function<Fit()>& run, const EvidenceView& model, const Prior& prior,
                     const RunOptions& options);

/// Gives what `run` gives, with the evidence added if the options ask for it. A model or a prior
/// that cannot have one is refused before `run` starts. Such a model compiles none of its code.
template <std::invocable Run, Model M>
Fit with_evidence(const Run& run, [[maybe_unused]] const M& model,
                  [[maybe_unused]] const Prior& prior, const RunOptions& options) {
  if (!options.evidence) return run();
  if constexpr (LatentModel<M> || SometimesTractable<M> || NormalisableModel<M>) {
    return fit_and_evidence(std::cref(run), evidence_view(model), prior, options);
  } else {
    refuse_evidence();
  }
}

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/pooled/evidence.ipp"
#endif
