#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/gaussian.hpp"
#include "daavm/core/model_calls.hpp"
#include "daavm/core/threads.hpp"
#include "daavm/estimators/iterated_filtering.hpp"
#include "daavm/estimators/noisy_peak.hpp"
#include "daavm/estimators/particle_count.hpp"
#include "daavm/estimators/search_space.hpp"

namespace daavm::detail {

/// Searches from several starts, by iterated filtering if the model offers it, and then fits a
/// Gaussian bump to each promising place. Points are in the prior's free coordinates.
template <LatentModel M>
class LatentSearch {
 public:
  LatentSearch(const M& model, const Prior& prior, Vector start, const SetupOptions& options)
      : model_(model),
        prior_(prior),
        options_(options),
        rng_(Rng{options.seed}.stream("latent mode")),
        start_(std::move(start)),
        spread_(prior.spread().cwiseQuotient(prior.support().slopes(prior.location()))) {
    for (Index j = 0; j < spread_.size(); ++j) {
      if (!prior.support()[j].is_whole_line()) spread_[j] = std::min(spread_[j], 1.5);
    }
  }

  Located run(std::optional<int> particles) {
    std::vector<Peak> peaks;
    std::vector<Peak> leads;
    for (int effort = 0; effort < 3 && (peaks.empty() || !peaks.front().settled); ++effort) {
      particles_ = fewest_particles << (2 * effort);
      leads = explore(effort);
      climb(leads, peaks);
    }
    if (peaks.empty()) fail(leads);
    scout(peaks);
    const Peak& best = peaks.front();
    if (!particles) tune_particles(best.centre, most_chosen_particles);
    Located located{Gaussian{best.centre, best.covariance, prior_.support()}, simulations_,
                    ParticleModel<M> ? particles.value_or(particles_) : 0};
    for (const Peak& peak : peaks) {
      if (peak.log_mass() < best.log_mass() - 8) break;
      located.modes.push_back({peak.centre, peak.covariance, peak.log_mass()});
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
    Vector values(points.cols());
    for (Index i = 0; i < points.cols(); ++i) {
      values[i] = free_log_prior(prior_, prior_.support().from_free(points.col(i)));
    }
    simulations_ += (values.array() > -infinity).count();
    for_each(points.cols(), [&](Index i, Rng& rng) {
      if (values[i] == -infinity) return;
      const Vector theta = prior_.support().from_free(points.col(i));
      try {
        values[i] += Simulator<M>{model_}.log_likelihood_estimate(theta, particles_, rng);
      } catch (const RunawayError&) {
        values[i] = -infinity;
      }
    });
    return values;
  }

  NoisyLogDensity log_density() {
    return [this](const Matrix& points) { return evaluate(points); };
  }

  void tune_particles(const Vector& point, int most) {
    if constexpr (ParticleModel<M>) {
      const auto estimates = [&](int particles) {
        particles_ = particles;
        return evaluate(point.replicate(1, 24));
      };
      particles_ = choose_particles(estimates, particles_, most);
    }
  }

  /// Rough bumps, the highest first. Each step of `effort` looks several times as hard.
  std::vector<Peak> explore(int effort) {
    const Index p = start_.size();
    const Index count = (SwarmModel<M> ? 8 : 16 * p) << effort;
    std::vector<Peak> leads(static_cast<std::size_t>(count));
    for_each(count, [&](Index i, Rng& rng) {
      Peak& lead = leads[i] = {start_, (0.3 * spread_).cwiseAbs2().asDiagonal()};
      for (Index j = 0; j < p && i > 0; ++j) lead.centre[j] += spread_[j] * standard_normal(rng);
      if constexpr (SwarmModel<M>) {
        const Matrix swarm =
            iterated_filtering(model_, prior_, lead.centre, spread_, cooling(effort), rng);
        lead.centre = swarm.colwise().mean();
        const Matrix centred = swarm.rowwise() - lead.centre.transpose();
        lead.covariance = centred.transpose() * centred / static_cast<double>(swarm.rows()) +
                          lead.covariance / 400;
      }
    });
    if constexpr (SwarmModel<M>) simulations_ += count * cooling(effort).passes;

    const Index repeats = SwarmModel<M> ? 4 : 1;
    Matrix points(p, count * repeats);
    for (Index i = 0; i < points.cols(); ++i) points.col(i) = leads[i / repeats].centre;
    const Vector values = evaluate(points);
    for (Index i = 0; i < count; ++i) {
      leads[i].height = values.segment(i * repeats, repeats).maxCoeff();
    }
    std::ranges::stable_sort(leads, std::ranges::greater{}, &Peak::height);
    return leads;
  }

  static Cooling cooling(int effort) {
    return {
        .particles = 128 << effort, .passes = 10 << effort, .last_walk = 0.1 / (1 << (2 * effort))};
  }

  /// Adds the peaks that the best few leads climb to.
  void climb(const std::vector<Peak>& leads, std::vector<Peak>& peaks) {
    constexpr int most_climbs = SwarmModel<M> ? 5 : 8;
    constexpr int most_search_particles = 1024;

    for (int climbs = 0; const Peak& lead : leads) {
      if (lead.height == -infinity || climbs == most_climbs) break;
      if (std::ranges::any_of(peaks, [&](const Peak& at) { return explains(at, lead); })) continue;
      Peak peak = climb_noisy_peak(log_density(), lead, peaks, rng_);
      if (const int used = particles_; climbs++ == 0 && peak.height > -infinity) {
        tune_particles(peak.centre, most_search_particles);
        if (particles_ > 2 * used) peak = climb_noisy_peak(log_density(), peak, peaks, rng_);
      }
      add(peak, peaks);
    }
  }

  /// Climbs from far out on the best peak's flanks, on both sides of each parameter. A ridge that
  /// bends can lead to a minor mode that no start fell near.
  void scout(std::vector<Peak>& peaks) {
    const Peak best = peaks.front();
    const Matrix loose = best.covariance + 0.3 * Matrix(best.covariance.diagonal().asDiagonal());
    for (Index j = 0; j < best.centre.size(); ++j) {
      const double sd = std::sqrt(best.covariance(j, j));
      // A sharply determined parameter has no room to bend, and the chains cover a vague one.
      if (sd < 0.04 * spread_[j] || sd > 0.2 * spread_[j]) continue;
      for (const double sds : {-13.0, 13.0}) {
        const Vector flank = best.centre + sds / sd * best.covariance.col(j);
        add(climb_noisy_peak(log_density(), {flank, loose}, peaks, rng_), peaks);
      }
    }
  }

  /// Keeps the peaks in falling order of mass. Of two climbs to one place, the one that settled is
  /// kept.
  static void add(const Peak& peak, std::vector<Peak>& peaks) {
    if (peak.height == -infinity) return;
    const auto twin = std::ranges::find_if(peaks, [&](const Peak& other) {
      return std::max(other.distance(peak.centre), peak.distance(other.centre)) < 4;
    });
    if (twin == peaks.end()) {
      peaks.push_back(peak);
    } else if (!twin->settled) {
      *twin = peak;
    }
    std::ranges::stable_sort(peaks, std::ranges::greater{}, &Peak::log_mass);
  }

  /// Whether a lead is not worth a climb: it is on this peak, or iterated filtering has left it as
  /// low as the peak's flank would be.
  static bool explains(const Peak& peak, const Peak& lead) {
    const double distance = peak.distance(lead.centre);
    const double drop = peak.height - lead.height;
    return peak.settled &&
           (distance < 4 || (SwarmModel<M> && drop > std::min(distance * distance / 8, 150.0)));
  }

  [[noreturn]] void fail(const std::vector<Peak>& leads) {
    std::string message = "the likelihood estimate was zero nearly wherever the search looked";
    if constexpr (ExplainsZero<M>) {
      message +=
          ": " + model_.explain_zero(prior_.support().from_free(leads[0].centre), particles_, rng_);
    } else {
      message += "; give a start at which it is not, or check the model against the data";
    }
    throw InputError(message);
  }

  const M& model_;
  const Prior& prior_;
  const SetupOptions& options_;
  Rng rng_;
  Vector start_;
  Vector spread_;
  int particles_ = fewest_particles;
  std::int64_t simulations_ = 0;
};

/// `particles` is chosen at the mode if it is unset.
template <LatentModel M>
Located locate_latent(const M& model, const Prior& prior, const std::optional<Vector>& start,
                      const SetupOptions& options, std::optional<int> particles = {}) {
  if (ParticleModel<M> && particles > max_particles) {
    throw InputError("the particles must number from 1 to 1e7");
  }
  const Vector free = checked_start(SearchSpace{prior}, start.value_or(prior.location()));
  return LatentSearch<M>{model, prior, free, options}.run(particles);
}

/// `noise` is the sd of the log-likelihood estimate at the mode.
inline std::vector<Warning> latent_warnings(const Located& located, double noise) {
  std::vector<Warning> warnings;
  if (noise > 1.7) {
    warnings.push_back({"noisy_likelihood",
                        "the log-likelihood estimate has an sd of about " + to_text(noise, 2) +
                            " at the mode, so the chains will stick. Use more particles; if there "
                            "are many already, the model does not suit the data."});
  }
  const std::vector<RoughMode>& modes = located.modes;
  if (modes.size() > 1 && modes[1].log_mass > modes[0].log_mass - 4.5) {
    const auto place = [&](const RoughMode& mode) {
      std::vector<std::string> values;
      for (const double value : located.approximation.coordinates().from_free(mode.centre)) {
        values.push_back(to_text(value, 3));
      }
      return "(" + join(values) + ")";
    };
    warnings.push_back(
        {"several_modes", "the posterior has a mode near " + place(modes[0]) +
                              " and another near " + place(modes[1]) +
                              ". The chains jump between them, so a mean may describe "
                              "neither. Look at the draws, or rule one out with the prior."});
  }
  return warnings;
}

}  // namespace daavm::detail
