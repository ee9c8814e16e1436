#pragma once

#include <concepts>
#include <type_traits>
#include <utility>
#include <vector>

#include "daavm/core/particle_refinements.hpp"
#include "daavm/core/refinements.hpp"
#include "daavm/core/unseen_data.hpp"

// An optional member that is nearly right would be passed over, and for some that changes the
// answer. So a public function that has an optional member's name must meet its concept.

namespace daavm::detail {

template <class Pointer>
concept FunctionPointer = std::is_member_function_pointer_v<Pointer> ||
    std::is_function_v<std::remove_pointer_t<Pointer>>;

/// An lvalue for a trial call.
template <std::destructible T>
T& some();

}  // namespace daavm::detail

/// Stops the compilation if `Type` has a function called `member` and `holds` is false. The name of
/// an overloaded function has no address, so a call with the right arguments is tried too.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define DAAVM_REQUIRE_FORM(Type, member, arguments, holds, form)                        \
  static_assert((holds) || !(                                                           \
                               requires {                                               \
                                 { &Type::member } -> ::daavm::detail::FunctionPointer; \
                               } ||                                                     \
                               requires(Type & owner) { owner.member arguments; }),     \
                "the optional member " #member " must have the form `" form             \
                "`; if it means something else, rename it")
// NOLINTEND(bugprone-macro-parentheses)

namespace daavm::detail {

template <AuxiliaryModel M>
constexpr void check_auxiliary_members() {
  using Data = typename M::Data;
  DAAVM_REQUIRE_FORM(M, statistics, (some<Data>()), ExponentialFamily<M>,
                     "Vector statistics(const Data&) const");
  DAAVM_REQUIRE_FORM(M, score, (some<Data>(), some<Vector>()), ScoredModel<M>,
                     "Vector score(const Data&, const Vector& theta) const");
  DAAVM_REQUIRE_FORM(M, log_h_each, (some<Data>(), some<Matrix>()), BatchedModel<M>,
                     "Vector log_h_each(const Data&, const Matrix& thetas) const");
  DAAVM_REQUIRE_FORM(M, pseudo_likelihood, (), PseudoLikelihoodModel<M>,
                     "Objective pseudo_likelihood() const");
  DAAVM_REQUIRE_FORM(
      M, is_tractable, (), SometimesTractable<M>,
      "bool is_tractable() const`, beside `double log_likelihood(const Vector&) const");
  DAAVM_REQUIRE_FORM(M, reciprocal_parameters, (), ReciprocalModel<M>,
                     "std::vector<Index> reciprocal_parameters() const");
  DAAVM_REQUIRE_FORM(M, subsets, (1), SubsettableModel<M>,
                     "std::vector<Model> subsets(int) const`, beside `Index data_size() const");
  DAAVM_REQUIRE_FORM(M, known_constant, (some<Vector>()), NormalisableModel<M>,
                     "KnownConstant known_constant(const Vector& centre) const");
  DAAVM_REQUIRE_FORM(M, cycle_cost, (), CostedModel<M>, "double cycle_cost() const");
  DAAVM_REQUIRE_FORM(M, advance_unseen, (some<Data>(), some<Vector>(), 1, some<Rng>()),
                     AugmentedModel<M>,
                     "void advance_unseen(Data&, const Vector& theta, int cycles, Rng&) const");
  DAAVM_REQUIRE_FORM(
      M, unseen_values, (some<Data>()), StoresUnseen<M>,
      "std::vector<double> unseen_values(const Data&) const`, beside `restore_unseen");
  DAAVM_REQUIRE_FORM(M, restore_unseen, (some<Data>(), some<std::vector<double>>()),
                     StoresUnseen<M>,
                     "void restore_unseen(Data&, const std::vector<double>&) const");
}

template <LatentModel M>
constexpr void check_latent_members() {
  static_assert(
      ParticleModel<M> || !requires(M & model) { model.log_h(some<Vector>(), 1, some<Rng>()); },
      "the optional member log_h must have the form `double log_h(const Vector& theta, "
      "int particles, Rng&) const`");
  DAAVM_REQUIRE_FORM(M, filter_swarm, (some<Eigen::ArrayXXd>(), some<Perturbation>(), some<Rng>()),
                     SwarmModel<M>,
                     "void filter_swarm(ArrayXXd&, const Perturbation&, Rng&) const`, beside "
                     "`Index times() const");
  DAAVM_REQUIRE_FORM(M, explain_zero, (some<Vector>(), 1, some<Rng>()), ExplainsZero<M>,
                     "std::string explain_zero(const Vector& theta, int particles, Rng&) const");
  static_assert(
      !requires { &M::advance_unseen; },
      "log_h(theta, rng) makes this a latent model, which has no use for advance_unseen; "
      "remove one of them");
}

template <Model M>
constexpr void check_optional_members() {
  DAAVM_REQUIRE_FORM(M, support, (), BoundedModel<M>, "Coordinates support() const");
  DAAVM_REQUIRE_FORM(M, scratch, (), UsesScratch<M>, "Scratch scratch() const");
  DAAVM_REQUIRE_FORM(M, fingerprint, (), Fingerprinted<M>, "Fingerprint fingerprint() const");
  // Many classes have a `check()` of their own invariants, and it is no near miss.
  constexpr bool checks_invariants = requires(M & model) { model.check(); };
  DAAVM_REQUIRE_FORM(
      M, check, (some<Matrix>(), 1, some<SetupOptions>()), SelfChecking<M> || checks_invariants,
      "std::vector<Warning> check(const Matrix& draws, int inner, const SetupOptions&) const");
  if constexpr (LatentModel<M>) {
    check_latent_members<M>();
  } else {
    check_auxiliary_members<M>();
  }
}

template <Surrogate S>
constexpr void check_surrogate_members() {
  DAAVM_REQUIRE_FORM(S, scratch, (), UsesScratch<S>, "Scratch scratch() const");
  DAAVM_REQUIRE_FORM(S, approximation, (), ShapingSurrogate<S>,
                     "const Gaussian& approximation() const");
  DAAVM_REQUIRE_FORM(S, name, (), NamedSurrogate<S>, "static constexpr std::string_view name");
}

}  // namespace daavm::detail
