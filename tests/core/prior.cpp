#include "daavm/core/prior.hpp"

#include "support/catch.hpp"

namespace daavm::test {
namespace {

TEST_CASE("each prior's draws follow its density") {
  const Marginal marginal =
      GENERATE(Marginal{Normal{1, 2}}, Marginal{LogNormal{0.5, 0.4}}, Marginal{Uniform{-1, 3}},
               Marginal{Beta{2, 5}}, Marginal{Gamma{3, 2}});
  const Prior prior{marginal};
  double mass = 0;
  double mean = 0;
  double square = 0;
  for (int i = 0; i < 40'000; ++i) {
    const double x = -15 + 0.001 * (i + 0.5);
    const double density = std::exp(prior.log_density(Vector::Constant(1, x)));
    mass += density;
    mean += density * x;
    square += density * x * x;
  }
  mean /= mass;
  const double sd = std::sqrt(square / mass - mean * mean);

  constexpr int draws = 20'000;
  Rng rng{1};
  double sum = 0;
  for (int i = 0; i < draws; ++i)
    sum += std::visit([&](const auto& law) { return law.draw(rng); }, marginal);
  CHECK_THAT(sum / draws, WithinAbs(mean, 4 * sd / std::sqrt(draws)));
  CHECK_THAT(prior.spread()[0], WithinRel(sd, 0.15));
}

TEST_CASE("a multivariate normal prior has its quadratic form") {
  const Prior prior{MultivariateNormal{Vector{{1.0, 2.0}}, Matrix{{2.0, 1.0}, {1.0, 2.0}}}};
  CHECK_THAT(prior.log_density(Vector{{2.0, 1.0}}), WithinAbs(-1, 1e-12));
}

TEST_CASE("a bad prior is refused by name") {
  CHECK_THROWS_WITH((Prior{Normal{0, -1}}), mentions("normal(0,-1) needs"));
  CHECK_THROWS_WITH((Prior{Uniform{2, 2}}), mentions("the lower one first"));
  CHECK_THROWS_WITH((Prior{MultivariateNormal{Vector::Zero(2), Matrix::Ones(2, 2)}}),
                    mentions("positive definite"));
  CHECK_THROWS_WITH((Prior{Uniform{2, 3}}.restricted_to(Coordinates{{Interval{0, 1}}})),
                    mentions("gives no weight to (0, 1)"));
}

TEST_CASE("free coordinates invert, with the stated derivatives") {
  const Interval range = GENERATE(Interval{}, Interval{.low = 2}, Interval{.high = -1},
                                  Interval{1, 4}, Interval{.low = 2, .reciprocal = true});
  Rng rng{2};
  for (int trial = 0; trial < 50; ++trial) {
    const double normal = 2 * detail::standard_normal(rng);
    const double free = range.reciprocal ? -0.5 - std::abs(normal) : normal;
    const double theta = range.from_free(free);
    const double above = range.from_free(free + 1e-5);
    const double below = range.from_free(free - 1e-5);
    CHECK(range.contains(theta));
    CHECK_THAT(range.to_free(theta), WithinAbs(free, 1e-9));
    CHECK_THAT(range.slope(theta), WithinRel((above - below) / 2e-5, 1e-6));
    CHECK_THAT(range.bend(theta),
               WithinAbs(std::log(range.slope(above) / range.slope(below)) / 2e-5, 1e-5));
  }
}

}  // namespace
}  // namespace daavm::test
