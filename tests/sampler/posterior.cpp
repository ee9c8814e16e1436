#include <atomic>

#include "daavm/fit.hpp"
#include "support/posterior_checks.hpp"
#include "support/toy_models.hpp"

namespace daavm::test {
namespace {

// Under normal(0, 2) priors, a unit-variance observation x gives a posterior of mean 0.8 x.
const double shrunk_sd = std::sqrt(0.8);

void check_shrunk(const Fit& fit, const Vector& data) {
  for (Index i = 0; i < data.size(); ++i) check_moments(fit, i, 0.8 * data[i], shrunk_sd);
}

TEST_CASE("every method, proposal and algorithm gives the exact posterior") {
  const Vector data = Vector::LinSpaced(GENERATE(1, 3), 1, 2);
  const Method method = GENERATE(Method::avm, Method::gaussian);
  const ProposalKind proposal = GENERATE(ProposalKind::random_walk, ProposalKind::shaped);
  const Algorithm algorithm = GENERATE(Algorithm::exchange, Algorithm::moller);
  CAPTURE(data.size(), method, proposal, algorithm);
  // Møller's weights have a mean square of exp(|theta - reference|^2). Over a posterior with a
  // variance above a half that is infinite, and then no Monte Carlo error holds.
  const double prior_sd = algorithm == Algorithm::moller ? 0.5 : 2;
  const double variance = 1 / (1 + 1 / (prior_sd * prior_sd));
  const Fit result =
      fit(NormalMeans{data}, normal_prior(data.size(), prior_sd),
          {.draws = 30'000, .algorithm = algorithm, .proposal = proposal}, {.method = method});
  for (Index i = 0; i < data.size(); ++i) {
    check_moments(result, i, variance * data[i], std::sqrt(variance));
  }
}

TEST_CASE("a bad surrogate costs time, is warned of, and leaves the posterior right") {
  const Vector data{{1.0, 2.0}};
  const bool is_narrow = GENERATE(false, true);
  const ProposalKind proposal =
      GENERATE(ProposalKind::automatic, ProposalKind::shaped, ProposalKind::random_walk);
  CAPTURE(is_narrow, proposal);
  const GaussianSurrogate surrogate{0.8 * data + Vector{{is_narrow ? 0 : 4 * shrunk_sd, 0}},
                                    Matrix::Identity(2, 2) * (is_narrow ? 0.8 / 36 : 0.8)};
  const DelayedAcceptanceAVM sampler{NormalMeans{data}, surrogate, normal_prior(2, 2)};
  const Fit result = sampler.run({.draws = 100'000, .proposal = proposal});
  check_shrunk(result, data);
  if (is_narrow) CHECK_THAT(warning_text(result, "poor_surrogate"), mentions("avm"));
}

TEST_CASE("a latent model runs through the same driver") {
  const Vector data{{1.0, -2.0}};
  const Method method = GENERATE(Method::avm, Method::gaussian);
  check_shrunk(fit(NoisyMeans{data}, normal_prior(2, 2), {.ess = 3000}, {.method = method}), data);
}

TEST_CASE("bounded priors are sampled rightly, and nothing outside them is simulated") {
  std::atomic<int> strays = 0;
  const NormalMeans model{Vector::Zero(2), 0,
                          [&](const Vector& theta) { strays += theta.minCoeff() <= 0; }};
  const auto positive = [](const Vector& theta) {
    return theta.minCoeff() > 0 ? 0 : -detail::infinity;
  };
  const Prior prior = GENERATE_COPY(Prior{Uniform{0, 20}, Gamma{1, 1e-6}},
                                    Prior{CustomPrior{positive, Vector::Ones(2)}});
  const Fit result = fit(model, prior, {.ess = 3000});
  const double half_normal_mean = std::sqrt(2 / std::numbers::pi);
  for (const Index i : {0, 1})
    check_moments(result, i, half_normal_mean, std::sqrt(1 - 2 / std::numbers::pi));
  CHECK(strays == 0);
  // The gamma prior starts the search a million standard deviations away.
  CHECK(warning_text(result, "iteration_cap").empty());
  if (!prior.marginals().empty())
    CHECK_THAT(warning_text(result, "prior_bound"), mentions("mu1, mu2"));
}

TEST_CASE("step can be driven by hand") {
  const DelayedAcceptanceAVM sampler{NormalMeans{Vector::Ones(1)}, normal_prior(1, 2)};
  Rng rng{4};
  auto state = sampler.start(Vector::Zero(1),
                             {Proposal{Gaussian{Vector::Zero(1), Matrix::Ones(1, 1)}}}, rng);
  Matrix draws(20'000, 1);
  int wrong_reports = 0;
  for (Index i = 0; i < draws.rows(); ++i) {
    const double before = state.theta()[0];
    const StepInfo info = sampler.step(state, rng);
    draws(i) = state.theta()[0];
    wrong_reports += info.accepted() == (draws(i) == before) ? 1 : 0;
  }
  CHECK(wrong_reports == 0);
  CHECK_THAT(draws.mean(), WithinAbs(0.8, 4 * mcse_mean(draws)));
}

TEST_CASE("shaped steps beat the walk's effective draws a simulation") {
  const Index p = GENERATE(1, 2, 9);
  const auto yield = [&](Method method) {
    const Fit result = fit(NormalMeans{Vector::Ones(p)}, normal_prior(p, 10), {.draws = 20'000},
                           {.method = method});
    double ess = 0;
    for (Index i = 0; i < p; ++i) ess += ess_mean(result.by_chain(i));
    return ess / static_cast<double>(result.simulations);
  };
  CHECK(yield(Method::gaussian) > 1.8 * yield(Method::avm));
}

}  // namespace
}  // namespace daavm::test
