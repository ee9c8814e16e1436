#include "daavm/diagnostics/inner_decay.hpp"

#include <cmath>

#include "daavm/core/random.hpp"
#include "support/catch.hpp"

namespace daavm::test {

TEST_CASE("a drift that outlasts the memory is extrapolated at its own rate") {
  const double rate = GENERATE(0.2, 0.4, 0.62, 0.8);
  const double start = GENERATE(8.0, 11.0, 14.0);
  CAPTURE(rate, start);
  const Vector curve = start * (-rate * Eigen::ArrayXd::LinSpaced(30, 0, 29)).exp();
  const detail::Decay drift = detail::drift_decay(curve, 0.29, {.rate = 0.94});
  CHECK_THAT(drift.time_to(0.05), WithinRel(std::log(start / 0.05) / rate, 1e-9));
}

TEST_CASE("a drift that hardly falls takes the memory's rate") {
  const Vector curve{{0.5, 0.45, 0.0, 0.0}};
  CHECK(detail::drift_decay(curve, 0.3, {.rate = 0.9}).rate == 0.9);
}

TEST_CASE("a few noisy lags do not pass for a plateau") {
  const Vector curve{{1.0, 0.32, 0.31, 0.3, 0.3, 0.29, 0.0, 0.0}};
  CHECK(detail::memory_decay(curve, 0.12).time_to(0.05) < 20);
}

TEST_CASE("independent draws show no memory and no drift, however many the parameters") {
  constexpr Index p = 30;
  Rng rng{GENERATE(1U, 2U, 3U, 4U)};
  std::vector<Matrix> paths(100, Matrix(p, 12));
  for (Matrix& path : paths) {
    for (Index i = 0; i < path.size(); ++i) path(i) = detail::standard_normal(rng);
  }
  const detail::InnerDecay decay =
      detail::measure_decay(paths, Vector::Zero(p), 1, Vector::Zero(p));
  CHECK(decay.curve[1].memory < 4 / std::sqrt(700.0));
  // Sampling noise alone puts the mean of 100 restarts sqrt(30 / 100) = 0.55 away.
  double drift = 0;
  for (std::size_t stop = 1; stop <= 5; ++stop) drift += decay.curve[stop].drift / 5;
  CHECK(drift < 0.4);
}

}  // namespace daavm::test
