#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "daavm/core/compiled.hpp"
#include "daavm/core/hash.hpp"
#include "daavm/core/model_calls.hpp"
#include "daavm/sampler/options.hpp"

namespace daavm::detail {

/// A few fixed points inside the prior's support, at which functions are told apart.
std::vector<Vector> probe_points(const Prior& prior);

/// Rounded, so that another machine's last digits do not make a run foreign.
inline std::string probe_text(double value) { return to_text(value, 10); }

template <Model M>
Fingerprint fingerprint_of(const M& model, const Prior& prior) {
  if constexpr (Fingerprinted<M>) {
    return model.fingerprint();
  } else {
    Hash data;
    Rng rng;
    for (const Vector& theta : probe_points(prior)) {
      if constexpr (LatentModel<M>) {
        data.add(probe_text(Simulator<M>{model}.log_likelihood_estimate(theta, 64, rng)));
      } else {
        data.add(probe_text(log_h(model, model.observed(), theta)));
      }
    }
    return {.data = data.value()};
  }
}

template <Surrogate S>
std::string method_name() {
  if constexpr (NamedSurrogate<S>) {
    return std::string(S::name);
  } else {
    return std::same_as<S, NoSurrogate> ? "avm" : "custom";
  }
}

/// Knows a surrogate by its name and its values at a few fixed points.
template <Surrogate S>
Hash probe_surrogate(const S& surrogate, const Prior& prior) {
  Hash hash = Hash{}.add(method_name<S>());
  Rng rng;
  for (const Vector& theta : probe_points(prior)) {
    hash.add(probe_text(guarded("the surrogate", theta, [&]() -> double {
      if constexpr (DensitySurrogate<S>) {
        return surrogate.log_density(theta);
      } else if constexpr (RatioSurrogate<S>) {
        return surrogate.log_ratio(prior.location(), theta, rng);
      } else {
        return 0;
      }
    })));
  }
  return hash;
}

/// `method` is a digest of the surrogate and its settings.
RunIdentity identify(const Fingerprint& fingerprint, const std::vector<std::string>& names,
                     const Prior& prior, const RunOptions& options, Hash method);

template <Model M>
RunIdentity identify(const M& model, const Prior& prior, const RunOptions& options, Hash method) {
  return identify(fingerprint_of(model, prior), model.parameter_names(), prior, options, method);
}

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/sampler/identity.ipp"
#endif
