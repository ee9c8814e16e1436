#pragma once

#include <cmath>
#include <string>

#include "daavm/core/model_calls.hpp"
#include "daavm/sampler/blocks.hpp"
#include "daavm/sampler/state.hpp"

namespace daavm::detail {

DAAVM_INLINE ChainState::ChainState(const Vector& start, const Tuning& how, Rng& rng,
                                    Index proposed)
    : current{start},
      candidate{start},
      tuning(how),
      proposer({leading_marginal(how.proposal.shape, proposed), how.proposal.kind}, rng) {}

DAAVM_INLINE void check_tuning(const Vector& theta, const Tuning& tuning, Index parameters) {
  const Gaussian& shape = tuning.proposal.shape;
  if (theta.size() != parameters || shape.dimension() != parameters ||
      tuning.reference.value_or(theta).size() != parameters) {
    throw InputError(
        "the start, the surrogate, the proposal and the reference must each have the model's " +
        std::to_string(parameters) + " parameters");
  }
  if (tuning.inner < 1 || !is_positive(tuning.clamp) || !shape.coordinates().contains(theta)) {
    throw InputError(
        "a chain needs a positive inner length, a positive and finite clamp, and a "
        "start inside the proposal's coordinates");
  }
}

DAAVM_INLINE void refuse_start(const Vector& theta) {
  throw InputError("a chain cannot start at " + theta_text(theta) +
                   ": the prior or the likelihood is zero there");
}

DAAVM_INLINE void start_likelihood(const Position& here, const std::function<void()>& attempt) {
  // An estimate can be zero or run away by chance, and a chain cannot start from that.
  constexpr int most_attempts = 200;
  for (int attempts = 0; attempts < most_attempts; ++attempts) {
    try {
      attempt();
      if (std::isfinite(here.log_likelihood)) return;
    } catch (const RunawayError&) {
      continue;
    }
  }
  refuse_start(here.theta);
}

DAAVM_INLINE void count(StageCounts& counts, Outcome outcome) {
  switch (outcome) {
    case Outcome::outside_support:
      ++counts.outside_support;
      break;
    case Outcome::screened_out:
      ++counts.screened_out;
      break;
    case Outcome::rejected:
      ++counts.rejected;
      break;
    case Outcome::zero_likelihood:
      ++counts.zero_likelihood;
      break;
    case Outcome::runaway:
      ++counts.runaway;
      break;
    case Outcome::accepted:
      ++counts.accepted;
      break;
  }
}

}  // namespace daavm::detail
