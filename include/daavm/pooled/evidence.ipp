#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "daavm/core/stopwatch.hpp"
#include "daavm/pooled/bridge.hpp"
#include "daavm/pooled/chance_of_order.hpp"
#include "daavm/pooled/completion.hpp"
#include "daavm/pooled/evidence.hpp"
#include "daavm/pooled/free_draws.hpp"
#include "daavm/sampler/student_draw.hpp"

// The evidence is the prior's mean of the likelihood, by importance sampling from a Student t that
// is fitted to the draws. An intractable likelihood needs 1 / Z(theta) there. Annealing to the
// posterior's centre gives Z(centre) / Z(theta) without bias, and a bridge gives Z(centre).

namespace daavm::detail {

class Evidence {
 public:
  /// The arguments must outlive it.
  Evidence(const Fit& fit, const EvidenceView& model, const Prior& prior, const RunOptions& options)
      : model_(model),
        prior_(prior),
        setup_(setup_options(options)),
        inner_(std::max({1, fit.inner.cycles, fit.inner.advised})),
        shape_(shape_of_draws(fit)),
        centre_(shape_.centre()),
        ess_(options.ess),
        log_prior_mass_(*prior.log_normaliser()) {}

  /// Empty if there is no number to give, and then `failure` says why.
  std::optional<LogEstimate> estimate() {
    if (model_.log_likelihood) {
      constexpr double aim = 0.05;  // These draws are cheap beside the fit's.
      return integrate(
          aim,
          [&](const Vector& theta, Rng& rng) {
            try {
              return model_.log_likelihood(theta, inner_, rng);
            } catch (const RunawayError&) {
              return -infinity;
            }
          },
          0);
    }
    const std::optional<LogEstimate> order = log_chance_of_order(prior_, model_.rising);
    failure_ = "the priors' chance that the classes' means rise is too small to find";
    if (!order) return std::nullopt;
    log_prior_mass_ += order->value;
    const std::optional<KnownConstant> known = model_.known_constant(centre_);
    failure_ = "no theta is known at which this model's normalising constant can be worked out";
    if (!known) return std::nullopt;
    if (known->theta.size() != centre_.size() || !std::isfinite(known->log_z + known->log_z_seen)) {
      throw ModelError("known_constant must give a value for each parameter, and a finite log Z");
    }
    failure_ = "the way from " + theta_text(known->theta) +
               ", where the normalising constant is known, "
               "crosses a change of phase that the inner chain cannot follow";
    try {
      std::optional<LogEstimate> found = by_annealing(*known);
      if (found) found->variance += order->variance;
      return found;
    } catch (const RunawayError& error) {
      failure_ = "on the way from " + theta_text(known->theta) + ", " + error.what();
      return std::nullopt;
    }
  }

  [[nodiscard]] const std::string& failure() const { return failure_; }
  [[nodiscard]] std::int64_t simulations() const { return std::llround(simulations_); }

 private:
  using LogLikelihood = std::function<double(const Vector&, Rng&)>;

  /// The parts' errors come to just under 0.2 together.
  static constexpr double bridge_aim = 0.165;
  static constexpr double integral_aim = 0.085;

  std::optional<LogEstimate> by_annealing(const KnownConstant& known) {
    const bool has_unseen = model_.source.has_unseen_data;
    const SettledSource source = settled_source(model_.source, prior_, centre_, inner_, setup_);
    const Annealer whole{&source, model_.ranges, inner_, false};
    const Annealer unseen{&source, model_.ranges, std::max(inner_, source.completion_memory), true};
    const double aim = has_unseen ? bridge_aim / std::numbers::sqrt2 : bridge_aim;
    const std::optional<LogEstimate> z = bridge(whole, known.theta, aim);
    const std::optional<LogEstimate> seen =
        z && has_unseen ? bridge(unseen, known.theta, aim) : LogEstimate{};
    if (!z || !seen) return std::nullopt;

    const std::unique_ptr<InnerChain> data = model_.source.start();
    // A draw lies about the root of p sds out. Unseen data make each sd many of complete data.
    constexpr Index stages_a_parameter = 2, fewest_stages = 4, unseen_factor = 4;
    const Index stages =
        (fewest_stages + stages_a_parameter * centre_.size()) * (has_unseen ? unseen_factor : 1);
    const int settling = 2 * inner_;  // One length would leave a bias of 0.005 a parameter.
    std::atomic<bool> has_moving_support = false;
    const LogLikelihood relative = [&](const Vector& theta, Rng& rng) {
      try {
        const double at_data =
            has_unseen ? unseen.gain(unseen.straight(centre_, theta, stages), unseen.inner, rng)
                       : data->log_h(theta);
        if (at_data == -infinity) return at_data;
        const double to_centre = whole.gain(whole.straight(theta, centre_, stages), settling, rng);
        if (to_centre == -infinity) has_moving_support = true;
        return at_data + to_centre;
      } catch (const RunawayError&) {
        return -infinity;  // The chains reject such a theta too.
      }
    };
    std::optional<LogEstimate> found = integrate(
        integral_aim, relative, 1 + static_cast<double>(stages * whole.spacing()) / inner_);
    if (has_moving_support) failure_ = "annealing needs every theta to allow the same data sets";
    if (!found || has_moving_support) return std::nullopt;
    found->value += (has_unseen ? known.log_z_seen + seen->value : 0) - known.log_z - z->value;
    found->variance += z->variance + seen->variance;
    return found;
  }

  std::optional<LogEstimate> bridge(const Annealer& annealer, const Vector& from, double aim) {
    // A bridge may cost twice what delayed acceptance does, or a second if that is more.
    constexpr double ess_for_rhat = 800, simulations_a_draw = 6, nanoseconds = 1e9;
    constexpr double unknown_cycle_cost = 5000;
    const double cost =
        model_.source.cycle_cost > 0 ? model_.source.cycle_cost : unknown_cycle_cost;
    const double budget =
        std::max(nanoseconds / cost, std::max(ess_, ess_for_rhat) * simulations_a_draw *
                                         static_cast<double>(centre_.size() * inner_));
    Bridge way{annealer, from, centre_, setup_};
    const std::optional<LogEstimate> found = way.estimate(aim, budget);
    simulations_ += way.cycles() / inner_;
    return found;
  }

  /// `extra_work` is what a draw costs beyond one simulation.
  std::optional<LogEstimate> integrate(double aim, const LogLikelihood& log_likelihood,
                                       double extra_work) {
    constexpr Index batch = 32, fewest = 128, most = 4096;
    const Rng streams = Rng{setup_.seed}.stream("evidence");
    const double constant = log_proposal_constant() + log_prior_mass_;
    std::vector<double> logs;
    for (;;) {
      const Index done = std::ssize(logs);
      logs.resize(static_cast<std::size_t>(done + batch));
      parallel_for(batch, setup_, [&](std::ptrdiff_t item) {
        Rng rng = streams.stream("draw", done + item);
        logs[done + item] = log_weight(log_likelihood, rng) - constant;
      });
      simulations_ += batch * (1 + extra_work);
      const double peak = *std::max_element(logs.begin(), logs.end());
      double sum = 0, squares = 0;
      for (const double value : logs) {
        sum += std::exp(value - peak);
        squares += std::exp(2 * (value - peak));
      }
      const auto count = static_cast<double>(logs.size());
      const LogEstimate found{peak + std::log(sum / count),
                              (count * squares / (sum * sum) - 1) / (count - 1)};
      if (count >= fewest && found.variance <= aim * aim) return found;
      if (count < most) continue;
      // With so few effective draws, the error itself cannot be known.
      constexpr double fewest_effective = 8;
      failure_ = "its importance weights rest on too few draws";
      return found.variance * fewest_effective < 1 ? std::optional{found} : std::nullopt;
    }
  }

  /// Heavier in the tails than the chains' own proposals, since nothing here is ever rejected.
  [[nodiscard]] double dof() const {
    constexpr double base = 4;
    return base + static_cast<double>(centre_.size());
  }

  [[nodiscard]] double log_proposal_constant() const {
    const auto p = static_cast<double>(centre_.size());
    return std::lgamma((dof() + p) / 2) - std::lgamma(dof() / 2) -
           p / 2 * std::log(dof() * std::numbers::pi) - log_volume(shape_.covariance());
  }

  [[nodiscard]] double log_weight(const LogLikelihood& log_likelihood, Rng& rng) const {
    Vector white(centre_.size());
    draw_student(white, dof(), rng);
    Vector theta(white.size());
    shape_.unwhiten(white, theta);
    const double at_prior = log_prior(prior_, theta);
    if (at_prior == -infinity) return at_prior;
    return at_prior + log_likelihood(theta, rng) - log_student(white, dof()) +
           shape_.coordinates().log_jacobian(theta);
  }

  const EvidenceView& model_;
  const Prior& prior_;
  SetupOptions setup_;
  int inner_;
  Gaussian shape_;
  Vector centre_;
  double ess_;
  double log_prior_mass_;
  std::string failure_;
  double simulations_ = 0;
};

DAAVM_INLINE void refuse_evidence() {
  throw InputError(
      "option `evidence` needs the model to have known_constant: a theta at which log Z is known");
}

DAAVM_INLINE Fit fit_and_evidence(const std::function<Fit()>& run, const EvidenceView& model,
                                  const Prior& prior, const RunOptions& options) {
  if (!model.log_likelihood && !model.known_constant) refuse_evidence();
  if (!prior.log_normaliser()) {
    throw InputError(
        "option `evidence` needs a prior whose integral is known: the model's bounds must leave a "
        "fair share of it, and a custom prior needs its log_normaliser and must lie within them");
  }
  if (!model.rising.empty() && prior.marginals().empty())
    throw InputError("option `evidence` needs independent priors where the classes' means rise");
  Fit fit = run();
  const Stopwatch extra;
  Evidence evidence{fit, model, prior, options};
  if (const std::optional<LogEstimate> found = evidence.estimate()) {
    fit.log_evidence = found->value;
    fit.log_evidence_se = std::sqrt(found->variance);
  } else {
    fit.warnings.push_back(
        {"no_evidence", "there is no evidence to give: " + evidence.failure() + "."});
  }
  if (fit.method != "exact") fit.simulations += evidence.simulations();
  fit.seconds += extra.seconds();
  return fit;
}

}  // namespace daavm::detail
