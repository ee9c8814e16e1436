#include "daavm/estimators/latent_mode.hpp"
#include "daavm/estimators/particle_count.hpp"
#include "daavm/fit.hpp"
#include "models/sir/support.hpp"

namespace daavm::test {
namespace {

/// A latent model with nothing but `log_h`: a known function under log-normal noise of mean one.
struct NoisyFunction {
  std::function<double(const Vector&)> exact;
  double noise = 1;

  static std::vector<std::string> parameter_names() { return {"a", "b"}; }
  double log_h(const Vector& theta, Rng& rng) const {
    return exact(theta) + noise * (detail::standard_normal(rng) - noise / 2);
  }
};

const Prior wide_prior{Normal{0, 10}, Normal{0, 10}};

}  // namespace

TEST_CASE("the curvature of a narrow ridge is found through noise") {
  Matrix covariance(2, 2);
  covariance << 1e-4, 0.99e-3, 0.99e-3, 1e-2;
  const Gaussian truth{point({3, -7}), covariance};
  const NoisyFunction model{[&](const Vector& theta) { return truth.log_density(theta); }};
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const Gaussian found = detail::locate_latent(detail::latent_view(model), wide_prior, {},
                                                 {.seed = seed, .threads = 1})
                               .approximation;
    const Matrix whitener = detail::whitener(covariance);
    const Vector ratios =
        detail::spectrum(whitener.transpose() * found.covariance() * whitener).values;
    CAPTURE(seed, ratios);
    CHECK(truth.log_density(found.centre()) > -0.5);
    CHECK(ratios[0] > 0.33);
    CHECK(ratios[1] < 3);
  }
}

TEST_CASE("chains visit separate modes in their right shares") {
  const Gaussian narrow{point({-6, 0}), 0.16 * Matrix::Identity(2, 2)};
  const Gaussian broad{point({6, 0}), 0.25 * Matrix::Identity(2, 2)};
  const NoisyFunction model{[&](const Vector& theta) {
    const double left = narrow.log_density(theta) + std::log(0.8 / 0.16);
    const double right = broad.log_density(theta) + std::log(0.2 / 0.25);
    return std::max(left, right) - wide_prior.log_density(theta);
  }};
  const RunOptions options{.draws = 10'000, .threads = 1};
  const Plan plan = make_plan(model, wide_prior, options);
  const Fit result =
      DelayedAcceptanceAVM{model, GaussianSurrogate{plan.approximation}, wide_prior}.run(options,
                                                                                         plan);
  const ParameterSummary share =
      summarize("right", (result.by_chain(0).array() > 0).cast<double>().matrix());
  CHECK(share.mcse < 0.02);
  CHECK_THAT(share.mean, WithinAbs(0.2, 4 * share.mcse));
  CHECK(std::ranges::count(result.warnings, "several_modes", &Warning::code) == 1);
}

TEST_CASE("a very noisy estimate is warned of, and one that is always zero is an error") {
  const NoisyFunction noisy{[](const Vector& theta) { return -theta.squaredNorm(); }, 4};
  const Plan plan = make_plan(noisy, wide_prior, {.threads = 1});
  CHECK(std::ranges::count(plan.warnings, "noisy_likelihood", &Warning::code) == 1);
  const NoisyFunction zero{[](const Vector& /*theta*/) { return impossible; }};
  CHECK_THROWS_WITH(make_plan(zero, wide_prior, {.threads = 1}), mentions("give a start"));
}

TEST_CASE("iterated filtering climbs from a start whose estimate is zero") {
  const Vector truth = point({0.8, 0.3, 0.1});
  const Sir sir = simulated_sir({.population = 50'000, .infected = 10}, truth, 40, 1);
  const ParticleFilter model{sir};
  const Prior prior = sir.default_prior();
  const Vector start = point({0.4, 0.6, 0.5});
  Rng rng{1};
  REQUIRE(model.log_h(start, rng) == impossible);
  const detail::Moments swarm = detail::iterated_filtering(
      detail::swarm_view(model), prior, prior.support().to_free(start), Vector::Ones(3),
      {.particles = 500, .passes = 40, .last_walk = 0.02}, rng);
  const Vector found = prior.support().from_free(swarm.mean);
  CHECK((found.cwiseQuotient(truth).array() - 1).abs().maxCoeff() < 0.1);
}

TEST_CASE("the search for a particle count follows the variance up and down") {
  Rng rng{2};
  for (const int start : {64, 50'000}) {
    const auto estimates = [&](int particles) -> Vector {
      if (particles < 100) return Vector::Constant(400, impossible);
      return Vector::NullaryExpr(
          400, [&] { return std::sqrt(2000.0 / particles) * detail::standard_normal(rng); });
    };
    CHECK_THAT(detail::choose_particles(estimates, start),
               WithinRel(2000 / detail::aimed_variance, 0.3));
  }
}

}  // namespace daavm::test
