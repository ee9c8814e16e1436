#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "daavm/core/compiled.hpp"
#include "daavm/core/prior.hpp"
#include "daavm/core/progress.hpp"
#include "daavm/surrogates/gaussian_process/options.hpp"

namespace daavm {

namespace detail::gp {
struct Emulator;
}

/// The paper's function emulator: the prior times a Gaussian process's prediction of the
/// likelihood, h(x | theta) / Z(theta). `emulate` builds one from a model.
///
/// Beyond the design a trend can grow without bound. So the prediction is taken at the design's
/// edge, and falls from there as slowly as a Student t.
class GaussianProcessSurrogate {
 public:
  static constexpr std::string_view name = "gp";

  /// `points` holds a row a point, and `log_likelihoods` their values up to a constant. A repeated
  /// point takes the mean of its values. Of the options it reads `trend` and `range`. The process
  /// works in `coordinates`, which must span the prior's support and default to it.
  GaussianProcessSurrogate(const Matrix& points, const Vector& log_likelihoods, const Prior& prior,
                           const GaussianProcessOptions& options = {},
                           const SetupOptions& setup = {},
                           const std::optional<Coordinates>& coordinates = {});

  [[nodiscard]] double log_density(const Vector& theta) const;
  /// The emulated log h(x | theta) - log Z(theta), up to the constant of the design's values.
  [[nodiscard]] double log_likelihood(const Vector& theta) const;
  /// Whether theta is within the design's edge.
  [[nodiscard]] bool covers(const Vector& theta) const;

 private:
  std::shared_ptr<const detail::gp::Emulator> emulator_;
};

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/surrogates/gaussian_process/emulator.ipp"
#endif
