#include "daavm/setup/make_plan.hpp"
#include "support/catch.hpp"
#include "support/scalar_family.hpp"
#include "support/toy_models.hpp"

namespace daavm::test {
namespace {

/// 30 successes in 200 trials, whose log odds are theta times a large covariate.
struct LargeCovariate : ScalarFamily {
  static constexpr double covariate = 1e7;

  static Expansion expand(const Vector& theta) {
    const double odds = std::exp(covariate * theta[0]);
    const double chance = odds / (1 + odds);
    return {30 * covariate * theta[0] - 200 * std::log1p(odds),
            scalar(covariate * (30 - 200 * chance)),
            Matrix::Constant(1, 1, -200 * covariate * covariate * chance * (1 - chance))};
  }
  static auto pseudo_likelihood() { return &expand; }
  static bool is_tractable() { return true; }
  static double log_likelihood(const Vector& theta) { return expand(theta).value; }
};

TEST_CASE("an exact likelihood is differenced within its own width") {
  const Plan plan = make_plan(LargeCovariate{}, normal_prior(1, 10));
  const double sd = std::sqrt(1.0 / 30 + 1.0 / 170) / LargeCovariate::covariate;
  CHECK_THAT(plan.approximation.mean()[0],
             WithinAbs(std::log(30.0 / 170) / LargeCovariate::covariate, sd / 2));
  CHECK_THAT(std::sqrt(plan.approximation.covariance()(0, 0)), WithinRel(sd, 0.25));
  CHECK(plan.simulations == 0);
}

TEST_CASE("a parameter whose posterior reaches its bound loses its logit") {
  const Plan plan =
      make_plan(NormalMeans{Vector{{0.0, 10.0}}}, Prior{Uniform{0, 20}, Uniform{0, 20}});
  CHECK(plan.approximation.coordinates()[0].is_whole_line());
  CHECK_FALSE(plan.approximation.coordinates()[1].is_whole_line());
}

TEST_CASE("the inner length suits the slow edge of the posterior") {
  // The centre needs 5 cycles, and the edge 24.
  const double side = GENERATE(-1.0, 1.0);
  const ScalarFamily model{0, [&](double y, double theta, Rng& rng) {
                             return autoregress(y, theta, side * theta > 1 ? 0.9 : 0.5, rng);
                           }};
  CHECK(make_plan(model, normal_prior(1, 10)).inner.cycles >= 12);
}

TEST_CASE("the plan for a very short inner chain is centred on that chain's own posterior") {
  // Two cycles keep 0.64 of the data, so the gradient is 0.36 (x - theta) - theta.
  const ScalarFamily model{
      3000, [](double y, double theta, Rng& rng) { return autoregress(y, theta, 0.8, rng); }};
  const Plan plan = make_plan(model, normal_prior(1, 1), {.inner = 2});
  CHECK_THAT(plan.approximation.mean()[0], WithinAbs(3000 * 0.36 / 1.36, 1));
  // The pilot could walk there from the true mode, but only in more and longer rounds.
  CHECK(plan.pilot_draws.rows() <= 4 * 90);
}

TEST_CASE("an inner sampler that never moves is warned of") {
  const ScalarFamily model{0, [](double y, double /*theta*/, Rng& /*rng*/) { return y; }};
  const Plan plan = make_plan(model, normal_prior(1, 1));
  CHECK(std::ranges::count(plan.warnings, "still_inner", &Warning::code) == 1);
}

}  // namespace
}  // namespace daavm::test
