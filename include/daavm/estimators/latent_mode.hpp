#pragma once

#include <optional>

#include "daavm/core/progress.hpp"
#include "daavm/estimators/estimate.hpp"
#include "daavm/estimators/latent_view.hpp"

namespace daavm::detail {

/// Searches from several starts, by iterated filtering if the model offers it, and makes a Laplace
/// approximation at each promising place. `particles` is chosen at the mode if it is unset.
Located locate_latent(const LatentView& model, const Prior& prior,
                      const std::optional<Vector>& start, const SetupOptions& options,
                      std::optional<int> particles = {});

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/estimators/latent_mode.ipp"
#endif
