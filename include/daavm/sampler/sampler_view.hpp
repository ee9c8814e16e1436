#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "daavm/sampler/identity.hpp"
#include "daavm/sampler/walker.hpp"

namespace daavm::detail {

/// What a run needs to know of a sampler, whatever its types.
struct SamplerView {
  WalkerFactory start_walker;
  const Prior* prior;
  std::vector<std::string> names;
  std::string method;
  bool screens = false;
  bool simulates = true;
  bool is_latent = false;
  bool has_unseen_data = false;
  bool approximate = false;         ///< The walkers sample a surrogate alone.
  std::optional<Gaussian> shape{};  ///< A `ShapingSurrogate`'s.
  /// The density of a surrogate that has no shape, for the report. It serves one thread.
  std::function<double(const Vector&)> log_surrogate{};
  /// A `SelfChecking` model's `check`.
  std::function<std::vector<Warning>(const Matrix&, int, const SetupOptions&)> check{};
  std::optional<Pooling> pooling{};
  std::shared_ptr<const void> owner{};  ///< Keeps alive what the functions refer to.
};

template <Model M, Surrogate S>
SamplerView view_of(std::shared_ptr<const Transition<M, S>> sampler) {
  const M& model = sampler->model();
  const S& surrogate = sampler->surrogate();
  SamplerView view{.start_walker = walkers_of(*sampler),
                   .prior = &sampler->prior(),
                   .names = model.parameter_names(),
                   .method = is_tractable(model) ? "exact" : method_name<S>(),
                   .screens = Transition<M, S>::screens,
                   .simulates = !is_tractable(model),
                   .is_latent = LatentModel<M>,
                   .has_unseen_data = has_unseen_data(model),
                   .owner = sampler};
  if constexpr (ShapingSurrogate<S>) {
    view.shape = surrogate.approximation();
  } else if constexpr (DensitySurrogate<S>) {
    view.log_surrogate =
        [&surrogate, scratch = std::make_shared<ScratchOf<S>>(make_scratch(surrogate))](
            const Vector& theta) { return log_surrogate(surrogate, theta, *scratch); };
  }
  if constexpr (SelfChecking<M>) {
    view.check = [&model](const Matrix& draws, int inner,
                          const SetupOptions& options) -> std::vector<Warning> {
      return model.check(draws, inner, options);
    };
  }
  return view;
}

}  // namespace daavm::detail
