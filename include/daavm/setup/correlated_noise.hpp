#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "daavm/core/gaussian.hpp"
#include "daavm/core/threads.hpp"
#include "daavm/estimators/latent_view.hpp"
#include "daavm/estimators/particle_count.hpp"

namespace daavm::detail {

/// Measures the noise that is left in the log ratio of a chain with correlated estimates. How much
/// cancels depends on the model, and is little where counts are in the thousands.
class CorrelatedNoise {
 public:
  /// The arguments must outlive it.
  CorrelatedNoise(const LatentView& model, const Gaussian& shape, const Prior& prior,
                  const SetupOptions& options)
      : model_(model), shape_(shape), prior_(prior), options_(options) {}

  /// At most `independent`, the particles that estimates would need without the correlation.
  int choose(int independent) {
    // This variance is a mean over the posterior, so it may be nearer 1 than that at the mode.
    constexpr double aim = 0.7;
    constexpr int usual_saving = 4;
    if (independent <= fewest_particles) return independent;
    const int first = std::max(fewest_particles, independent / usual_saving);
    return choose_particles([&](int count) { return values(count); }, first, independent, aim);
  }

  /// The sd that independent estimates would need to be as good.
  double sd(int particles) {
    constexpr double most = 3;  // A chain then hardly moves, and more would tell nothing.
    if (measured_ == 0) values(particles);
    return std::min(most, std::sqrt(variance_ * measured_ / particles));
  }

  [[nodiscard]] std::int64_t simulations() const { return simulations_; }

 private:
  /// Each is half the difference between two tries of one step from the centre.
  Vector values(int particles) {
    const Rng streams = Rng{options_.seed}.stream("correlated noise", simulations_);
    const Vector centre = shape_.centre();
    Vector halves(repeats_for_variance);
    parallel_for(halves.size(), options_, [&](std::ptrdiff_t item) {
      Rng rng = streams.stream("step", item);
      const Vector to = draw_theta(rng);
      const auto log_ratio = [&] {
        FilterSeeds seeds = fresh_seeds(rng);
        const double before = model_.estimate_from(seeds, centre, particles);
        renew_seeds(seeds, item * seeds_a_filter / repeats_for_variance, rng);
        return model_.estimate_from(seeds, to, particles) - before;
      };
      const double first = log_ratio();
      const double half = (first - log_ratio()) / 2;
      halves[item] = std::isfinite(half) ? half : -infinity;
    });
    simulations_ += 4 * repeats_for_variance;
    measured_ = particles;
    variance_ = estimate_variance(halves);
    return halves;
  }

  [[nodiscard]] Vector draw_theta(Rng& rng) const {
    const Vector theta = shape_.draw(rng);
    return log_prior(prior_, theta) > -infinity ? theta : shape_.centre();
  }

  const LatentView& model_;
  const Gaussian& shape_;
  const Prior& prior_;
  const SetupOptions& options_;
  std::int64_t simulations_ = 0;
  int measured_ = 0;  ///< The particles that gave `variance_`.
  double variance_ = 0;
};

}  // namespace daavm::detail
