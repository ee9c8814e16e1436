#include "daavm/diagnostics/inner_decay.hpp"

#include <cmath>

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

}  // namespace daavm::test
