#include "models/points/twin.hpp"

namespace daavm::test::points {

TEST_CASE("uniform points have a pair correlation of 1, edges and all") {
  Rng rng{15};
  for (const Window& window : {Window::disc({0, 0}, 5), notched()}) {
    const PairCorrelation estimator{window, 6, 3};
    CHECK(estimator.distances() == vector_of({1, 3, 5}));
    std::vector<Average> rings(3);
    for (int draw = 0; draw < 100; ++draw) {
      const Vector values = estimator(uniform_points(window, 20, rng));
      for (Index ring = 0; ring < 3; ++ring)
        rings[static_cast<std::size_t>(ring)].add(values[ring]);
    }
    for (const Average& ring : rings) CHECK(ring.errors_from(1) < 4);
    CHECK(estimator({}).isZero());
  }
}

TEST_CASE("the pair correlation check passes the right model and fails a wrong one") {
  Rng rng{16};
  const Window window = notched(4);
  const Case c = every_model()[1];
  const PointProcess model = c.make(simulated(c, window, rng), window, best_simd());
  const PairCorrelation estimator{window, 3.6, 12};
  const auto check_at = [&](const Vector& theta, int threads) {
    return check_pair_correlation(model, estimator, theta.transpose(), 20, {.threads = threads});
  };
  const PairCorrelationCheck right = check_at(c.theta, 1);
  CHECK(right.outside() <= 3);
  CHECK(right.high == check_at(c.theta, 3).high);
  const PairCorrelationCheck poisson = check_at(vector_of({0.3, 1}), 1);
  CHECK((poisson.observed - poisson.low).segment(1, 3).maxCoeff() < 0);
}

}  // namespace daavm::test::points
