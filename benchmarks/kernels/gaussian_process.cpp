// Times the emulator on 800 points in 9 dimensions. Given a file name, it also writes the points
// there, for benchmarks/peers/gaussian_process.R.

#include <sys/resource.h>

#include <cstdio>
#include <fstream>
#include <optional>

#include "daavm/surrogates/gaussian_process/emulator.hpp"
#include "daavm/surrogates/gaussian_process/importance.hpp"
#include "timing.hpp"

int main(int argc, char** argv) {
  using namespace daavm;
  constexpr Index size = 800, parameters = 9, samples = 2250;
  const Prior prior{std::vector<Marginal>(parameters, Normal{0, 10})};
  Rng rng;
  const auto normal = [&](Index rows, Index columns) -> Matrix {
    return Matrix::NullaryExpr(rows, columns, [&] { return detail::standard_normal(rng); });
  };
  Matrix points = normal(parameters, size);
  points.col(0).setZero();

  // The data are normal about theta, so simulation costs next to nothing.
  const auto contrasts = [&](const Matrix& sources, const Matrix& at, const Rng& /*streams*/) {
    return Matrix(at.transpose() * (sources + normal(parameters, sources.cols())));
  };
  Vector values;
  const double pooling = bench::seconds_of(
      [&] { values = -detail::gp::sample_importance(contrasts, points, samples, rng).log_z(); });
  std::printf("pooling %td importance samples: %.2f s\n", samples, pooling);

  for (const bool paper : {false, true}) {
    const GaussianProcessOptions options{.trend = paper ? GpTrend::linear : GpTrend::quadratic,
                                         .range = paper ? GpRange::isotropic : GpRange::shaped};
    std::optional<GaussianProcessSurrogate> surrogate;
    const double fitting =
        bench::seconds_of([&] { surrogate.emplace(points.transpose(), values, prior, options); });
    const Matrix fresh = normal(parameters, 1000);
    Vector errors(fresh.cols()), theta(parameters);
    const double predicting = bench::seconds_per_call([&] {
      for (Index i = 0; i < fresh.cols(); ++i) {
        theta = fresh.col(i);
        errors[i] = surrogate->log_likelihood(theta) + theta.squaredNorm() / 2;
      }
    });
    std::printf("%s form: fit %.2f s, prediction %.1f us, error of the log-likelihood %.3f\n",
                paper ? "the paper's" : "the default", fitting, 1e6 * predicting / 1000,
                std::sqrt((errors.array() - errors.mean()).square().mean()));
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  std::printf("peak memory: %ld MiB\n", usage.ru_maxrss / 1024);

  if (argc > 1) {
    std::ofstream file{argv[1]};
    for (Index i = 0; i < size; ++i) {
      for (const double value : points.col(i)) file << detail::to_exact_text(value) << ',';
      file << detail::to_exact_text(values[i]) << '\n';
    }
  }
  return 0;
}
