// Times the particle filter and the count draws.
// Usage: bench-sir [filter|draws]

#include "daavm/models/sir.hpp"

#include <boost/random/binomial_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>
#include <cstdio>
#include <functional>
#include <string>

#include "timing.hpp"

namespace daavm::bench {
namespace {

const Vector paper_theta = Eigen::Vector3d{2, 0.5, 0.1};

/// The paper's model, on the outside series if it is there, and otherwise on one like it.
Sir paper_sir() {
  const SirOptions options{.population = 100'000};
  if (const auto file = data_file("sir_simulated.csv"); std::filesystem::exists(file)) {
    return {read_cases(file), options};
  }
  CaseSeries cases;
  cases.counts.resize(52);
  Rng rng;
  Vector reports = Vector::Zero(1);
  while (reports.sum() < 1000)
    reports = simulate_epidemic({cases, options}, paper_theta, rng).reports;
  for (Index t = 0; t < reports.size(); ++t)
    cases.counts[t] = static_cast<std::int64_t>(reports[t]);
  return {cases, options};
}

void time_filter(const Sir& sir) {
  std::printf("%-9s %8s %21s\n", "simd", "ms", "ns_a_particle_a_time");
  for (const Simd simd : {Simd::portable, Simd::avx2, Simd::avx512}) {
    if (!simd_available(simd)) continue;
    const ParticleFilter model{sir, simd};
    auto scratch = model.scratch();
    Rng rng;
    const double seconds = seconds_per_call([&] { model.log_h(paper_theta, 1000, rng, scratch); });
    std::printf("%-9s %8.3f %21.1f\n", std::string(to_string(simd)).c_str(), 1e3 * seconds,
                1e6 * seconds / static_cast<double>(sir.times()));
  }
}

/// Each particle has a mean of its own, so Boost's samplers are set up for each draw.
void time_draws() {
  constexpr Index n = 1024;
  constexpr long size = 100'000;
  std::printf("ns a draw\n%8s %8s %8s %9s %8s\n", "mean", "poisson", "boost", "binomial", "boost");
  Rng rng;
  Variates draw{rng};
  for (const double mean : {0.5, 5.0, 20.0, 1e4}) {
    const Field means = Field::LinSpaced(n, 0.9 * mean, 1.1 * mean);
    const Field sizes = Field::Constant(n, size);
    const Field chances = means / sizes;
    Field out(n);
    const auto ns = [](const std::function<void()>& work) {
      return 1e9 / n * seconds_per_call(work, 0.02);
    };
    std::printf("%8g %8.1f %8.1f %9.1f %8.1f\n", mean, ns([&] { draw.poisson(means, out); }),
                ns([&] {
                  for (Index i = 0; i < n; ++i)
                    out[i] = boost::random::poisson_distribution<long>{means[i]}(rng);
                }),
                ns([&] { draw.binomial(sizes, chances, out); }), ns([&] {
                  for (Index i = 0; i < n; ++i)
                    out[i] = boost::random::binomial_distribution<long>{size, chances[i]}(rng);
                }));
  }
}

}  // namespace
}  // namespace daavm::bench

int main(int argc, char** argv) {
  using namespace daavm::bench;
  const std::string part = argc > 1 ? argv[1] : "";
  const daavm::Sir sir = paper_sir();
  if (part.empty() || part == "filter") time_filter(sir);
  if (part.empty() || part == "draws") time_draws();
  return 0;
}
