#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "daavm/core/compiled.hpp"
#include "daavm/core/filter_seeds.hpp"
#include "daavm/core/fit_result.hpp"
#include "daavm/sampler/proposer.hpp"

namespace daavm {

/// What became of a proposal. `StageCounts` says what each means.
enum class Outcome { outside_support, screened_out, rejected, zero_likelihood, runaway, accepted };

struct StepInfo {
  Outcome outcome = Outcome::rejected;

  [[nodiscard]] bool accepted() const { return outcome == Outcome::accepted; }
  [[nodiscard]] bool reached_stage_two() const { return outcome >= Outcome::rejected; }
};

/// How a chain moves.
struct Tuning {
  Proposal proposal;
  int inner = 1;                      ///< Cycles in each auxiliary draw.
  std::optional<Vector> reference{};  ///< If set, Møller's algorithm runs with this parameter.
  /// Stage one's log ratio is clamped to this size, so a light-tailed surrogate cannot trap the
  /// chain. Stage two divides by the clamped value.
  double clamp = 3;
};

namespace detail {

/// A parameter, and what has been computed at it.
struct Position {
  Vector theta;
  double log_prior = 0;
  double log_surrogate = 0;
  /// log h at the data, or the log of the kept likelihood estimate, which is never redrawn.
  double log_likelihood = 0;
  FilterSeeds seeds{};  ///< Those that gave a `CorrelatedModel`'s estimate.
};

/// The part of a chain's state whose type does not depend on the model.
struct ChainState {
  /// Only the first `proposed` parameters are proposed.
  ChainState(const Vector& start, const Tuning& how, Rng& rng, Index proposed);

  Position current;
  Position candidate;
  Tuning tuning;
  Proposer proposer;

  [[nodiscard]] const Vector& theta() const { return current.theta; }
};

void check_tuning(const Vector& theta, const Tuning& tuning, Index parameters);

[[noreturn]] void refuse_start(const Vector& theta);

/// Calls `attempt` until it leaves a finite log likelihood at `here`.
void start_likelihood(const Position& here, const std::function<void()>& attempt);

void count(StageCounts& counts, Outcome outcome);

}  // namespace detail
}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/sampler/state.ipp"
#endif
