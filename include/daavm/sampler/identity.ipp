#pragma once

#include "daavm/sampler/identity.hpp"

// Stored runs hold these digests, so nothing here may change.

namespace daavm::detail {

DAAVM_INLINE std::vector<Vector> probe_points(const Prior& prior) {
  std::vector<Vector> points{prior.location()};
  Rng rng;
  for (int attempt = 0; attempt < 3; ++attempt) {
    Vector theta = prior.location();
    for (Index i = 0; i < theta.size(); ++i)
      theta[i] += 0.2 * (rng.uniform() - 0.5) * prior.spread()[i];
    if (log_prior(prior, theta) > -infinity) points.push_back(theta);
  }
  return points;
}

DAAVM_INLINE RunIdentity identify(const Fingerprint& fingerprint,
                                  const std::vector<std::string>& names, const Prior& prior,
                                  const RunOptions& options, Hash method) {
  Hash prior_hash = Hash{}.add_each(prior.texts());
  if (prior.marginals().empty()) {
    for (const Vector& theta : probe_points(prior)) {
      prior_hash.add_each(theta).add(probe_text(log_prior(prior, theta)));
    }
  }
  method.add(static_cast<int>(options.algorithm)).add(static_cast<int>(options.proposal));
  method.add(options.inner.value_or(-1)).add(options.warmup.value_or(-1)).add(options.thin);
  method.add_each(options.start.value_or(Vector{}));
  return {.data = fingerprint.data,
          .model = Hash{}.add(fingerprint.settings).add_each(names).value(),
          .prior = prior_hash.value(),
          .method = method.value(),
          .seed = options.seed};
}

}  // namespace daavm::detail
