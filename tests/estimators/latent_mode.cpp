#include "daavm/estimators/latent_mode.hpp"

#include "daavm/estimators/noisy_laplace.hpp"
#include "support/catch.hpp"
#include "support/scalar_family.hpp"

namespace daavm::test {
namespace {

TEST_CASE("a response surface is believed only beyond its standard errors") {
  const detail::QuadraticFit surface{Vector{{1.0, 10.0}}, Matrix::Identity(2, 2)};
  CHECK(surface.shrunk(Vector{{1.0, 0.0}}, 0) == 0);
  CHECK_THAT(surface.shrunk(Vector{{0.0, 1.0}}, 0), WithinAbs(10, 0.25));
}

TEST_CASE("ranks lead the way where the noise is too wild for a response surface") {
  Rng rng{1};
  const auto log_density = [&](const Matrix& points) {
    Vector values(points.cols());
    for (Index i = 0; i < values.size(); ++i) {
      const double distance = std::abs(points(0, i) - 20);
      values[i] = -distance * distance / 2 + distance / 2 * detail::standard_normal(rng);
    }
    return values;
  };
  const detail::LaplaceFit found =
      detail::fit_noisy_laplace(log_density, {scalar(0), Matrix::Ones(1, 1)}, {}, rng);
  CHECK(found.converged);
  CHECK_THAT(found.centre[0], WithinAbs(20, 0.5));
}

TEST_CASE("a minor mode is found along the ridge of the best one") {
  const Prior prior{Normal{0, 10}};
  const auto estimate = [&](const Vector& theta, int /*particles*/, Rng& /*rng*/) {
    const double major = -std::pow(theta[0] / 1.9, 2) / 2;
    const double minor = -std::pow((theta[0] - 26) / 0.5, 2) / 2;
    return std::max(major, minor) - prior.log_density(theta);
  };
  const detail::Located located = detail::locate_latent({estimate}, prior, {}, {});
  REQUIRE(located.modes.size() == 2);
  CHECK_THAT(located.modes[1].centre[0], WithinAbs(26, 0.25));
}

TEST_CASE("the search tries harder when its first round finds nothing") {
  const auto estimate = [](const Vector& theta, int particles, Rng& /*rng*/) {
    return particles < 1000 ? -detail::infinity : -std::pow(theta[0] - 3, 2) / 2;
  };
  const detail::Located located =
      detail::locate_latent({estimate}, Prior{Normal{3, 10}}, scalar(0), {});
  CHECK_THAT(located.approximation.centre()[0], WithinAbs(3, 0.5));
}

}  // namespace
}  // namespace daavm::test
