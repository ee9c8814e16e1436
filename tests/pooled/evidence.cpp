#include "daavm/pooled/bridge.hpp"
#include "daavm/pooled/chance_of_order.hpp"
#include "toys.hpp"

namespace daavm::test {
namespace {

void check_evidence(const Fit& result, double truth) {
  REQUIRE(result.log_evidence);
  CHECK(*result.log_evidence_se < 0.2);
  CHECK_THAT(*result.log_evidence, WithinAbs(truth, 3 * *result.log_evidence_se));
}

TEST_CASE("a prior is normalised over its support") {
  const Marginal marginal =
      GENERATE(Marginal{Normal{1, 2}}, Marginal{LogNormal{0.3, 0.7}}, Marginal{Uniform{-1, 3}},
               Marginal{Beta{2, 5}}, Marginal{Gamma{3, 2}});
  const Interval cut = GENERATE(Interval{}, Interval{0.2, 0.9}, Interval{.low = 0.5});
  const Prior prior = Prior{marginal}.restricted_to(Coordinates{{cut}});
  constexpr double step = 1e-3;
  double mass = 0;
  for (double theta = -20 + step / 2; theta < 60; theta += step) {
    mass += step * std::exp(prior.log_density(Vector::Constant(1, theta)));
  }
  CHECK_THAT(*prior.log_normaliser(), WithinAbs(std::log(mass), 0.02));
}

TEST_CASE("a diffuse prior keeps the draws that round to its bound") {
  const Prior cut = Prior{Gamma{0.001, 0.001}}.restricted_to(Coordinates{{Interval{0, 1}}});
  // The integral of x^(0.001 - 1) from 0 to 1.
  CHECK_THAT(*cut.log_normaliser(), WithinAbs(std::log(1000), 0.01));
}

TEST_CASE("a joint prior is normalised, or says that it cannot be") {
  const Prior normal{MultivariateNormal{Vector::Zero(2), Matrix{{4, 1}, {1, 1}}}};
  const double whole = std::log(2 * std::numbers::pi * std::sqrt(3.0));
  CHECK_THAT(*normal.log_normaliser(), WithinAbs(whole, 1e-12));
  const Coordinates half{{Interval{.low = 0}, Interval{}}};
  CHECK_THAT(*normal.restricted_to(half).log_normaliser(), WithinAbs(whole - std::log(2), 0.01));

  const auto flat = [](const Vector&) { return 0.0; };
  const Prior custom{
      CustomPrior{.log_density = flat, .location = Vector::Ones(2), .log_normaliser = 3}};
  CHECK(custom.log_normaliser() == 3);
  CHECK_FALSE(custom.restricted_to(half).log_normaliser());
  CHECK_THROWS_WITH(
      fit(LogMeans{Vector::Ones(2)}, Prior{CustomPrior{flat, Vector::Ones(2)}}, {.evidence = true}),
      mentions("log_normaliser"));
  CHECK_THROWS_WITH(fit(NormalMeans{Vector::Ones(2)}, normal, {.evidence = true}),
                    mentions("known_constant"));
}

TEST_CASE("the evidence matches quadrature, by any method, and leaves the draws alone") {
  const LogMeans model{Vector{{0.0, 7.0, 40.0}}};
  const Prior prior = normal_prior(3, 3);
  double truth = 0;
  for (const double count : model.counts) truth += log_mean_posterior(count).log_mass;
  for (const Method method : {Method::avm, Method::gaussian, Method::pooled}) {
    check_evidence(fit(model, prior, {.evidence = true}, {.method = method}), truth);
  }
  const Fit driven =
      DelayedAcceptanceAVM{model, prior}.run({.draws = 500, .threads = 3, .evidence = true});
  check_evidence(driven, truth);
  CHECK(driven.draws() == DelayedAcceptanceAVM{model, prior}.run({.draws = 500}).draws());
  CHECK(driven.log_evidence == DelayedAcceptanceAVM{model, prior}
                                   .run({.draws = 500, .threads = 1, .evidence = true})
                                   .log_evidence);
}

TEST_CASE("over seeds, the evidence scatters as its error says") {
  constexpr int seeds = 40;
  double sum = 0, squares = 0;
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
    const Fit result = fit(LogMeans{Vector::Constant(1, 60)}, normal_prior(1, 3),
                           {.draws = 200, .seed = seed, .evidence = true});
    const double z =
        (result.log_evidence.value() - log_mean_posterior(60).log_mass) / *result.log_evidence_se;
    sum += z;
    squares += z * z;
  }
  CHECK_THAT(sum / seeds, WithinAbs(0, 3 / std::sqrt(seeds)));
  CHECK_THAT(std::sqrt(squares / seeds), WithinAbs(1, 3 / std::sqrt(2 * seeds)));
}

/// Points in two zones of areas 950 and 50: theta is the log intensity, and the small zone's
/// excess.
struct TwoZones : LogMeans {
  static Vector log_means(const Vector& theta) {
    return Vector{{theta[0] + std::log(950), theta[0] + theta[1] + std::log(50)}};
  }
  static Vector statistics(const Data& y) { return Vector{{y[0] + y[1], y[1]}}; }
  static double log_h(const Data& y, const Vector& theta) { return theta.dot(statistics(y)); }
  void advance(Data& y, const Vector& theta, int cycles, Rng& rng) const {
    LogMeans::advance(y, log_means(theta), cycles, rng);
  }
};

TEST_CASE("a path that bends is shorter, and gives the same evidence") {
  // Both ends expect 1,000 points, and the middle of the straight way only a quarter of that.
  const Vector from = Vector::Zero(2);
  const Vector to{{std::log(10.0 / 950), std::log(990.0 / 50 * 950 / 10)}};
  const TwoZones model{{Vector{{10.0, 990.0}}}};
  const detail::ChainSource source = detail::chain_source(model);
  const SetupOptions options{.threads = 1};
  const auto work_within = [&](const Interval& first) {
    const detail::Annealer annealer{&source, Coordinates{{first, Interval{}}}, 5};
    detail::Bridge bridge{annealer, from, to, options};
    const detail::LogEstimate found = bridge.estimate(0.1, 1e9).value();
    CHECK_THAT(found.value, WithinAbs(0, 3 * std::sqrt(found.variance)));
    return bridge.cycles();
  };
  // A parameter with two bounds does not bend.
  CHECK(work_within(Interval{}) < 0.9 * work_within(Interval{-9, 9}));
}

TEST_CASE("a latent model's evidence comes from its own estimates") {
  // exp(-(theta - 1)^2 / 2), integrated against normal(0, 2).
  check_evidence(fit(NoisyMeans{Vector::Ones(1)}, normal_prior(1, 2), {.evidence = true}),
                 -0.1 - std::log(5) / 2);
}

struct NormalisedBlur : BlurredMeans {
  /// At theta = 0, log h is 0 against the law of z and its reading.
  KnownConstant known_constant(const Vector& /*centre*/) const {
    const double variance = 1 + blur[0] * blur[0];
    return {Vector::Zero(1), 0,
            -(data[1] * data[1] / variance + std::log(2 * std::numbers::pi * variance)) / 2};
  }
};

TEST_CASE("with unseen data, the evidence is that of what was seen") {
  const NormalisedBlur model{{Vector{{0.0, 5.0}}, Vector::Ones(1)}};
  const double variance = 1 + 1 + 9;
  check_evidence(fit(model, normal_prior(1, 3), {.evidence = true}),
                 -(25 / variance + std::log(2 * std::numbers::pi * variance)) / 2);
}

/// Two wells 40 apart, which the chain leaves only when it is pushed far past their balance.
struct TwoWells {
  using Data = double;
  double data = 40.5;

  const Data& observed() const { return data; }
  static std::vector<std::string> parameter_names() { return {"tilt"}; }
  static double log_h(Data y, const Vector& theta) { return theta[0] * y; }
  static KnownConstant known_constant(const Vector& /*centre*/) {
    return {Vector::Constant(1, -4), 8};
  }
  static void advance(Data& y, const Vector& theta, int /*cycles*/, Rng& rng) {
    const bool is_high = y > 20 ? theta[0] > -3.5 : theta[0] > 0;
    y = (is_high ? 40 : 0) + theta[0] + detail::standard_normal(rng);
  }
};

TEST_CASE("across a change of phase there is a warning, and no number") {
  const Fit result = fit(TwoWells{}, Prior{Uniform{-1, 4}}, {.draws = 300, .evidence = true});
  CHECK_FALSE(result.log_evidence);
  CHECK_THAT(warning_text(result, "no_evidence"), mentions("change of phase"));
}

TEST_CASE("the chance that unlike priors rise comes with its error, or not at all") {
  const auto log_chance = [](double gap) {
    return detail::log_chance_of_order(Prior{Normal{gap, 1}, Normal{0, 1}}, {0, 1});
  };
  for (const double gap : {-1.0, 2.0, 5.0}) {
    const detail::LogEstimate found = log_chance(gap).value();
    CHECK_THAT(found.value,
               WithinAbs(std::log(std::erfc(gap / 2) / 2), 4 * std::sqrt(found.variance)));
  }
  CHECK_FALSE(log_chance(10));
  CHECK(log_chance(0).value().value == -std::lgamma(3));
}

}  // namespace
}  // namespace daavm::test
