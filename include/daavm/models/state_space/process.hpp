#pragma once

#include <concepts>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/near_misses.hpp"
#include "daavm/models/state_space/weights.hpp"

namespace daavm {

/// A Markov process that is seen in part, at times 0 to `times()` - 1. Each member handles all the
/// particles at once. `x` has a column for each of the `fields()`, and `theta` a column for each
/// parameter, because iterated filtering gives every particle parameters of its own.
///
/// - `start(x, theta, draw)` sets the state one step before time 0. It finds x zeroed.
/// - `step(x, t, theta, draw)` moves the state on to time t.
/// - `weigh(x, t, theta, weights)` observes the data of time t, or does nothing if there are none.
///
/// It may also have `support()` and `fingerprint()` as a model may, and `explain_zero(t)`: a
/// message for the case that no particle can produce the data of time t.
template <class P>
concept StateSpaceProcess = std::copy_constructible<P> &&
    requires(const P& process, Particles& x, const Particles& theta, Index t, Variates& draw,
             Weights& weights) {
  { process.parameter_names() } -> std::convertible_to<std::vector<std::string>>;
  { process.fields() } -> std::convertible_to<Index>;
  { process.times() } -> std::convertible_to<Index>;
  process.start(x, theta, draw);
  process.step(x, t, theta, draw);
  process.weigh(std::as_const(x), t, theta, weights);
};

namespace detail {

template <class P>
concept Has_support = requires(const P& process) {
  { process.support() } -> std::convertible_to<Coordinates>;
};

template <class P>
concept Has_fingerprint = requires(const P& process) {
  { process.fingerprint() } -> std::same_as<Fingerprint>;
};

template <class P>
concept Has_explain_zero = requires(const P& process, Index t) {
  { process.explain_zero(t) } -> std::convertible_to<std::string>;
};

template <StateSpaceProcess P>
constexpr void check_process_members() {
  DAAVM_REQUIRE_FORM(P, support, (), Has_support<P>, "Coordinates support() const");
  DAAVM_REQUIRE_FORM(P, fingerprint, (), Has_fingerprint<P>, "Fingerprint fingerprint() const");
  DAAVM_REQUIRE_FORM(P, explain_zero, (Index{}), Has_explain_zero<P>,
                     "std::string explain_zero(Index t) const");
}

}  // namespace detail
}  // namespace daavm
