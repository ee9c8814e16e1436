#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/matrix_loops.hpp"
#include "daavm/diagnostics/inner_decay.hpp"
#include "daavm/estimators/pseudo_likelihood.hpp"
#include "daavm/estimators/trust_region.hpp"
#include "daavm/sampler/options.hpp"
#include "daavm/services/points_any.hpp"
#include "daavm/services/points_settings.hpp"

// A pair attraction grows with the square of a cluster's size, so past some size a cluster fills
// the window, up to the limit of the hard core or the saturation. Where the data ask for such an
// attraction, no inner chain is long enough, and the set-up would go on lengthening it for hours.

namespace daavm::detail::services {

struct Explosion {
  std::string message;
  bool is_central;  ///< It happens at an estimate, and not only at the posterior's edge.
};

/// Runs long chains from the data at the pseudo-likelihood's estimate, at the mode and at the
/// posterior's most attractive edge. Short chains find the last two, since they cannot stray.
class ExplosionSearch {
 public:
  /// In a packed window, each point has `most_gammas` factors of gamma; infinity if unknown.
  ExplosionSearch(const AnyPointProcess& model, double most_gammas, const Prior& prior,
                  SetupOptions setup)
      : model_(model),
        most_gammas_(most_gammas),
        space_(prior),
        safe_(checked_start(space_, prior.location())),
        setup_(std::move(setup)),
        limit_(4 * model.observed().size() + 100) {
    setup_.seed = 1;  // The verdict is about the data.
  }

  [[nodiscard]] std::optional<Explosion> find() const {
    const Maximum guess = first_guess(model_, space_, safe_);
    const Vector attracting = attracting_parameters(guess);
    if (attracting.sum() == 0) return std::nullopt;
    if (explodes(guess.free)) return found(guess.free, "the pseudo-likelihood's estimate", true);
    const auto [mode, edge] = mode_and_edge(guess.free, attracting);
    if (!explodes(edge)) return std::nullopt;
    return explodes(mode) ? found(mode, "the posterior's mode", true)
                          : found(edge, "the posterior's edge", false);
  }

 private:
  /// 1 for each gamma that could make the model explode, and 0 for the other parameters.
  [[nodiscard]] Vector attracting_parameters(const Maximum& guess) const {
    constexpr double furthest_sds = 4;  // The pseudo-likelihood understates them.
    Vector marked = Vector::Zero(guess.free.size());
    if (guess.precision.size() == 0) return marked;
    const Matrix covariance = positive_inverse(guess.precision);
    const double poisson_mean = model_.poisson_mean(space_.coordinates().from_free(guess.free));
    for (Index k = model_.first_order(); k < marked.size(); ++k) {
      const double gamma = space_.coordinates()[k].from_free(
          guess.free[k] + furthest_sds * std::sqrt(covariance(k, k)));
      const double packed = poisson_mean * std::pow(gamma, most_gammas_);
      marked[k] = gamma > 1 && packed > static_cast<double>(limit_) ? 1 : 0;
    }
    return marked;
  }

  /// Walks out along the posterior's ridge. Close to an explosion that is so flat that the search
  /// for the mode stops early.
  [[nodiscard]] std::pair<Vector, Vector> mode_and_edge(const Vector& guess,
                                                        const Vector& attracting) const {
    constexpr int short_inner = 64;
    constexpr int most_steps = 12;  // Each is a standard deviation at most.
    constexpr double edge_sds = 2;
    constexpr double near_enough = 0.4;  // Standard deviations; about twice a step's noise.
    const Index draws = 32 + 4 * guess.size();
    ScoreSampler scores{model_, space_, setup_};
    Derivatives here = approach_mode(scores, allowed_start(scores, guess), safe_, short_inner);
    Vector mode = here.free;
    for (int steps = 0; steps < most_steps; ++steps) {
      const Vector outwards = product(positive_inverse(here.precision), attracting);
      const double sd = std::sqrt(outwards.dot(attracting));
      const Vector to_mode = here.newton_step();
      const double sds_out = -to_mode.dot(attracting) / sd;
      if (sds_out <= 0) mode = here.free;
      if (sds_out > edge_sds - near_enough) break;
      const Vector step = space_.limited(plus_scaled(to_mode, edge_sds / sd, outwards));
      const Vector next = plus_scaled(here.free, 1 / std::max(1.0, here.length(step)), step);
      if (!scores.allows(next)) break;
      try {
        const std::vector<Matrix> paths = scores.paths(next, draws, short_inner, 1);
        here = derivatives_from(scores, next, column_moments(scores_between(paths, 0, 1)));
      } catch (const RunawayError&) {
        return {mode, next};
      }
    }
    return {mode, here.free};
  }

  /// Whether half of a few long chains from the data pass the limit.
  [[nodiscard]] bool explodes(const Vector& free) const {
    constexpr int restarts = 6;
    const Vector theta = space_.coordinates().from_free(free);
    int grown = 0;
    for (int done = 0; 2 * grown < restarts && 2 * (done - grown) <= restarts; ++done) {
      report_setup(setup_);
      grown += grows_past_limit(theta, Rng{}.stream("explosion", done)) ? 1 : 0;
    }
    return 2 * grown >= restarts;
  }

  [[nodiscard]] bool grows_past_limit(const Vector& theta, Rng rng) const {
    constexpr double nanoseconds = 1e8;  // By the counted work.
    constexpr double fewest_cycles = 32;
    constexpr double most_cycles = 8192;
    constexpr int stride = 4;  // A dense pattern is slow, so the chain must not run far past it.
    const double cycles = std::clamp(nanoseconds / model_.cycle_cost(), fewest_cycles, most_cycles);
    Simulator<AnyPointProcess> simulator{model_};
    try {
      for (int done = 0; done < cycles; done += stride) {
        if (simulator.advance(theta, stride, rng).size() > limit_) return true;
      }
    } catch (const RunawayError&) {
      return true;
    }
    return false;
  }

  [[nodiscard]] Explosion found(const Vector& free, const std::string& where,
                                bool is_central) const {
    const Vector theta = space_.coordinates().from_free(free);
    std::vector<std::string> values;
    for (Index k = 0; const std::string& name : model_.parameter_names()) {
      values.push_back(name + " = " + to_text(theta[k++], 3));
    }
    return {"the model explodes on these data: at " + where + ", " + join(values) +
                ", simulations from the " + std::to_string(model_.observed().size()) +
                " points grow past " + std::to_string(limit_) +
                ", as attracting points pack together. ",
            is_central};
  }

  const AnyPointProcess& model_;
  double most_gammas_;
  SearchSpace space_;
  Vector safe_;
  SetupOptions setup_;
  std::size_t limit_;
};

/// Refuses a Strauss model that explodes at an estimate, unless a stored run is to go on. Someone
/// who gives the inner length has chosen to go on too, and is spared the search.
inline std::optional<Warning> check_for_explosion(const AnyPointProcess& model,
                                                  const PointsSettings& settings,
                                                  const Prior& prior, const RunOptions& run) {
  const bool is_strauss = settings.model == PointModel::strauss_hard;
  const bool attracts =
      is_strauss || settings.model == PointModel::geyer || settings.model == PointModel::area;
  if (run.inner || !attracts) return std::nullopt;
  const double most_gammas = is_strauss ? infinity : settings.saturation.value_or(1);
  const std::optional<Explosion> found =
      ExplosionSearch{model, most_gammas, prior_for(model, prior), setup_options(run)}.find();
  if (!found) return std::nullopt;
  const std::string advice =
      std::string(is_strauss            ? "For a clustered pattern use option `model` geyer or area"
                  : settings.saturation ? "Lower option `saturation` or option `radius`"
                                        : "Lower option `radius`") +
      ", and for an uneven habitat use option `trend`; or bound the attraction with option `prior`";
  const bool resumes = run.checkpoint.resume &&
                       exists(std::filesystem::path{run.checkpoint.folder} / "checkpoint.bin");
  if (is_strauss && found->is_central && !resumes) throw InputError(found->message + advice);
  return Warning{"explosion", found->message +
                                  "No inner chain is long enough there, so the fit may be slow, "
                                  "and may overstate the attraction. " +
                                  advice + "."};
}

}  // namespace daavm::detail::services
