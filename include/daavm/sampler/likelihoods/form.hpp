#pragma once

#include <concepts>

#include "daavm/core/model_calls.hpp"
#include "daavm/sampler/state.hpp"

namespace daavm::detail {

/// One way to get the likelihood ratio of stage two. A chain owns one, with the space that it
/// needs.
///
/// - `start(here, inner, rng)` sets `here.log_likelihood`, which is minus infinity if no chain can
///   start.
/// - `refresh(here, prior, inner, rng)` comes before each proposal. It may move the parameters that
///   are not proposed, and says whether it did.
/// - `evaluate(from, to, inner, rng)` does what needs no auxiliary draw, and is false if that rules
///   `to` out.
/// - `log_ratio(from, to, inner, rng)` follows it. It completes `to.log_likelihood`, and gives the
///   log of the likelihood ratio or of what stands in for it.
///
/// `inner` is the cycles of an auxiliary draw, or a filter's particles. Each may throw a
/// `RunawayError`.
template <class F>
concept LikelihoodForm = requires(F& form, Position& from, Position& to, const Prior& prior,
                                  int inner, Rng& rng) {
  form.start(from, inner, rng);
  { form.refresh(from, prior, inner, rng) } -> std::same_as<bool>;
  { form.evaluate(from, to, inner, rng) } -> std::same_as<bool>;
  { form.log_ratio(from, to, inner, rng) } -> std::same_as<double>;
};

/// The base of a form under which every parameter is proposed.
struct ProposesAll {
  static bool refresh(const Position& /*here*/, const Prior& /*prior*/, int /*inner*/,
                      Rng& /*rng*/) {
    return false;
  }
};

/// Sets the position's log likelihood to log h at `x`, and says whether that is finite.
template <AuxiliaryModel M>
bool evaluate_at(const M& model, const typename M::Data& x, Position& position) {
  position.log_likelihood = log_h(model, x, position.theta);
  return position.log_likelihood > -infinity;
}

}  // namespace daavm::detail
