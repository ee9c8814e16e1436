#include "daavm/pooled/langevin_steps.hpp"
#include "support/catch.hpp"

namespace daavm::test {
namespace {

/// The lasting covariance of a standard normal theta, beside an inner chain whose score has these
/// autocorrelations. Each round applies one move to the covariance of both.
Matrix lasting_covariance(const Matrix& drift, const Matrix& noise, const Vector& kept) {
  const Index p = kept.size();
  Matrix sweep = Matrix::Identity(2 * p, 2 * p);
  Matrix move = sweep;
  Matrix from_sweep = Matrix::Zero(2 * p, 2 * p);
  Matrix from_move = from_sweep;
  const Matrix added = detail::outer_square(noise);
  for (Index i = 0; i < p; ++i) {
    sweep(p + i, i) = 1 - kept[i];
    sweep(p + i, p + i) = kept[i];
    from_sweep(p + i, p + i) = 1 - kept[i] * kept[i];
    for (Index j = 0; j < p; ++j) {
      move(i, p + j) = -drift(i, j);
      from_move(i, j) = added(i, j);
    }
  }
  Matrix both = from_sweep;
  for (int round = 0; round < 4000; ++round) {
    both = detail::plus_scaled(detail::in_basis(both, detail::transposed(sweep)), 1, from_sweep);
    both = detail::plus_scaled(detail::in_basis(both, detail::transposed(move)), 1, from_move);
  }
  return both;
}

TEST_CASE("Langevin steps keep a Gaussian, whatever the inner chain's memories") {
  const Vector kept{{0, 0.2, 0.5, 0.7, GENERATE(0.7, 0.85, 0.95)}};
  Vector memories = kept;
  for (double& memory : memories) memory = (1 + memory) / (1 - memory);
  const Matrix drift = detail::langevin_drift(memories);
  CHECK(drift(0, 4) > drift(4, 4));  // It turns.
  const Matrix found = lasting_covariance(drift, detail::langevin_noise(drift, memories), kept);
  for (Index i = 0; i < kept.size(); ++i) {
    for (Index j = 0; j <= i; ++j) CHECK_THAT(found(i, j), WithinAbs(i == j ? 1 : 0, 0.015));
  }
}

}  // namespace
}  // namespace daavm::test
