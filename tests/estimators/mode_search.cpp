#include "daavm/estimators/mode_search.hpp"

#include "daavm/estimators/newton.hpp"
#include "support/catch.hpp"
#include "support/scalar_family.hpp"

namespace daavm::test {
namespace {

TEST_CASE("the curvature next to a bound includes the chain rule's second term") {
  // An exponential law's logarithm has a curvature of 1 at its mode.
  const detail::SearchSpace space{Prior{Uniform{0, 100}}};
  const auto linear = [](const Vector& theta) {
    return Expansion{-50 * theta[0], scalar(-50), Matrix::Zero(1, 1)};
  };
  const detail::Maximum maximum = detail::maximise(
      detail::in_free_coordinates(detail::objective_view(linear), space), space, scalar(-5));
  CHECK_THAT(maximum.precision(0, 0), WithinAbs(1, 0.01));
}

TEST_CASE("Newton's method does not leap along a logarithm") {
  const detail::SearchSpace space{Coordinates{{Interval{.low = 0}}}};
  double largest = 0;
  const auto poisson = [&](const Vector& theta) {
    largest = std::max(largest, theta[0]);
    return 5 * std::log(theta[0]) - theta[0];
  };
  const detail::Maximum maximum = detail::maximise(
      detail::in_free_coordinates(detail::objective_view(poisson), space), space, scalar(-7));
  CHECK_THAT(maximum.free[0], WithinAbs(std::log(5), 1e-5));
  CHECK(largest < 50);
}

TEST_CASE("a score is differenced on one side at the edge of the support") {
  const double side = GENERATE(-1.0, 1.0);
  const auto log_h = [&](const Vector& theta) {
    return side * theta[0] > 0 ? 3 * theta[0] : -detail::infinity;
  };
  const detail::SearchSpace space{Coordinates::identity(1)};
  CHECK_THAT(detail::differenced_score(log_h, space, scalar(side * 1e-9))[0], WithinRel(3, 1e-9));
}

TEST_CASE("a step ignores the correlations when one coordinate would use up its limit") {
  const detail::SearchSpace space{Coordinates{{Interval{.low = 0}, Interval{}}}};
  const detail::Derivatives here{Vector::Zero(2), Vector{{0.0, 1e6}},
                                 Matrix{{1.0, 50.0}, {50.0, 1e4}}};
  CHECK_THAT(detail::best_limited_step(here, space)[1], WithinRel(100, 1e-9));
}

TEST_CASE("the search leaves a start that the data rule out") {
  const detail::SearchSpace space{Prior{Normal{0, 1}}};
  const auto log_h = [](const Vector& theta) { return theta[0] > 30 ? 0 : -detail::infinity; };
  const detail::ScoreSampler scores{detail::ScoreView{log_h, {}, {}}, space, {}};
  CHECK(detail::allowed_start(scores, scalar(0))[0] > 30);
}

TEST_CASE("the search retreats from a start whose simulations run away") {
  const ScalarFamily model{1, [](double y, double theta, Rng& rng) {
                             if (theta > 6) throw RunawayError("too large");
                             return autoregress(y, theta, 0, rng);
                           }};
  const detail::SearchSpace space{Prior{Normal{0, 10}}};
  detail::ScoreSampler scores{model, space, {}};
  CHECK_THAT(detail::approach_mode(scores, scalar(9), scalar(0), 1).free[0], WithinAbs(1, 2));
  CHECK_THROWS_WITH(detail::approach_mode(scores, scalar(9), scalar(7), 1), mentions("degenerate"));
}

TEST_CASE("the search takes back a step across a phase transition") {
  // Beyond 3 two phases mix, and their huge variance makes the mode seem near.
  const ScalarFamily model{10, [](double /*y*/, double theta, Rng& rng) {
                             if (theta > 3) return rng.uniform() < 0.3 ? 1e4 : 0;
                             return std::exp(theta) +
                                    std::exp(theta / 2) * detail::standard_normal(rng);
                           }};
  const detail::SearchSpace space{Prior{Normal{0, 10}}};
  detail::ScoreSampler scores{model, space, {}};
  CHECK_THAT(detail::approach_mode(scores, scalar(0), scalar(0), 1).free[0],
             WithinAbs(std::log(10), 2 / std::sqrt(10)));
}

TEST_CASE("a runaway at a short chain's mode does not end the search") {
  // Four cycles put the mode at 37, where longer chains run away. The true mode is 50.
  const ScalarFamily model{100, [](double y, double theta, Rng& rng) {
                             if (y < 44) throw RunawayError("too small");
                             return autoregress(y, theta, 0.8, rng);
                           }};
  const detail::SearchSpace space{Prior{Normal{0, 1}}};
  detail::ScoreSampler scores{model, space, {}};
  const detail::Mode mode = detail::find_mode(scores, scalar(40), scalar(100), 4096, 100);
  CHECK_THAT(mode.refined(scores)[0], WithinAbs(50, std::sqrt(0.5)));
}

}  // namespace
}  // namespace daavm::test
