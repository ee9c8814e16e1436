#pragma once

#include <concepts>
#include <utility>
#include <vector>

#include "daavm/models/ergm/model_core.hpp"

namespace daavm {

/// An exponential random graph model. One cycle of its inner sampler updates every dyad once.
class Ergm : public detail::ergm::ModelCore {
 public:
  Ergm(Network network, const Formula& formula, const ErgmOptions& options = {})
      : Ergm(ModelCore(std::move(network), formula, options), false) {}

  Ergm(ModelCore core, bool allows_unknown) : ModelCore(std::move(core)) {
    Access::require_kind(*this, false, allows_unknown);
  }

  [[nodiscard]] const Vector& statistics(const Data& y) const { return Access::statistics(y); }

  [[nodiscard]] bool is_tractable() const { return Access::is_tractable(*this); }

  /// Only if `is_tractable()`.
  [[nodiscard]] double log_likelihood(const Vector& theta) const {
    if (!is_tractable()) throw InputError("this model's likelihood cannot be evaluated");
    return pseudo_likelihood().value(theta);
  }

 private:
  using Access = detail::ergm::ModelAccess;
};

/// One that estimates a decay (Hunter and Handcock, 2006), and so is no exponential family.
class CurvedErgm : public detail::ergm::ModelCore {
 public:
  CurvedErgm(Network network, const Formula& formula, const ErgmOptions& options = {})
      : CurvedErgm(ModelCore(std::move(network), formula, options), false) {}

  CurvedErgm(ModelCore core, bool allows_unknown) : ModelCore(std::move(core)) {
    Access::require_kind(*this, true, allows_unknown);
  }

  [[nodiscard]] Vector score(const Data& y, const Vector& theta) const {
    return Access::score(*this, y, theta);
  }

  /// The decays are positive.
  [[nodiscard]] Coordinates support() const {
    std::vector<Interval> ranges(Access::layout(*this).free.size());
    for (const auto& curve : Access::layout(*this).curves) ranges[curve.parameter + 1].low = 0;
    return Coordinates{std::move(ranges)};
  }

 private:
  using Access = detail::ergm::ModelAccess;
};

/// Either model on a network with unknown ties, which are sampled along with theta.
template <std::derived_from<detail::ergm::ModelCore> M>
class WithUnknownTies : public M {
 public:
  using Data = typename M::Data;

  WithUnknownTies(Network network, const Formula& formula, const ErgmOptions& options = {})
      : M(detail::ergm::ModelCore(std::move(network), formula, options), true) {}

  explicit WithUnknownTies(detail::ergm::ModelCore core) : M(std::move(core), true) {}

  /// One cycle updates every unknown dyad once.
  void advance_unseen(Data& y, const Vector& theta, int cycles, Rng& rng,
                      typename M::Scratch& space) const {
    Access::advance_unknown(*this, y, theta, cycles, rng, space);
  }

  void advance_unseen(Data& y, const Vector& theta, int cycles, Rng& rng) const {
    typename M::Scratch space = this->scratch();
    advance_unseen(y, theta, cycles, rng, space);
  }

  [[nodiscard]] std::vector<double> unseen_values(const Data& y) const {
    return Access::unknown_values(*this, y);
  }

  void restore_unseen(Data& y, const std::vector<double>& values) const {
    y = Access::completed(*this, values);
  }

 private:
  using Access = detail::ergm::ModelAccess;
};

}  // namespace daavm
