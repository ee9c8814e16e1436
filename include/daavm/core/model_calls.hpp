#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "daavm/core/compiled.hpp"
#include "daavm/core/near_misses.hpp"
#include "daavm/core/prior.hpp"
#include "daavm/core/text.hpp"

// The one place where the library calls a user's code. It picks the fastest form on offer, and
// turns a NaN or an exception into a ModelError that gives theta.

namespace daavm::detail {

std::string theta_text(const Vector& theta);

/// Rethrows the exception in flight, inside a ModelError unless it is one that callers act on.
[[noreturn]] void rethrow_from_model(std::string_view what, const Vector& theta);
[[noreturn]] void refuse_log(std::string_view what, const Vector& theta, double value);

/// The result of `call()`. The user's own exception stays nested inside the ModelError.
template <std::invocable Call>
std::invoke_result_t<Call> guarded(std::string_view what, const Vector& theta, const Call& call) {
  try {
    return call();
  } catch (...) {
    rethrow_from_model(what, theta);
  }
}

/// As `guarded`, for a log density: minus infinity passes, NaN and plus infinity do not.
template <std::invocable Call>
double guarded_log(std::string_view what, const Vector& theta, const Call& call) {
  const double value = guarded(what, theta, call);
  if (!(value < infinity)) refuse_log(what, theta, value);
  return value;
}

struct NoScratch {};

template <std::destructible Owner>
auto make_scratch(const Owner& owner) {
  if constexpr (UsesScratch<Owner>) {
    return owner.scratch();
  } else {
    return NoScratch{};
  }
}

template <std::destructible Owner>
using ScratchOf = decltype(make_scratch(std::declval<const Owner&>()));

double log_prior(const Prior& prior, const Vector& theta);

template <AuxiliaryModel M>
double log_h(const M& model, const typename M::Data& y, const Vector& theta) {
  return guarded_log("log_h", theta, [&] { return model.log_h(y, theta); });
}

/// log h at each column of `thetas`.
template <AuxiliaryModel M>
Vector log_h_each(const M& model, const typename M::Data& y, const Matrix& thetas) {
  if constexpr (BatchedModel<M>) {
    Vector values = guarded("log_h_each", thetas.col(0),
                            [&]() -> Vector { return model.log_h_each(y, thetas); });
    if (values.size() != thetas.cols()) throw ModelError("log_h_each must give one value a column");
    for (Index i = 0; i < values.size(); ++i)
      guarded_log("log_h_each", thetas.col(i), [&] { return values[i]; });
    return values;
  } else {
    Vector values(thetas.cols());
    for (Index i = 0; i < values.size(); ++i) values[i] = log_h(model, y, thetas.col(i));
    return values;
  }
}

/// log h(y | to) - log h(y | from), by the quickest way. Minus infinity if either is.
template <AuxiliaryModel M>
double log_h_gain(const M& model, const typename M::Data& y, const Vector& from, const Vector& to) {
  if constexpr (ExponentialFamily<M>) {
    return guarded_log("statistics", from, [&] { return (to - from).dot(model.statistics(y)); });
  } else if constexpr (BatchedModel<M>) {
    Matrix thetas(from.size(), 2);
    thetas.col(0) = from;
    thetas.col(1) = to;
    const Vector both = log_h_each(model, y, thetas);
    return both[0] == -infinity ? -infinity : both[1] - both[0];
  } else {
    const double start = log_h(model, y, from);
    return start == -infinity ? -infinity : log_h(model, y, to) - start;
  }
}

template <Model M>
bool is_tractable(const M& model) {
  if constexpr (SometimesTractable<M>) {
    return model.is_tractable();
  } else {
    return false;
  }
}

/// Whether each chain must hold a completion of the data. An exact likelihood sums over them.
template <Model M>
bool has_unseen_data(const M& model) {
  return AugmentedModel<M> && !is_tractable(model);
}

void require_prior_for(const std::vector<std::string>& names, const Prior& prior);

/// `prior`, checked against the model and cut down to its support.
template <Model M>
Prior prior_for(const M& model, const Prior& prior) {
  check_optional_members<M>();
  require_prior_for(model.parameter_names(), prior);
  if constexpr (BoundedModel<M>) {
    return prior.restricted_to(model.support());
  } else {
    return prior;
  }
}

/// Runs a model's inner sampler in space that it reuses. One serves one thread at a time, and the
/// model must outlive it.
template <Model M>
class Simulator {
 public:
  explicit Simulator(const M& model) : model_(&model), scratch_(make_scratch(model)) {}

  /// Only a `ParticleModel` takes `particles`.
  double log_likelihood_estimate(const Vector& theta, int particles, Rng& rng) {
    return guarded_log("log_h", theta, [&] {
      if constexpr (ParticleModel<M> && UsesScratch<M>) {
        return model_->log_h(theta, particles, rng, scratch_);
      } else if constexpr (ParticleModel<M>) {
        return model_->log_h(theta, particles, rng);
      } else if constexpr (UsesScratch<M>) {
        return model_->log_h(theta, rng, scratch_);
      } else {
        return model_->log_h(theta, rng);
      }
    });
  }

 private:
  const M* model_;
  ScratchOf<M> scratch_;
};

template <AuxiliaryModel M>
class Simulator<M> {
 public:
  using Data = typename M::Data;

  explicit Simulator(const M& model)
      : model_(&model), draw_(model.observed()), scratch_(make_scratch(model)) {
    check_optional_members<M>();
  }

  /// Turns to another model, which must accept the same scratch space.
  void serve(const M& model) { model_ = &model; }

  [[nodiscard]] Data& draw() { return draw_; }
  [[nodiscard]] const Data& draw() const { return draw_; }

  void restart() { draw_ = model_->observed(); }
  void restart_from(const Data& y) { draw_ = y; }

  const Data& advance(const Vector& theta, int cycles, Rng& rng) {
    guarded("advance", theta, [&] {
      if constexpr (UsesScratch<M>) {
        model_->advance(draw_, theta, cycles, rng, scratch_);
      } else {
        model_->advance(draw_, theta, cycles, rng);
      }
    });
    return draw_;
  }

  /// Moves the unseen part of `y`, which is the caller's completion of the data.
  void advance_unseen(Data& y, const Vector& theta, int cycles,
                      Rng& rng) requires AugmentedModel<M> {
    guarded("advance_unseen", theta, [&] {
      if constexpr (requires { model_->advance_unseen(y, theta, cycles, rng, scratch_); }) {
        model_->advance_unseen(y, theta, cycles, rng, scratch_);
      } else {
        model_->advance_unseen(y, theta, cycles, rng);
      }
    });
  }

  /// An auxiliary draw: `cycles` of the inner sampler, from the observed data.
  const Data& simulate(const Vector& theta, int cycles, Rng& rng) {
    restart();
    return advance(theta, cycles, rng);
  }

  /// log h(y | other) - log h(y | theta), for an auxiliary draw y at theta.
  double simulate_log_ratio(const Vector& theta, const Vector& other, int cycles, Rng& rng) {
    return log_h_gain(*model_, simulate(theta, cycles, rng), theta, other);
  }

 private:
  const M* model_;
  Data draw_;
  ScratchOf<M> scratch_;
};

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/core/model_calls.ipp"
#endif
