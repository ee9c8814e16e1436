#pragma once

#include "daavm/core/hash.hpp"
#include "daavm/surrogates/gaussian_process/options.hpp"
#include "daavm/surrogates/subsample_options.hpp"

namespace daavm {

/// Which surrogate screens the proposals. `avm` is none, and `pooled` needs no screen: it
/// makes one posterior from all its simulations.
enum class Method { automatic, avm, gaussian, gp, subsample, pooled };

/// Where the Gaussian surrogate comes from.
enum class Estimator {
  posterior,  ///< The simulated mode and curvature, with the prior folded in.
  mple,       ///< The paper's form: the MPLE with its own standard errors.
  mcmle,      ///< The paper's form: the Monte Carlo MLE with its own standard errors.
};

struct MethodOptions {
  Method method = Method::automatic;
  Estimator estimator = Estimator::posterior;
  SubsampleOptions subsample{};
  GaussianProcessOptions gp{};
  /// Samples the surrogate with no second stage. The draws are then only approximate.
  bool surrogate_only = false;
};

namespace detail {

/// A digest of all that shapes the surrogate.
inline Hash digest(const MethodOptions& method) {
  Hash hash = Hash{}.add(static_cast<int>(method.method)).add(static_cast<int>(method.estimator));
  if (method.method == Method::subsample) add_to(hash, method.subsample);
  if (method.method == Method::gp) gp::add_to(hash, method.gp);
  if (method.surrogate_only) hash.add("alone");
  return hash;
}

}  // namespace detail
}  // namespace daavm
