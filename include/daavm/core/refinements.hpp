#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "daavm/core/concepts.hpp"
#include "daavm/core/coordinates.hpp"
#include "daavm/core/errors.hpp"
#include "daavm/core/progress.hpp"

// Optional abilities, which the driver and the estimators pick up at compile time.

namespace daavm {

class Gaussian;

/// log h(y | theta) is theta . statistics(y), plus a term free of theta. Return a reference or a
/// fixed-size Eigen vector, and the sampling loop allocates nothing.
template <class M>
concept ExponentialFamily = AuxiliaryModel<M> &&
    requires(const M& model, const typename M::Data& y) {
  { model.statistics(y) } -> std::convertible_to<Vector>;
};

/// `score(y, theta)` is the gradient of log h in theta. Without it the set-up uses the
/// statistics, or else finite differences.
template <class M>
concept ScoredModel = AuxiliaryModel<M> &&
    requires(const M& model, const typename M::Data& y, const Vector& theta) {
  { model.score(y, theta) } -> std::convertible_to<Vector>;
};

/// `log_h_each(y, thetas)` is log h at each column of `thetas`, for a model in which they share
/// work.
template <class M>
concept BatchedModel = AuxiliaryModel<M> &&
    requires(const M& model, const typename M::Data& y, const Matrix& thetas) {
  { model.log_h_each(y, thetas) } -> std::convertible_to<Vector>;
};

/// A function's value and first two derivatives at one point.
struct Expansion {
  double value = 0;
  Vector gradient;
  Matrix hessian;
};

/// A smooth function of theta that returns its `Expansion`, or its value alone.
template <class F>
concept Objective = std::is_invocable_r_v<Expansion, const F&, const Vector&> ||
    std::is_invocable_r_v<double, const F&, const Vector&>;

/// `pseudo_likelihood()` prepares the log pseudo-likelihood of the observed data. If the result has
/// a `start()`, the search for the MPLE begins at that theta.
template <class M>
concept PseudoLikelihoodModel = AuxiliaryModel<M> && requires(const M& model) {
  { model.pseudo_likelihood() } -> Objective;
};

/// When `is_tractable()`, `log_likelihood(theta)` is exact and nothing is simulated.
template <class M>
concept SometimesTractable = AuxiliaryModel<M> && requires(const M& model, const Vector& theta) {
  { model.is_tractable() } -> std::convertible_to<bool>;
  { model.log_likelihood(theta) } -> std::convertible_to<double>;
};

/// `support()` gives the ranges where the model is defined. The prior is cut down to them.
template <class M>
concept BoundedModel = Model<M> && requires(const M& model) {
  { model.support() } -> std::convertible_to<Coordinates>;
};

/// `reciprocal_parameters()` lists positive parameters whose reciprocals have a more nearly
/// Gaussian posterior than their logarithms. It affects only the speed.
template <class M>
concept ReciprocalModel = AuxiliaryModel<M> && requires(const M& model) {
  { model.reciprocal_parameters() } -> std::convertible_to<std::vector<Index>>;
};

/// `subsets(k)` gives models of parts of the data, each of about 1/k of its `data_size()` points or
/// sites. They may overlap, and the scratch space of one must serve them all.
template <class M>
concept SubsettableModel = AuxiliaryModel<M> && requires(const M& model, int k) {
  { model.data_size() } -> std::convertible_to<std::int64_t>;
  { model.subsets(k) } -> std::same_as<std::vector<M>>;
};

/// A theta at which the normalising constant is known. It may lie outside the prior's support.
struct KnownConstant {
  Vector theta;
  double log_z = 0;
  /// With unseen data: the log of the sum of h over the completions of what was seen.
  double log_z_seen = 0;
};

/// `known_constant(centre)` gives the evidence its starting point. The nearer that lies to
/// `centre`, which is the posterior's, the less it costs. It may give nothing.
template <class M>
concept NormalisableModel = AuxiliaryModel<M> && requires(const M& model, const Vector& centre) {
  { model.known_constant(centre) } -> std::convertible_to<std::optional<KnownConstant>>;
};

/// `cycle_cost()` is roughly the nanoseconds that one cycle takes, worked out from the data's size
/// and never from a clock. With it the default method can tell when pooling pays.
template <class M>
concept CostedModel = AuxiliaryModel<M> && requires(const M& model) {
  { model.cycle_cost() } -> std::convertible_to<double>;
};

/// `scratch()` makes reusable space for a model or a surrogate. Each chain keeps one, and passes
/// it as an extra last argument to `advance`, a latent `log_h`, `log_density` or `log_ratio`.
/// Results must not depend on what earlier calls left in it.
template <class T>
concept UsesScratch = requires(const T& owner) {
  { owner.scratch() } -> std::movable;
};

/// `check(draws, inner, options)` looks at the posterior draws, a row each, for faults that only
/// the model can see, such as degeneracy.
template <class M>
concept SelfChecking = Model<M> &&
    requires(const M& model, const Matrix& draws, int inner, const SetupOptions& options) {
  { model.check(draws, inner, options) } -> std::convertible_to<std::vector<Warning>>;
};

/// Digests of a model's data and of its settings, by which a checkpoint knows its own run.
struct Fingerprint {
  std::uint64_t data = 0;
  std::uint64_t settings = 0;
};

/// Without `fingerprint()`, a model is known by its values at a few fixed points.
template <class M>
concept Fingerprinted = Model<M> && requires(const M& model) {
  { model.fingerprint() } -> std::same_as<Fingerprint>;
};

/// `approximation()` is a Gaussian close to the surrogate, to shape a `Proposal` with.
template <class S>
concept ShapingSurrogate = Surrogate<S> && requires(const S& surrogate) {
  { surrogate.approximation() } -> std::convertible_to<const Gaussian&>;
};

/// `name` is what a `Fit` gives as its method. Without it, that is `custom`.
template <class S>
concept NamedSurrogate = Surrogate<S> && requires {
  { S::name } -> std::convertible_to<std::string_view>;
};

}  // namespace daavm
