// Compares designs of the particle filter on a long series.
// Usage: bench-filter-designs [variance|chains]

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <ctime>
#include <string>
#include <vector>

#include "daavm/core/gaussian.hpp"
#include "daavm/diagnostics/convergence.hpp"
#include "daavm/estimators/noisy_laplace.hpp"
#include "seasonal_town.hpp"

namespace daavm::bench {
namespace {

constexpr Index p = SeasonalTown::parameters;

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

SeasonalTown::Seeds fresh_seeds(Rng& rng) {
  SeasonalTown::Seeds seeds;
  for (std::uint64_t& seed : seeds) seed = rng();
  return seeds;
}

std::vector<double> cases_of(double people) {
  return SeasonalTown{people, Vector::Zero(p), 1, {}}.simulate();
}

/// A chain's cost for each effective draw is in proportion to the variance times the time. The log
/// of the mean estimate should be the same for all.
void compare_variances(double people) {
  constexpr int runs = 500;
  const std::vector<FilterDesign> designs{{.name = "plain", .spreads = false, .sorts = false},
                                          {.name = "lattice", .sorts = false},
                                          {.name = "lattice, sorted"},
                                          {.name = "and resample seldom", .resample_below = 0.5},
                                          {.name = "and a week ahead", .weeks_ahead = 1},
                                          {.name = "and two weeks ahead", .weeks_ahead = 2}};
  const std::vector<double> cases = cases_of(people);
  std::vector<Field> estimates(designs.size(), Field(runs));
  std::vector<double> ms(designs.size());
  Rng rng;
  for (int run = 0; run < runs; ++run) {
    for (std::size_t i = 0; i < designs.size(); ++i) {
      const double start = processor_seconds();
      estimates[i][run] =
          SeasonalTown{people, Vector::Zero(p), detail::block_rows, designs[i]}.log_likelihood(
              cases, fresh_seeds(rng));
      ms[i] += 1e3 * (processor_seconds() - start) / runs;
    }
  }
  std::printf("%.0f people\n%-20s log_mean variance     ms   gain\n", people, "design");
  const auto variance = [&](std::size_t i) {
    return (estimates[i] - estimates[i].mean()).square().sum() / (runs - 1);
  };
  for (std::size_t i = 0; i < designs.size(); ++i) {
    const double highest = estimates[i].maxCoeff();
    std::printf("%-20s %8.2f %8.3f %6.2f %6.2f\n", designs[i].name,
                highest + std::log((estimates[i] - highest).exp().mean()), variance(i), ms[i],
                variance(0) * ms[0] / (variance(i) * ms[i]));
  }
}

struct ChainDesign {
  Index particles;
  int fresh_seeds;  ///< Of the 20. With fewer, the estimates are correlated.
  double kept;      ///< The share of its position that a Crank-Nicolson step keeps.
};

/// Under a flat prior. It prints the worst parameter's ESS.
void run_chain(double people, const std::vector<double>& cases, const Gaussian& shape,
               const ChainDesign& design) {
  constexpr Index particle_runs = 600'000;
  Rng rng;
  Vector theta(p);
  const auto log_weight = [&](const Vector& white, const SeasonalTown::Seeds& seeds) {
    shape.unwhiten(white, theta);
    return SeasonalTown{people, theta, design.particles, {}}.log_likelihood(cases, seeds) +
           white.squaredNorm() / 2;
  };
  const double start = processor_seconds();
  Vector white = Vector::Zero(p);
  SeasonalTown::Seeds seeds = fresh_seeds(rng);
  double current = log_weight(white, seeds);
  std::vector<Matrix> draws(p, Matrix(particle_runs / design.particles, 1));
  double accepted = 0;
  for (Index i = 0; i < draws[0].rows(); ++i) {
    Vector next = white;
    for (double& x : next)
      x = design.kept * x + std::sqrt(1 - design.kept * design.kept) * detail::standard_normal(rng);
    SeasonalTown::Seeds next_seeds = seeds;
    const std::size_t first = rng() % seeds.size();
    for (int j = 0; j < design.fresh_seeds; ++j) next_seeds[(first + j) % seeds.size()] = rng();
    if (const double proposed = log_weight(next, next_seeds);
        std::log(rng.uniform()) < proposed - current) {
      white = next;
      seeds = next_seeds;
      current = proposed;
      ++accepted;
    }
    for (Index j = 0; j < p; ++j) draws[j](i) = white[j];
  }
  const double seconds = processor_seconds() - start;
  double ess = detail::infinity;
  for (const Matrix& one : draws) ess = std::min(ess, ess_mean(one));
  std::printf("%9td %11d %4.1f %8.2f %5.0f %12.1f\n", design.particles, design.fresh_seeds,
              design.kept, accepted / static_cast<double>(draws[0].rows()), ess, ess / seconds);
}

void compare_chains(double people) {
  const std::vector<double> cases = cases_of(people);
  Rng rng;
  const auto log_density = [&](const Matrix& points) {
    Vector values(points.cols());
    for (Index i = 0; i < values.size(); ++i) {
      values[i] = SeasonalTown{people, points.col(i), detail::block_rows, {}}.log_likelihood(
          cases, fresh_seeds(rng));
    }
    return values;
  };
  const detail::LaplaceFit fit = detail::fit_noisy_laplace(
      log_density, {Vector::Zero(p), 1e-4 * Matrix::Identity(p, p)}, {}, rng);
  const Gaussian shape{fit.centre, 1.2 * fit.covariance};
  std::printf("%.0f people\nparticles fresh_seeds kept accepted   ess ess_a_second\n", people);
  for (const ChainDesign& design : std::vector<ChainDesign>{{256, 20, 0.3},
                                                            {128, 20, 0.3},
                                                            {128, 4, 0.3},
                                                            {64, 4, 0.3},
                                                            {64, 2, 0.7},
                                                            {32, 2, 0.7}}) {
    run_chain(people, cases, shape, design);
  }
}

}  // namespace
}  // namespace daavm::bench

int main(int argc, char** argv) {
  const std::string part = argc > 1 ? argv[1] : "";
  if (part.empty() || part == "variance") {
    for (const double people : {1e5, 1e6}) daavm::bench::compare_variances(people);
  }
  if (part.empty() || part == "chains") daavm::bench::compare_chains(1e5);
}
