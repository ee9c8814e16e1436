#include "daavm/estimators/particle_count.hpp"
#include "daavm/fit.hpp"
#include "models/sir/support.hpp"
#include "support/shared_data.hpp"

namespace daavm::test {
namespace {

bool has_warning(const Fit& result, const std::string& code) {
  return std::ranges::count(result.warnings, code, &Warning::code) > 0;
}

/// The reference's influenza has 10 substeps.
Sir shared_sir(std::size_t which, int influenza_substeps = 10) {
  const std::array<SirOptions, 3> options{{{.population = 100'000},
                                           {.population = 895'343,
                                            .infected = 20,
                                            .susceptible = 0.05,
                                            .reports = SirReports::incidence,
                                            .noise = SirNoise::negbin},
                                           {.population = 763,
                                            .step = SirStep::binomial,
                                            .substeps = influenza_substeps,
                                            .noise = SirNoise::negbin}}};
  return {read_cases(data_file(reference("sir.json")[which]["data"])), options.at(which)};
}

/// The mean of one value for each draw, with its Monte Carlo error.
Average chain_average(const Matrix& by_chain) {
  const ParameterSummary row = summarize("", by_chain);
  return {row.mean, row.mcse};
}

}  // namespace

TEST_CASE("the posterior of a tiny epidemic is the exact one") {
  const Sir sir{{{1, 3, std::nullopt, 2, 1}}, {.population = 7, .infected = 2}};
  const Prior prior{Uniform{0.2, 3}, Uniform{0.1, 1.2}, Beta{2, 2}};
  constexpr int cells = 20;
  double mass = 0;
  Vector first = Vector::Zero(3);
  Vector second = Vector::Zero(3);
  for (int cell = 0; cell < cells * cells * cells; ++cell) {
    Vector theta(3);
    for (int j = 0, rest = cell; j < 3; ++j, rest /= cells) {
      const Interval range = prior.support()[j];
      theta[j] = range.low + (range.high - range.low) * (rest % cells + 0.5) / cells;
    }
    const double weight = exact_likelihood(sir, theta) * std::exp(prior.log_density(theta));
    mass += weight;
    first += weight * theta;
    second += weight * theta.cwiseAbs2();
  }

  for (const Method method : {Method::gaussian, Method::avm}) {
    const Fit result =
        fit(ParticleFilter{sir}, prior, {.ess = 5000, .inner = 24, .threads = 1, .evidence = true},
            {.method = method});
    CHECK(result.inner.cycles == 24);
    // A cell's volume cancels the uniform priors' heights, and Beta(2, 2) has the constant 6.
    CHECK_THAT(result.log_evidence.value(),
               WithinAbs(std::log(6 * mass / std::pow(cells, 3)), 3 * *result.log_evidence_se));
    for (Index j = 0; j < 3; ++j) {
      const Average mean = chain_average(result.by_chain(j));
      const Average square = chain_average(result.by_chain(j).cwiseAbs2());
      CHECK_THAT(mean.mean, WithinAbs(first[j] / mass, 4.5 * mean.error));
      CHECK_THAT(square.mean, WithinAbs(second[j] / mass, 4.5 * square.error));
    }
  }
}

TEST_CASE("simulated epidemics are recovered with no starting values") {
  const std::vector<std::pair<SirOptions, Vector>> problems{
      {{.population = 1'000'000, .infected = 20}, point({0.9, 0.4, 0.05})},
      {{.population = 3000,
        .infected = 15,
        .step = SirStep::binomial,
        .substeps = 2,
        .noise = SirNoise::poisson},
       point({0.7, 0.2, 0.6})},
      {{.population = 200'000,
        .infected = 30,
        .susceptible = 0.3,
        .reports = SirReports::incidence,
        .noise = SirNoise::negbin},
       point({3, 0.4, 0.3, 20})}};
  for (std::uint64_t seed = 1; const auto& [options, truth] : problems) {
    const Sir sir = simulated_sir(options, truth, 40, seed);
    const Fit result =
        fit(ParticleFilter{sir}, sir.default_prior(), {.seed = seed++, .threads = 1});
    for (Index j = 0; const ParameterSummary& row : summarize(result).parameters) {
      CAPTURE(seed, row.name);
      CHECK(row.rhat < 1.01);
      CHECK_THAT(row.mean, WithinAbs(truth[j++], 4 * row.sd));
    }
  }
}

TEST_CASE("the bands hold the hidden epidemic and its counts, and R0 is beta over gamma") {
  const SirOptions options{.population = 5000, .infected = 10};
  const Vector truth = point({1, 0.4, 0.3});
  const Sir sir = simulated_sir(options, truth, 30, 4);
  Rng same{4};
  const Epidemic epidemic = simulate_epidemic(sir, truth, same);
  const ParticleFilter model{sir};
  const Fit result = fit(model, sir.default_prior(), {.threads = 1});
  const EpidemicBands bands = epidemic_bands(model, result, {.threads = 1});
  const auto inside = [](const Matrix& band, const Vector& values) {
    return (band.col(0).array() <= values.array() && values.array() <= band.col(2).array()).count();
  };
  CHECK(inside(bands.reports, epidemic.reports) >= 26);
  const Vector width = bands.infected.col(2) - bands.infected.col(0);
  const Vector miss = epidemic.path.col(Sir::infected) - bands.infected.col(1);
  CHECK((miss.array().abs() <= width.array() + 1).all());
  CHECK(width.maxCoeff() < 0.6 * bands.infected.maxCoeff());
  CHECK(bands.infected == epidemic_bands(model, result, {.threads = 2}).infected);
  const ParameterSummary r0 = summarize("R0", reproduction_number(result));
  CHECK_THAT(r0.mean, WithinAbs(2.5, 4 * r0.sd));
}

TEST_CASE("the particles are chosen to bring the variance near its aim, on any threads") {
  const Vector truth = point({1, 0.5, 0.9});
  const Sir sir = simulated_sir({.population = 3000, .infected = 10}, truth, 30, 5);
  const ParticleFilter model{sir};
  const Plan plan = make_plan(model, sir.default_prior(), {.threads = 1});
  CHECK(plan.inner.cycles > detail::fewest_particles);
  Rng rng{1};
  const double variance = detail::estimate_variance(Vector::NullaryExpr(
      300, [&] { return model.log_h(plan.approximation.centre(), plan.inner.cycles, rng); }));
  CHECK(variance > detail::aimed_variance / 4);
  CHECK(variance < detail::aimed_variance * 4);
  CHECK(plan.pilot_draws == make_plan(model, sir.default_prior(), {.threads = 2}).pilot_draws);
}

TEST_CASE("the log likelihoods match pomp's") {
  SKIP_WITHOUT_SHARED_DATA();
  const std::vector<Vector> points{point({2, 0.5, 0.1}), point({22, 0.7, 0.35, 5}),
                                   point({1.9, 0.5, 0.95, 20})};
  Rng rng{1};
  for (std::size_t which = 0; which < points.size(); ++which) {
    const auto expected = reference("sir.json")[which]["loglik_and_se"].get<std::vector<double>>();
    const ParticleFilter model{shared_sir(which)};
    const Average ratio = average(Field::NullaryExpr(
        200, [&] { return std::exp(model.log_h(points[which], 2000, rng) - expected[0]); }));
    CHECK(ratio.error < 0.015);
    CHECK_THAT(ratio.mean, WithinAbs(1, 4 * std::hypot(ratio.error, expected[1])));
  }
}

TEST_CASE("the posterior of the paper's model matches pomp's") {
  SKIP_WITHOUT_SHARED_DATA();
  const Sir sir = shared_sir(0);
  const Fit result = fit(ParticleFilter{sir}, sir.default_prior(), {.ess = 4000, .threads = 1});
  const nlohmann::json expected = reference("sir.json")[0]["posterior"];
  for (std::size_t j = 0; const ParameterSummary& row : summarize(result).parameters) {
    const double sd = expected["sd"][j];
    const double error = std::hypot(row.mcse, sd / std::sqrt(expected["ess"].get<double>()));
    CHECK_THAT(row.mean, WithinAbs(expected["mean"][j++].get<double>(), 4 * error));
    CHECK_THAT(row.sd, WithinAbs(sd, 4 * error));
  }
  CHECK(result.warnings.empty());
}

TEST_CASE(
    "measles and influenza fit with no starting values, and measles conflicts with the priors") {
  SKIP_WITHOUT_SHARED_DATA();
  const std::size_t which = GENERATE(1, 2);
  const Sir sir = shared_sir(which, 3);
  const Fit result = fit(ParticleFilter{sir}, sir.default_prior(), {.threads = 1});
  for (const ParameterSummary& row : summarize(result).parameters) CHECK(row.rhat < 1.01);
  CHECK_THAT(quantile(result.by_chain(Sir::beta), 0.5), WithinRel(which == 1 ? 21 : 1.95, 0.1));
  CHECK(!has_warning(result, "prior_bound"));
  if (which != 1) return;
  CHECK(has_warning(result, "prior_conflict"));
  // Beyond gamma = 1 a capped Poisson step empties the compartment, which makes a second mode.
  CHECK(quantile(result.by_chain(Sir::gamma), 0.995) > 1);
}

}  // namespace daavm::test
