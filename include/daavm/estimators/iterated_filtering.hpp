#pragma once

#include <functional>

#include "daavm/core/particle_refinements.hpp"
#include "daavm/core/prior.hpp"
#include "daavm/core/symmetric.hpp"

// IF2 (Ionides and others, 2015). Each particle carries parameters that take a random walk, and the
// walk shrinks from pass to pass. Here the prior weighs in after each pass, so that the swarm
// gathers at a mode of the posterior. It all happens in the prior's free coordinates.

namespace daavm::detail {

/// A `SwarmModel` with its type erased.
struct SwarmView {
  Index times = 0;
  std::function<void(Eigen::ArrayXXd&, const Perturbation&, Rng&)> filter;
};

/// The model must outlive the view.
template <SwarmModel M>
SwarmView swarm_view(const M& model) {
  return {static_cast<Index>(model.times()),
          [&model](Eigen::ArrayXXd& swarm, const Perturbation& perturb, Rng& rng) {
            model.filter_swarm(swarm, perturb, rng);
          }};
}

/// The walk's sd over a whole series falls geometrically, from the prior's spread in the first pass
/// to the share `last_walk` of it.
struct Cooling {
  int particles = 0;
  int passes = 0;
  double last_walk = 0;
};

/// The swarm's mean and covariance after cooling from `start`. `spread` scales each coordinate.
Moments iterated_filtering(const SwarmView& model, const Prior& prior, const Vector& start,
                           const Vector& spread, const Cooling& cooling, Rng& rng);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/estimators/iterated_filtering.ipp"
#endif
