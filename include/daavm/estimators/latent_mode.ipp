#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/compiled.hpp"
#include "daavm/core/threads.hpp"
#include "daavm/estimators/latent_mode.hpp"
#include "daavm/estimators/mode_list.hpp"
#include "daavm/estimators/particle_count.hpp"
#include "daavm/estimators/search_space.hpp"

namespace daavm::detail {

/// The state of one `locate_latent`. Points are in the prior's free coordinates.
class LatentSearch {
 public:
  LatentSearch(const LatentView& model, const Prior& prior, Vector start,
               const SetupOptions& options)
      : model_(model),
        prior_(prior),
        options_(options),
        rng_(Rng{options.seed}.stream("latent mode")),
        start_(std::move(start)),
        spread_(prior.spread()) {
    // Two such sds are a factor of 20. A vaguer prior's starts would mostly estimate zero.
    constexpr double widest_log_spread = 1.5;
    for (Index j = 0; j < spread_.size(); ++j) {
      const Interval& range = prior.support()[j];
      if (range.is_whole_line()) continue;
      spread_[j] = std::min(spread_[j] / range.slope(prior.location()[j]), widest_log_spread);
    }
  }

  Located run(std::optional<int> particles) {
    // Until a fit converges, each round has twice the starts and four times the particles.
    // Test: "the search tries harder when its first round finds nothing".
    constexpr int most_rounds = 3;
    constexpr double negligible_log_mass = 8;  // Under the best mode's: one draw in 3,000.

    std::vector<LaplaceFit> candidates;
    for (int round = 0; round < most_rounds && (modes_.empty() || !modes_[0].converged); ++round) {
      const int effort = 1 << round;
      particles_ = fewest_particles * effort * effort;
      candidates = explore(effort);
      refine(candidates);
    }
    if (modes_.empty()) fail(candidates.front().centre);
    search_along_ridges([this](const LaplaceFit& start) { return search_from(start); }, spread_,
                        modes_);

    const LaplaceFit& best = modes_.front();
    if (!particles) tune_particles(best.centre, most_chosen_particles);
    Located located{Gaussian{best.centre, best.covariance, prior_.support()}, simulations_,
                    model_.takes_particles ? particles.value_or(particles_) : 0};
    for (const LaplaceFit& mode : modes_) {
      if (mode.log_mass() < best.log_mass() - negligible_log_mass) break;
      located.modes.push_back({mode.centre, mode.covariance, mode.log_mass()});
    }
    return located;
  }

 private:
  /// Work item i of this batch gets a stream of its own.
  void for_each(Index items, const std::function<void(Index, Rng&)>& work) {
    const Rng batch{rng_()};
    parallel_for(items, options_, [&](Index item) {
      Rng rng = batch.stream("item", static_cast<std::uint64_t>(item));
      work(item, rng);
    });
  }

  /// An estimate of the log posterior at each column.
  Vector evaluate(const Matrix& points) {
    const auto theta = [&](Index i) { return prior_.support().from_free(column_of(points, i)); };
    Vector values(points.cols());
    for (Index i = 0; i < points.cols(); ++i) {
      values[i] = free_log_prior(prior_, theta(i));
      if (values[i] > -infinity) ++simulations_;
    }
    for_each(points.cols(), [&](Index i, Rng& rng) {
      if (values[i] > -infinity) values[i] += model_.estimate(theta(i), particles_, rng);
    });
    return values;
  }

  LaplaceFit fit_from(const LaplaceFit& start) {
    return fit_noisy_laplace([this](const Matrix& points) { return evaluate(points); }, start,
                             modes_, rng_);
  }

  /// Once a mode is known, most searches only lead back to it. So they go with fewer particles,
  /// and one that finds another mode is done again with them all.
  LaplaceFit search_from(const LaplaceFit& start) {
    constexpr int thrift = 4;
    const int all = particles_;
    if (modes_.empty() || !modes_[0].converged || all == fewest_particles) return fit_from(start);
    particles_ = std::max(fewest_particles, all / thrift);
    const LaplaceFit found = fit_from(start);
    particles_ = all;
    return found.height > -infinity ? fit_from(found) : found;
  }

  void tune_particles(const Vector& point, int most) {
    if (!model_.takes_particles) return;
    const auto estimates = [&](int particles) {
      particles_ = particles;
      warn_of_many_particles();
      return evaluate(repeated_column(point, repeats_for_variance));
    };
    particles_ = choose_particles(estimates, particles_, most);
    warn_of_many_particles();
  }

  /// Test: "a fit that needs very many particles says so before it samples".
  void warn_of_many_particles() {
    constexpr int many = most_chosen_particles / 4;
    if (particles_ < many || std::exchange(has_warned_of_particles_, true)) return;
    warn_early(options_, {"many_particles",
                          "the filter needs " + std::to_string(particles_) +
                              " particles or more, so this fit will be slow. The likely cause is "
                              "that the data are noisier than the model's reports allow."});
  }

  /// Filtering need only reach a mode's basin, so it is brief, and its last walk is still wide.
  static Cooling cooling(int effort) {
    constexpr Cooling least{.particles = 128, .passes = 10, .last_walk = 0.1};
    return {least.particles * effort, least.passes * effort, least.last_walk / (effort * effort)};
  }

  /// A rough fit near `start_`, or if `scattered` near a random point around it.
  LaplaceFit candidate(bool scattered, int effort, Rng& rng) const {
    constexpr double first_sd = 0.3;  // Of the prior's spread: about the gap between starts.
    // Resampling can leave a swarm with no variance, so this share of the first is added.
    constexpr double variance_floor = 1.0 / 400;

    const Index p = start_.size();
    LaplaceFit fit{start_, Matrix::Zero(p, p)};
    for (Index j = 0; j < p; ++j) {
      fit.covariance(j, j) = (first_sd * spread_[j]) * (first_sd * spread_[j]);
      if (scattered) fit.centre[j] += spread_[j] * standard_normal(rng);
    }
    if (!model_.swarm) return fit;
    const Moments swarm =
        iterated_filtering(*model_.swarm, prior_, fit.centre, spread_, cooling(effort), rng);
    return {swarm.mean, plus_scaled(swarm.covariance, variance_floor, fit.covariance)};
  }

  /// Candidates from several starts, the highest first.
  std::vector<LaplaceFit> explore(int effort) {
    // A filtered start travels, and costs many estimates. A plain one must fall near by luck.
    constexpr Index filtered_starts = 8;
    constexpr Index plain_starts_a_parameter = 16;
    constexpr Index filtered_repeats = 4;  // So that one unlucky estimate does not waste it.

    const Index p = start_.size();
    const Index count = effort * (model_.swarm ? filtered_starts : plain_starts_a_parameter * p);
    std::vector<LaplaceFit> candidates(static_cast<std::size_t>(count));
    for_each(count, [&](Index i, Rng& rng) { candidates[i] = candidate(i > 0, effort, rng); });
    if (model_.swarm) simulations_ += count * cooling(effort).passes;

    const Index repeats = model_.swarm ? filtered_repeats : 1;
    Matrix points(p, count * repeats);
    for (Index i = 0; i < points.cols(); ++i) set_column(points, i, candidates[i / repeats].centre);
    const Vector values = evaluate(points);
    Vector heights(count);
    for (Index i = 0; i < count; ++i) {
      const double* const own = values.data() + i * repeats;
      heights[i] = candidates[i].height = *std::max_element(own, own + repeats);
    }
    return sorted_fits(std::move(candidates), heights);
  }

  /// Adds the modes that the best few candidates lead to.
  void refine(const std::vector<LaplaceFit>& candidates) {
    // Plain starts are ranked less reliably, so more of them are tried.
    constexpr int most_filtered = 5;
    constexpr int most_plain = 8;
    constexpr int most_search_particles = 1024;  // A response surface averages the noise itself.
    // The first fit tunes the particles, and is done again if it had this many times too few.
    constexpr int refit_shortfall = 2;

    const bool filtered = model_.swarm.has_value();
    for (int tried = 0; const LaplaceFit& start : candidates) {
      if (start.height == -infinity || tried == (filtered ? most_filtered : most_plain)) break;
      const auto is_known = [&](const LaplaceFit& mode) {
        return accounts_for(mode, start, filtered);
      };
      if (std::any_of(modes_.begin(), modes_.end(), is_known)) continue;
      LaplaceFit found = search_from(start);
      if (const int used = particles_; tried++ == 0 && found.height > -infinity) {
        tune_particles(found.centre, most_search_particles);
        if (particles_ > refit_shortfall * used) found = fit_from(found);
      }
      add_mode(found, modes_);
    }
  }

  [[noreturn]] void fail(const Vector& point) {
    std::string message = "the likelihood estimate was zero nearly wherever the search looked";
    if (model_.explain_zero) {
      message += ": " + model_.explain_zero(prior_.support().from_free(point), particles_, rng_);
    } else {
      message += "; give a start at which it is not, or check the model against the data";
    }
    throw InputError(message);
  }

  const LatentView& model_;
  const Prior& prior_;
  const SetupOptions& options_;
  Rng rng_;
  Vector start_;
  Vector spread_;  ///< The prior's, in the free coordinates.
  std::vector<LaplaceFit> modes_;
  int particles_ = fewest_particles;
  std::int64_t simulations_ = 0;
  bool has_warned_of_particles_ = false;
};

DAAVM_INLINE Located locate_latent(const LatentView& model, const Prior& prior,
                                   const std::optional<Vector>& start, const SetupOptions& options,
                                   std::optional<int> particles) {
  if (model.takes_particles && particles > max_particles) {
    throw InputError("the particles must number from 1 to 1e7");
  }
  const Vector free = checked_start(SearchSpace{prior}, start.value_or(prior.location()));
  return LatentSearch{model, prior, free, options}.run(particles);
}

}  // namespace daavm::detail
