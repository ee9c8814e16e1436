#include "daavm/setup/refit.hpp"
#include "daavm/setup/reparameterise.hpp"
#include "support/catch.hpp"

namespace daavm::test {
namespace {

/// A standard normal in 12 dimensions, refitted to 400 draws whose first has this variance.
Matrix refitted_covariance(double first_variance) {
  constexpr Index p = 12;
  Rng rng{1};
  Matrix draws(p, 400);
  for (Index i = 0; i < draws.size(); ++i) draws(i) = detail::standard_normal(rng);
  draws.row(0) *= std::sqrt(first_variance);
  return detail::refit({Vector::Zero(p), Matrix::Identity(p, p)}, draws, 4).gaussian.covariance();
}

TEST_CASE("draws that agree with the approximation within their noise leave it alone") {
  // Their own correlations have an sd of 0.05.
  Matrix correlations = refitted_covariance(1);
  correlations.diagonal().setZero();
  CHECK(correlations.cwiseAbs().maxCoeff() < 0.02);
}

TEST_CASE("one wide marginal among many is widened") {
  CHECK_THAT(refitted_covariance(1.5)(0, 0), WithinRel(1.5, 3 * std::sqrt(2.0 / 400)));
}

TEST_CASE("a parameter goes to its reciprocal only if it is well determined") {
  const Gaussian in_logs{Vector::Constant(2, std::log(4)), Matrix{{0.01, 0.0}, {0.0, 0.25}},
                         Coordinates{{Interval{.low = 0}, Interval{.low = 0}}}};
  const Gaussian changed = detail::in_reciprocals(in_logs, {0, 1});
  CHECK(changed.coordinates()[0].reciprocal);
  CHECK_FALSE(changed.coordinates()[1].reciprocal);
  CHECK(changed.centre().isApprox(in_logs.centre()));
  CHECK_THAT(std::sqrt(changed.covariance()(0, 0)), WithinRel(0.1 / 4, 1e-12));
}

}  // namespace
}  // namespace daavm::test
