#pragma once

#include "daavm/core/gaussian.hpp"

namespace daavm {

enum class ProposalKind {
  automatic,    ///< Behind a surrogate, steps shaped by the set-up's own Gaussian; else the walk.
  random_walk,  ///< The paper's Gaussian walk, with its covariance and scale tuned in warm-up.
  shaped,       ///< Steps shaped by the surrogate's Gaussian, or the set-up's if it has none.
};

/// How a chain steps. `shape` should be close to the posterior, as it sets the steps' sizes.
struct Proposal {
  Gaussian shape;
  ProposalKind kind = ProposalKind::random_walk;
};

}  // namespace daavm
