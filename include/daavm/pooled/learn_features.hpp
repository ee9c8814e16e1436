#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "daavm/core/threads.hpp"
#include "daavm/pooled/cross_features.hpp"
#include "daavm/pooled/smooth_features.hpp"

namespace daavm::detail {

/// Points scattered a little more widely than `laplace`, in its whitened coordinates, with the
/// centre first. The last ones lie far out on each axis, which marks how far a fit to them holds.
inline Matrix trial_points(Index p, Index count, Rng rng) {
  constexpr double widening = 1.3;
  Matrix white = Matrix::Zero(p, count);
  for (Index i = p; i < white.size(); ++i) white(i) = widening * standard_normal(rng);
  constexpr double sds_past_typical = 3.5;
  for (Index k = 0; k < 2 * p; ++k) {
    set_column(white, count - 1 - k, Vector::Zero(p));
    white(k / 2, count - 1 - k) = (k % 2 == 0 ? 1 : -1) * (std::sqrt(p) + sds_past_typical);
  }
  return white;
}

/// Features for a model without statistics, from a few trial simulations. Empty if no short dot
/// product holds the contrasts. May throw a `RunawayError`.
inline std::optional<Features> learn_features(const ChainSource& source, const Gaussian& laplace,
                                              int inner, const SetupOptions& options) {
  // A rank of p is the least possible, and curvature in theta adds a few times as much.
  constexpr Index base_trials = 12;
  constexpr Index trials_a_parameter = 4;
  constexpr Index points_a_term = 3;
  constexpr Index most_points = 256;
  const Index p = laplace.dimension();
  const Index count = base_trials + trials_a_parameter * p;
  const Rng streams = Rng{options.seed}.stream("features");
  const Matrix white =
      trial_points(p, std::clamp(points_a_term * cubic_terms(p), 2 * count, most_points), streams);
  Matrix thetas(p, white.cols());
  Vector theta(p);
  for (Index j = 0; j < white.cols(); ++j) {
    laplace.unwhiten(column_of(white, j), theta);
    set_column(thetas, j, theta);
  }

  std::unique_ptr<InnerChain> data = source.start();
  const Vector at_data = data->log_h_each(thetas);
  if (!std::isfinite(at_data.sum())) return std::nullopt;
  std::vector<std::unique_ptr<InnerChain>> trials(static_cast<std::size_t>(count));
  Matrix contrasts(count, thetas.cols());
  parallel_for(count, options, [&](std::ptrdiff_t i) {
    Rng rng = streams.stream("trial", i);
    trials[i] = source.start();
    trials[i]->advance(column_of(thetas, i), inner, rng);
    const Vector gaps = plus_scaled(trials[i]->log_h_each(thetas), -1, at_data);
    for (Index j = 0; j < gaps.size(); ++j) contrasts(i, j) = gaps[j] - gaps[0];
  });
  if (!contrasts.allFinite()) return std::nullopt;
  std::optional<Features> features;
  if (const std::optional<Cross> cross = cross_approximation(contrasts)) {
    const auto exact =
        std::make_shared<const CrossFeatures>(*cross, thetas, std::move(trials), std::move(data));
    features = {exact->rank(), [exact](const InnerChain& y) { return exact->of(y); },
                [exact](const Vector& at) { return exact->weights(at); }};
  } else {
    features = smooth_features(contrasts, thetas, white, laplace, *data);
  }
  if (features) features->simulations = count;
  return features;
}

}  // namespace daavm::detail
