#include <atomic>
#include <sstream>
#include <thread>

#ifdef __linux__
#include <sched.h>
#endif

#include "daavm/fit.hpp"
#include "daavm/sampler/slow_run.hpp"
#include "support/posterior_checks.hpp"
#include "support/toy_models.hpp"

namespace daavm::test {
namespace {

const NormalMeans two_means{Vector{{1.0, 2.0}}, 0.5};

TEST_CASE("a default fit reaches its targets with no warning") {
  const Summary summary = summarize(fit(two_means, normal_prior(2, 10)));
  for (const ParameterSummary& row : summary.parameters) {
    CHECK(std::min(row.ess_bulk, row.ess_tail) >= 400);
    CHECK(row.rhat < 1.01);
  }
  CHECK(summary.warnings.empty());
  std::ostringstream text;
  text << summary;
  CHECK_THAT(text.str(), mentions("mu2") && mentions("memory") && mentions("Eff"));
}

TEST_CASE("the seed fixes the draws, whatever the threads and the other chains") {
  const Prior prior = normal_prior(2, 10);
  const Fit alone = fit(two_means, prior, {.ess = 200, .threads = 1});
  CHECK(alone.draws() == fit(two_means, prior, {.ess = 200, .threads = 3}).draws());

  const Index length = alone.chains[2].draws.rows();
  CHECK(fit(two_means, prior, {.draws = length, .chains = 1, .first_chain = 3}).draws() ==
        alone.chains[2].draws);
  CHECK(fit(two_means, prior, {.draws = length, .seed = 2}).draws() != alone.draws());
}

TEST_CASE("the time left is within a factor of 2 when a fifth of the draws are made") {
  // R-hat ends a run at a random length, so some runs must miss.
  constexpr int runs = 30;
  int within = 0;
  for (int seed = 1; seed <= runs; ++seed) {
    std::vector<Progress> shown;
    RunOptions options{.seed = static_cast<std::uint64_t>(seed), .threads = 1};
    options.on_progress = [&](const Progress& progress) { shown.push_back(progress); };
    const auto draws = static_cast<double>(
        fit(two_means, normal_prior(2, 10), options, {.method = Method::gaussian})
            .chains[0]
            .draws.rows());
    const auto at = std::ranges::find_if(shown, [&](const Progress& progress) {
      return progress.fraction > 0 && static_cast<double>(progress.draws) >= draws / 5;
    });
    REQUIRE(at != shown.end());
    const auto made = static_cast<double>(at->draws);
    const double ratio = made * (1 / at->fraction - 1) / (draws - made);
    within += ratio > 0.5 && ratio < 2 ? 1 : 0;
  }
  CHECK(within >= runs - 2);
}

TEST_CASE("a slow run names its likely cause") {
  using detail::SlowWatch;
  CHECK_FALSE(SlowWatch::is_slow(2, 0.001));
  CHECK_FALSE(SlowWatch::is_slow(10, 0.5));
  CHECK(SlowWatch::is_slow(6, 0.01));
  CHECK(SlowWatch::is_slow(61, 0));
  CHECK_THAT(SlowWatch::cause({.runaway = 10, .accepted = 90}, {}, 10),
             mentions("10 of 100 simulations grew"));
  const Gaussian ridge{Vector::Zero(2), Matrix{{1, -0.99}, {-0.99, 1}}};
  CHECK_THAT(SlowWatch::cause({}, {1, 500, detail::ridge_text(ridge, {"a", "b"})}, 10),
             mentions("a and b") && mentions("option `prior`"));
  CHECK_THAT(SlowWatch::cause({.accepted = 20}, {64}, 10),
             mentions("2 simulations a second") && mentions("64"));
}

#ifdef __linux__
TEST_CASE("the default threads are those that the affinity mask allows") {
  int threads = 0;
  std::thread([&] {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    if (sched_setaffinity(0, sizeof one, &one) == 0) threads = detail::thread_count(0);
  }).join();
  CHECK(threads == 1);
}
#endif

TEST_CASE("thinning keeps every nth state of the same chain") {
  const Matrix all = fit(two_means, normal_prior(2, 10), {.draws = 60, .chains = 1}).draws();
  const Matrix thinned =
      fit(two_means, normal_prior(2, 10), {.draws = 20, .thin = 3, .chains = 1}).draws();
  for (Index i = 0; i < 20; ++i) CHECK(thinned.row(i) == all.row(3 * i + 2));
}

TEST_CASE("every proposal and every simulation of the chains is counted") {
  std::atomic<std::int64_t> calls = 0;
  const DelayedAcceptanceAVM sampler{
      NormalMeans{Vector::Ones(2), 0.5, [&](const Vector&) { ++calls; }},
      GaussianSurrogate{Vector::Ones(2), Matrix::Identity(2, 2)}, normal_prior(2, 10)};
  const Plan plan = make_plan(sampler.model(), sampler.prior());
  calls = 0;
  const Fit result =
      sampler.run({.draws = 500, .warmup = 100, .proposal = ProposalKind::random_walk}, plan);
  CHECK(result.iterations() == 4 * 600);
  CHECK(result.simulations == plan.simulations + calls);
  CHECK(result.counts().eff() > 0.5);
}

TEST_CASE("the inner length follows the chain's memory") {
  const double memory = GENERATE(0.0, 0.5, 0.8, 0.97);
  const double right = std::max(1.0, std::log(0.05) / std::log(memory));
  const InnerLength inner =
      make_plan(NormalMeans{Vector::Ones(3), memory}, normal_prior(3, 10)).inner;
  CAPTURE(memory, inner.cycles);
  CHECK(std::pow(memory, inner.cycles) < 0.1);
  CHECK(inner.cycles <= 2 * right);
  CHECK(std::max(inner.memory, inner.drift) < 0.06);
}

TEST_CASE("drift lengthens the inner chain when the data are far from typical") {
  // The prior holds theta near 0, so the data lie 200 sd from the model's draws.
  const InnerLength inner =
      make_plan(NormalMeans{Vector::Constant(1, 200), 0.7}, normal_prior(1, 0.1)).inner;
  CHECK(200 * std::pow(0.7, inner.cycles) < 0.1);
  CHECK(inner.cycles < 40);
}

TEST_CASE("an inner length that is too short gets a warning that names a better one") {
  const NormalMeans slow{Vector::Ones(2), 0.9};
  const Fit hasty = fit(slow, normal_prior(2, 10), {.inner = 3});
  CHECK(std::pow(0.9, hasty.inner.advised) < 0.1);
  CHECK_THAT(warning_text(hasty, "short_inner"),
             mentions("at least " + std::to_string(hasty.inner.advised)));
  CHECK(warning_text(fit(slow, normal_prior(2, 10), {.inner = 40}), "short_inner").empty());
}

TEST_CASE("short runs, capped runs and telling priors are warned of") {
  const Prior wide = normal_prior(2, 10);
  const Fit brief = fit(two_means, wide, {.draws = 30});
  CHECK_THAT(warning_text(brief, "low_ess"), mentions("mu1, mu2"));
  CHECK_THAT(warning_text(brief, "chains_disagree"), mentions("Run longer"));

  const Fit capped = fit(two_means, wide, {.ess = 1e6, .max_iterations = 500});
  CHECK(capped.draws().rows() == 4 * 500);
  CHECK_THAT(warning_text(capped, "iteration_cap"), mentions("500 iterations"));

  CHECK_THAT(warning_text(fit(two_means, Prior{Normal{0, 10}, Normal{2, 0.5}}), "prior_driven"),
             mentions("about mu2,"));
  CHECK_THAT(warning_text(fit(two_means, Prior{Normal{0, 10}, Normal{30, 3}}), "prior_conflict"),
             mentions("put mu2 far"));
}

TEST_CASE("a chain that rejects everything keeps a valid proposal, says so, and stops") {
  const Prior prior = normal_prior(2, 10);
  const Plan plan = make_plan(two_means, prior);
  const NormalMeans exploding{two_means.data, 0,
                              [](const Vector&) { throw RunawayError("too large"); }};
  const Fit result = DelayedAcceptanceAVM{exploding, prior}.run(
      {.warmup = 300, .chains = 1, .max_iterations = 300}, plan);
  CHECK(result.draws().allFinite());
  CHECK(result.counts().runaway == 300);
  CHECK(std::isnan(summarize(result).parameters[0].rhat));
  CHECK_THAT(warning_text(result, "stuck_chain"), mentions("chain 1 never moved"));
  CHECK_THAT(warning_text(result, "degenerate"), mentions("300 simulations"));
}

struct Faulty : NormalMeans {
  double beyond_three = 0;
  double log_h(const Data& y, const Vector& theta) const {
    return theta[0] > 3 ? beyond_three : NormalMeans::log_h(y, theta);
  }
};

TEST_CASE("a NaN or an exception on any thread reaches the caller with theta") {
  const RunOptions options{.draws = 5000, .threads = 3};
  const Prior prior = normal_prior(2, 10);
  CHECK_THROWS_WITH(fit(Faulty{two_means, detail::not_a_number}, prior, options),
                    mentions("log_h returned NaN at theta = ("));
  const NormalMeans throwing{two_means.data, 0, [](const Vector& theta) {
                               if (theta[0] > 4) throw std::logic_error("my fault");
                             }};
  CHECK_THROWS_WITH(fit(throwing, prior, options),
                    mentions("at theta = (") && mentions("my fault"));
}

TEST_CASE("a log h of minus infinity is a rejection") {
  const Fit result = fit(Faulty{two_means, -detail::infinity}, normal_prior(2, 10));
  CHECK(result.by_chain(0).maxCoeff() <= 3);
  CHECK(result.counts().outside_support > 0);
}

TEST_CASE("bad options are refused by name") {
  const Prior prior = normal_prior(2, 10);
  CHECK_THROWS_WITH(fit(two_means, normal_prior(3, 1)), mentions("2 parameters (mu1, mu2)"));
  CHECK_THROWS_WITH(fit(two_means, normal_prior(2, 1e-160)), mentions("rescale"));
  CHECK_THROWS_WITH(fit(two_means, prior, {.draws = 0}), mentions("draws"));
  CHECK_THROWS_WITH(fit(two_means, prior, {.inner = 0}), mentions("inner"));
  CHECK_THROWS_WITH(fit(two_means, prior, {.start = Vector::Zero(1)}), mentions("the start"));
  CHECK_THROWS_WITH(fit(NoisyMeans{two_means.data}, prior, {.algorithm = Algorithm::moller}),
                    mentions("latent"));
}

}  // namespace
}  // namespace daavm::test
