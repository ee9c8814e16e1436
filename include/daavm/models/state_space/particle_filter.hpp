#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/particle_refinements.hpp"
#include "daavm/core/resampling.hpp"
#include "daavm/core/text.hpp"
#include "daavm/models/state_space/process.hpp"

namespace daavm {

namespace detail {

/// Particles times fields times times, in a run that keeps its paths.
inline constexpr double max_path_values = 2e8;

/// All that one run holds. None of it grows with the series.
struct FilterSpace {
  Particles state;
  Particles spare;
  Particles theta;
  Weights weights;
  Resampler resampler;
};

}  // namespace detail

/// The bootstrap filter, which makes a `LatentModel` of a process.
template <StateSpaceProcess Process>
class ParticleFilter {
 public:
  static constexpr int default_particles = 1000;

  explicit ParticleFilter(Process process, Simd simd = best_simd())
      : process_(std::move(process)),
        parameters_(std::ssize(process_.parameter_names())),
        simd_(detail::require_simd(simd)) {
    detail::check_process_members<Process>();
  }

  [[nodiscard]] const Process& process() const { return process_; }
  [[nodiscard]] Index times() const { return process_.times(); }
  [[nodiscard]] std::vector<std::string> parameter_names() const {
    return process_.parameter_names();
  }
  [[nodiscard]] Coordinates support() const requires detail::Has_support<Process> {
    return process_.support();
  }
  [[nodiscard]] Fingerprint fingerprint() const requires detail::Has_fingerprint<Process> {
    return process_.fingerprint();
  }
  [[nodiscard]] detail::FilterSpace scratch() const { return {}; }

  /// The log of an unbiased estimate of the likelihood. It is minus infinity if at some time every
  /// particle has weight zero.
  double log_h(const Vector& theta, int particles, Rng& rng, detail::FilterSpace& space) const {
    Variates draw = begin(theta, particles, rng, space);
    double log_likelihood = 0;
    for (Index t = 0; t < times() && log_likelihood > -detail::infinity; ++t) {
      log_likelihood += assimilate(t, draw, space).log_likelihood;
    }
    return log_likelihood;
  }

  double log_h(const Vector& theta, int particles, Rng& rng) const {
    detail::FilterSpace space;
    return log_h(theta, particles, rng, space);
  }

  double log_h(const Vector& theta, Rng& rng) const { return log_h(theta, default_particles, rng); }

  double log_h(const Vector& theta, Rng& rng, detail::FilterSpace& space) const {
    return log_h(theta, default_particles, rng, space);
  }

  /// A path of the state given all the data, a row a time, or nothing if the estimate is zero. Its
  /// law is right in the limit of many particles. Memory grows as particles times times.
  [[nodiscard]] std::optional<Matrix> draw_path(const Vector& theta, int particles,
                                                Rng& rng) const {
    if (static_cast<double>(particles) * process_.fields() * times() > detail::max_path_values) {
      throw InputError("a path needs particles times fields times times of at most 2e8");
    }
    detail::FilterSpace space;
    Variates draw = begin(theta, particles, rng, space);
    std::vector<Particles> states;
    std::vector<std::vector<std::int32_t>> ancestors(static_cast<std::size_t>(times()));
    for (Index t = 0; t < times(); ++t) {
      const Update update = assimilate(t, draw, space);
      if (update.log_likelihood == -detail::infinity) return std::nullopt;
      if (update.resampled) ancestors[t] = space.resampler.ancestors();
      states.push_back(space.state);
    }
    Matrix path(times(), process_.fields());
    auto row = static_cast<Index>(draw.rng().uniform() * particles);
    for (Index t = times() - 1; t >= 0; --t) {
      path.row(t) = states[t].row(row);
      if (!ancestors[t].empty()) row = ancestors[t][row];
    }
    return path;
  }

  /// One pass of iterated filtering. It is a search and gives no estimate, so it passes over a time
  /// that no particle can explain.
  void filter_swarm(Eigen::ArrayXXd& swarm, const Perturbation& perturb, Rng& rng) const {
    detail::FilterSpace space;
    Eigen::ArrayXXd spare;
    space.theta.resize(checked(swarm.rows()), parameters_);
    perturb(swarm, space.theta);
    Variates draw = begin(rng, space);
    for (Index t = 0; t < times(); ++t) {
      if (t > 0) perturb(swarm, space.theta);
      if (assimilate(t, draw, space).resampled) space.resampler.apply(swarm, spare);
    }
  }

  /// Names the time at which a run at theta loses its last particle.
  [[nodiscard]] std::string explain_zero(const Vector& theta, int particles, Rng& rng) const {
    detail::FilterSpace space;
    Variates draw = begin(theta, particles, rng, space);
    for (Index t = 0; t < times(); ++t) {
      if (assimilate(t, draw, space).log_likelihood > -detail::infinity) continue;
      if constexpr (detail::Has_explain_zero<Process>) {
        return process_.explain_zero(t);
      } else {
        return "no particle can produce the data of time " + std::to_string(t);
      }
    }
    return "few particles can produce the data";
  }

 private:
  struct Update {
    double log_likelihood = 0;  ///< Of this time's data, given those before.
    bool resampled = false;
  };

  static Index checked(Index particles) {
    if (particles < 1 || particles > detail::max_particles) {
      throw InputError("the particles must number from 1 to 1e7, not " + std::to_string(particles));
    }
    return particles;
  }

  Variates begin(const Vector& theta, int particles, Rng& rng, detail::FilterSpace& space) const {
    if (theta.size() != parameters_) {
      throw InputError("theta has " + std::to_string(theta.size()) + " values, but the model has " +
                       detail::join(parameter_names()));
    }
    space.theta.resize(checked(particles), parameters_);
    for (Index j = 0; j < parameters_; ++j) space.theta.col(j).setConstant(theta[j]);
    return begin(rng, space);
  }

  Variates begin(Rng& rng, detail::FilterSpace& space) const {
    Variates draw{rng, simd_};
    space.state.setZero(space.theta.rows(), process_.fields());
    space.weights = Weights{space.theta.rows(), simd_};
    process_.start(space.state, std::as_const(space.theta), draw);
    return draw;
  }

  /// Moves the particles to time t, weighs them and resamples them.
  Update assimilate(Index t, Variates& draw, detail::FilterSpace& space) const {
    Field& weights = space.weights.log();
    weights.setZero();
    process_.step(space.state, t, std::as_const(space.theta), draw);
    process_.weigh(std::as_const(space.state), t, std::as_const(space.theta), space.weights);
    detail::require_same_size(space.state.rows(), space.theta.rows());
    detail::require_same_size(weights.size(), space.theta.rows());

    const auto [log_scale, total] = detail::exponentiate(weights, simd_);
    if (std::isnan(total)) {
      throw ModelError("a log weight is NaN or infinite at time " + std::to_string(t));
    }
    const auto particles = static_cast<double>(weights.size());
    // With equal weights, systematic resampling would leave every particle where it is.
    const bool resample = total > 0 && total < particles;
    if (resample) {
      space.resampler.choose(weights, total, draw.rng().uniform());
      space.resampler.apply(space.state, space.spare);
    }
    return {log_scale + std::log(total / particles), resample};
  }

  Process process_;
  Index parameters_;
  Simd simd_;
};

}  // namespace daavm
