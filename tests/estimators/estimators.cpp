#include "daavm/estimators/monte_carlo_mle.hpp"
#include "daavm/estimators/pseudo_likelihood.hpp"
#include "support/catch.hpp"

namespace daavm::test {
namespace {

/// Successes in independent trials, with theta the log odds. The pseudo-likelihood is the
/// likelihood, so both estimates are the observed log odds.
struct Trials {
  using Data = int;
  int successes = 0;
  int trials = 0;

  const Data& observed() const { return successes; }
  static std::vector<std::string> parameter_names() { return {"log_odds"}; }
  static double log_h(Data y, const Vector& theta) { return theta[0] * y; }
  void advance(Data& y, const Vector& theta, int /*cycles*/, Rng& rng) const {
    y = 0;
    for (int i = 0; i < trials; ++i) y += rng.uniform() * (1 + std::exp(-theta[0])) < 1 ? 1 : 0;
  }
  auto pseudo_likelihood() const {
    return [this](const Vector& theta) {
      return theta[0] * successes - trials * std::log1p(std::exp(theta[0]));
    };
  }
};

TEST_CASE("the MPLE and its variance come from a pseudo-likelihood's values alone") {
  const std::optional<Estimate> estimate = mple(Trials{30, 200});
  REQUIRE(estimate);
  CHECK_THAT(estimate->theta[0], WithinAbs(std::log(30.0 / 170), 1e-6));
  CHECK_THAT(estimate->covariance(0, 0), WithinRel(1.0 / 30 + 1.0 / 170, 1e-4));
}

TEST_CASE("the Monte Carlo MLE is found from starts where every draw is the same") {
  const double start = GENERATE(-9.0, 0.0, 12.0);
  const std::optional<Estimate> estimate =
      monte_carlo_mle(Trials{30, 200}, Vector::Constant(1, start));
  REQUIRE(estimate);
  const double variance = 1.0 / 30 + 1.0 / 170;
  // Its mean rests on about 650 draws, and its variance on about 860.
  CHECK_THAT(estimate->theta[0], WithinAbs(std::log(30.0 / 170), 4 * std::sqrt(variance / 650)));
  CHECK_THAT(estimate->covariance(0, 0), WithinRel(variance, 4 * std::sqrt(2.0 / 860) + 0.03));
}

TEST_CASE("Newton's method finds a maximum at a kink, and one under an approximate Hessian") {
  const detail::SearchSpace space{Coordinates::identity(1)};
  for (const double kink : {0.0, 1.0}) {
    int calls = 0;
    const auto objective = [&](const Vector& free) {
      ++calls;
      const double x = free[0] - 0.3;
      return Expansion{-x * x / 2 - kink * std::abs(x),
                       Vector::Constant(1, -x - std::copysign(kink, x)),
                       Matrix::Constant(1, 1, -2)};
    };
    const detail::Maximum maximum = detail::maximise(objective, space, Vector::Constant(1, 4));
    CHECK(maximum.exists);
    CHECK_THAT(maximum.free[0], WithinAbs(0.3, kink > 0 ? 0.03 : 1e-4));
    CHECK(calls < 40);
  }
}

TEST_CASE("an estimate at infinity is reported as missing") {
  CHECK_FALSE(mple(Trials{0, 200}));
  CHECK_FALSE(monte_carlo_mle(Trials{0, 200}));
}

}  // namespace
}  // namespace daavm::test
