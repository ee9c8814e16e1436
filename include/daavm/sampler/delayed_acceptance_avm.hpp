#pragma once

#include <memory>
#include <string>
#include <utility>

#include "daavm/core/files.hpp"
#include "daavm/diagnostics/summary.hpp"
#include "daavm/pooled/evidence.hpp"
#include "daavm/sampler/run.hpp"
#include "daavm/sampler/transition.hpp"
#include "daavm/setup/make_plan.hpp"

namespace daavm {

/// Delayed-acceptance auxiliary variable MCMC: `S` screens each proposal before `M` simulates.
/// With no surrogate it is the exchange algorithm, or particle MCMC for a latent model.
///
/// `run` does everything. To drive a chain yourself, use `start` and `step`, which
/// sampler/transition.hpp defines.
template <Model M, Surrogate S = NoSurrogate>
class DelayedAcceptanceAVM : public detail::Transition<M, S> {
 public:
  /// Keeps its own copy of the model.
  DelayedAcceptanceAVM(M model, S surrogate, const Prior& prior)
      : detail::Transition<M, S>(std::make_shared<const M>(std::move(model)), std::move(surrogate),
                                 prior) {
    if constexpr (ShapingSurrogate<S>) {
      const Index size = this->surrogate().approximation().dimension();
      if (size != prior.dimension()) {
        throw InputError("the surrogate has " + std::to_string(size) +
                         " parameters, but the model has " + std::to_string(prior.dimension()));
      }
    }
  }

  DelayedAcceptanceAVM(M model, const Prior& prior) requires std::same_as<S, NoSurrogate>
      : DelayedAcceptanceAVM(std::move(model), NoSurrogate{}, prior) {}

  /// Sets up, warms up and samples.
  [[nodiscard]] Fit run(const RunOptions& options = {}) const {
    return run_planned(options, [&] { return make_plan(this->model(), this->prior(), options); });
  }

  /// As `run`, with a set-up that is already done. The plan fixes the inner length.
  [[nodiscard]] Fit run(const RunOptions& options, const Plan& plan) const {
    if (options.inner && plan.inner.cycles > 0 && *options.inner != plan.inner.cycles) {
      throw InputError("the plan was made for an inner length of " +
                       std::to_string(plan.inner.cycles));
    }
    return run_planned(options, [&] { return plan; });
  }

 private:
  Fit run_planned(const RunOptions& options, const detail::Planner& planner) const {
    detail::validate(options);
    // Probing can simulate far from the posterior, so it is done only for a run that is saved.
    const detail::Hash method = options.checkpoint.folder.empty()
                                    ? detail::Hash{}.add(detail::method_name<S>())
                                    : detail::probe_surrogate(this->surrogate(), this->prior());
    const auto sample = [&] {
      return detail::run_sampler(
          options, detail::identify(this->model(), this->prior(), options, method), planner,
          [&](Plan&) {
            return detail::view_of(detail::borrowed<detail::Transition<M, S>>(*this));
          });
    };
    return detail::with_evidence(sample, this->model(), this->prior(), options);
  }
};

}  // namespace daavm
