#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "daavm/sampler/delayed_acceptance_avm.hpp"
#include "daavm/sampler/surrogate_walkers.hpp"

namespace daavm {

namespace detail {

/// The prior must outlive the result.
template <Surrogate S>
SamplerView surrogate_view(std::shared_ptr<const S> surrogate, std::vector<std::string> names,
                           const Prior& prior) {
  if constexpr (std::same_as<S, NoSurrogate>) {
    throw InputError("the method avm has no surrogate to sample");
  } else {
    for (std::string& name : names) name.insert(0, "approximate_");
    return {.start_walker = surrogate_walkers(*surrogate, prior),
            .prior = &prior,
            .names = std::move(names),
            .method = method_name<S>(),
            .simulates = false,
            .approximate = true,
            .owner = surrogate};
  }
}

}  // namespace detail

/// Samples the sampler's surrogate alone, with no second stage, to compare it with the posterior.
/// These are not posterior draws: the fit is marked `approximate`, and so are its names.
template <Model M, Surrogate S>
Fit sample_surrogate(const DelayedAcceptanceAVM<M, S>& sampler, const Plan& plan,
                     const RunOptions& options = {}) {
  detail::validate(options);
  if (!options.checkpoint.folder.empty()) {
    throw InputError("to save a run of a surrogate alone, use fit with surrogate_only");
  }
  const detail::Hash method = detail::Hash{}.add("alone").add(detail::method_name<S>());
  return detail::run_sampler(
      options, detail::identify(sampler.model(), sampler.prior(), options, method),
      [&] { return plan; },
      [&](Plan&) {
        return detail::surrogate_view(detail::borrowed(sampler.surrogate()),
                                      sampler.model().parameter_names(), sampler.prior());
      });
}

}  // namespace daavm
