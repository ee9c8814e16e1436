#include "models/sir/support.hpp"

namespace daavm::test {
namespace {

const CaseSeries few_cases{{1, 2, std::nullopt, 1, 0}};

/// A random walk from 0 that is seen through normal noise, at time 2 only.
struct SeenOnce {
  static std::vector<std::string> parameter_names() { return {"seen"}; }
  static Index fields() { return 1; }
  static Index times() { return 4; }
  static void start(Particles& /*x*/, const Particles& /*theta*/, Variates& /*draw*/) {}
  static void step(Particles& x, Index /*t*/, const Particles& /*theta*/, Variates& draw) {
    for (double& value : x.col(0)) value += detail::standard_normal(draw.rng());
  }
  static void weigh(const Particles& x, Index t, const Particles& theta, Weights& weights) {
    if (t == 2) weights.log() -= (x.col(0) - theta.col(0)).square() / 2;
  }
};

}  // namespace

TEST_CASE("the estimate is unbiased, for every choice of the model") {
  const auto step = GENERATE(SirStep::poisson, SirStep::binomial);
  const auto reports = GENERATE(SirReports::prevalence, SirReports::incidence);
  const auto noise = GENERATE(SirNoise::binomial, SirNoise::poisson, SirNoise::negbin);
  const int substeps = GENERATE(1, 3);
  CAPTURE(step, reports, noise, substeps);
  const Sir sir{few_cases, {12, 2, 0.7, step, substeps, reports, noise}};
  const Vector theta = point({1.6, 0.6, 0.6, 3}).head(std::ssize(sir.parameter_names()));
  const ParticleFilter model{sir};
  auto scratch = model.scratch();
  Rng rng{7};
  // So few particles would show any bias of order 1 / particles.
  const Average estimate = average(
      Field::NullaryExpr(20'000, [&] { return std::exp(model.log_h(theta, 5, rng, scratch)); }));
  CHECK(estimate.error < 0.03 * estimate.mean);
  CHECK_THAT(estimate.mean, WithinAbs(exact_likelihood(sir, theta), 4 * estimate.error));
}

TEST_CASE("the estimate depends on neither the instruction set nor what the scratch held") {
  const Vector theta = point({1.5, 0.5, 0.3});
  const Sir sir = simulated_sir({.population = 20'000, .infected = 10}, theta, 25, 1);
  Rng first{3};
  const double expected = ParticleFilter{sir, Simd::portable}.log_h(theta, 601, first);
  REQUIRE(std::isfinite(expected));
  for (const Simd simd : instruction_sets()) {
    const ParticleFilter model{sir, simd};
    auto scratch = model.scratch();
    model.log_h(theta, 900, first, scratch);
    Rng rng{3};
    CHECK_THAT(model.log_h(theta, 601, rng, scratch), WithinAbs(expected, 1e-9));
  }
}

TEST_CASE("a run's space is linear in the particles, whatever the length of the series") {
  const auto values_held = [](int particles, std::size_t times) {
    const Vector theta = point({1.2, 0.5, 0.5});
    const SirOptions options{.population = 1000, .infected = 20, .noise = SirNoise::poisson};
    const ParticleFilter model{simulated_sir(options, theta, times, 2)};
    detail::FilterSpace space;
    Rng rng{4};
    REQUIRE(std::isfinite(model.log_h(theta, particles, rng, space)));
    return space.state.size() + space.spare.size() + space.theta.size() +
           space.weights.log().size() + std::ssize(space.resampler.ancestors());
  };
  CHECK(values_held(500, 2000) == values_held(500, 10));
  CHECK(values_held(2000, 10) == 4 * values_held(500, 10));
}

TEST_CASE("a count that no particle can produce gives zero, and is named") {
  const ParticleFilter model{Sir{{{1, 900, 3}}, {.population = 1000}}};
  const Vector theta = point({2, 0.5, 0.5});
  Rng rng{5};
  CHECK(model.log_h(theta, rng) == impossible);
  CHECK(!model.draw_path(theta, 100, rng));
  CHECK_THAT(model.explain_zero(theta, 100, rng),
             mentions("count 900 at time 2") && mentions("option `noise` negbin"));
}

TEST_CASE("a path is drawn given later data too") {
  // The state at time t has variance t + 1, and covariance min(t + 1, 3) with what is seen.
  const ParticleFilter model{SeenOnce{}};
  Rng rng{6};
  Particles paths(1000, 4);
  for (auto path : paths.rowwise())
    path = model.draw_path(point({2}), 300, rng).value().transpose();
  const Vector expected = point({0.5, 1, 1.5, 1.5});
  for (Index t = 0; t < 4; ++t) {
    const Average state = average(paths.col(t));
    CHECK_THAT(state.mean, WithinAbs(expected[t], 4 * state.error));
  }
}

TEST_CASE("the filter refuses what it cannot run") {
  const ParticleFilter model{Sir{few_cases, {.population = 50}}};
  const Vector theta = point({2, 0.5, 0.5});
  Rng rng{7};
  CHECK_THROWS_WITH(model.log_h(theta, 0, rng), mentions("particles"));
  CHECK_THROWS_WITH(model.log_h(theta, 2'000'000'000, rng), mentions("particles"));
  CHECK_THROWS_WITH(model.log_h(point({2, 0.5}), rng), mentions("beta, gamma, rho"));
  CHECK_THROWS_WITH(model.log_h(point({2, 0.5, 1.5}), rng), mentions("rho must be from 0 to 1"));
  CHECK_THROWS_WITH(model.log_h(point({-2, 0.5, 0.5}), rng), mentions("beta must be"));
  CHECK_THROWS_WITH(ParticleFilter{SeenOnce{}}.log_h(point({detail::not_a_number}), rng),
                    mentions("NaN or infinite at time 2"));
  CHECK(model.log_h(point({1e308, 1e308, 0.5}), rng) == impossible);
}

TEST_CASE("the SIR process refuses options and counts that make no sense") {
  CHECK_THROWS_WITH(Sir(few_cases, {}), mentions("population"));
  CHECK_THROWS_WITH(Sir(few_cases, {.population = 5, .infected = 6}), mentions("infected"));
  CHECK_THROWS_WITH(Sir(few_cases, {.population = 5, .susceptible = 0}), mentions("susceptible"));
  CHECK_THROWS_WITH(Sir(few_cases, {.population = 5, .substeps = 0}), mentions("substeps"));
  CHECK_THROWS_WITH(Sir({}, {.population = 5}), mentions("times"));
  CHECK_THROWS_WITH(Sir({{1, -1}}, {.population = 5}), mentions("count -1 at time 2"));
  CHECK_THROWS_WITH(Sir({{1, 6}}, {.population = 5}), mentions("count 6 at time 2"));
  CHECK_THROWS_WITH(Sir({{3, 3}}, {.population = 6, .reports = SirReports::incidence}),
                    mentions("count 3 at time 2"));
}

TEST_CASE("simulated reports have the mean and variance of their noise") {
  const auto noise = GENERATE(SirNoise::binomial, SirNoise::poisson, SirNoise::negbin);
  const Sir sir{few_cases, {.population = 100, .noise = noise}};
  Rng rng{8};
  Variates draw{rng};
  const Field reports = sir.report(Field::Constant(50'000, 40), point({1, 1, 0.25, 4}), draw);
  const Average mean = average(reports);
  const Average variance = average((reports - 10).square());
  CHECK_THAT(mean.mean, WithinAbs(10, 4 * mean.error));
  CHECK_THAT(variance.mean,
             WithinAbs(point({7.5, 10, 35})[static_cast<int>(noise)], 4 * variance.error));
}

}  // namespace daavm::test
