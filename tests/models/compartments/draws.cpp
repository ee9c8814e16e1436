#include <algorithm>
#include <array>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numbers>
#include <vector>

#include "daavm/models/state_space/particle_sorter.hpp"
#include "daavm/models/state_space/rate_sampler.hpp"
#include "support/catch.hpp"

namespace daavm::test {
namespace {

using detail::BinomialQuantiles;
using detail::BlockColumn;
using detail::ChanceScale;
using detail::LatticeUniforms;
using detail::Operand;
using detail::RateSampler;

/// P(X < k) for each k, as far as it matters. `ratio(k)` is P(k + 1) / P(k).
std::vector<double> steps_of(long double log_none,
                             const std::function<long double(double)>& ratio) {
  std::vector<double> steps{0};
  long double term = std::exp(log_none);
  for (long double sum = 0, log_term = log_none; sum < 1 - 1e-11L; term = std::exp(log_term)) {
    steps.push_back(static_cast<double>(sum += term));
    log_term += std::log(ratio(static_cast<double>(steps.size() - 2)));
  }
  return steps;
}

std::vector<double> binomial_steps(double size, long double p) {
  return steps_of(size * std::log1p(-p),
                  [=](double k) { return (size - k) / (k + 1) * p / (1 - p); });
}

/// Kolmogorov's statistic for values that should be uniform. It passes 2.2 once in 8,000 times.
double kolmogorov(std::vector<double> values) {
  std::ranges::sort(values);
  const auto n = static_cast<double>(values.size());
  double gap = 0;
  for (double rank = 0.5; const double value : values)
    gap = std::max(gap, std::abs(value - rank++ / n));
  return gap * std::sqrt(n);
}

TEST_CASE("quantiles in floats are the exact ones, even beside a step") {
  const Simd simd = GENERATE(Simd::portable, Simd::avx2, Simd::avx512);
  if (!simd_available(simd)) return;
  BinomialQuantiles quantiles{simd};
  BlockColumn out{};
  for (const double p : {1e-12, 1e-6, 0.003, 0.05, 0.15, 0.3, 0.42, 0.499}) {
    const double hazard = -std::log1p(-p);
    for (int power = 0; power <= 60; ++power) {
      const double size = std::ceil(0.2 * std::pow(1.16, power) / hazard);
      const std::vector<double> steps = binomial_steps(size, p);
      int wrong = 0;
      for (std::size_t k = 1; k + 1 < steps.size(); ++k) {
        if (steps[k] < 1e-7 || steps[k] > 1 - 1e-7) continue;
        for (const int above : {0, 1}) {
          const LatticeUniforms u{
              static_cast<std::uint64_t>((steps[k] + (above - 0.5) * 1e-11) * 0x1p64)};
          for (const ChanceScale scale : {ChanceScale::chance, ChanceScale::hazard}) {
            const Operand given{scale == ChanceScale::chance ? &p : &hazard};
            const bool is_found = quantiles.find(&size, given, scale, u, 1, out.data());
            if (!is_found || out[0] != static_cast<double>(k - 1 + above)) ++wrong;
          }
        }
      }
      CAPTURE(p, size);
      CHECK(wrong == 0);
    }
  }
}

TEST_CASE("each row keeps its own quantile beside rows of other means, at every length") {
  const Simd simd = GENERATE(Simd::portable, Simd::avx2, Simd::avx512);
  if (!simd_available(simd)) return;
  BinomialQuantiles quantiles{simd};
  Rng rng;
  BlockColumn out{};
  for (Index rows = 1; rows <= detail::block_rows; ++rows) {
    const double largest = std::exp(7.5 * rng.uniform());
    std::vector<double> sizes;
    std::vector<double> chances;
    for (Index i = 0; i < rows; ++i) {
      sizes.push_back(std::floor(std::pow(largest, rng.uniform()) - 0.5));
      chances.push_back(i % 7 == 6 ? 0 : 0.5 * rng.uniform());
    }
    const LatticeUniforms u = LatticeUniforms::draw(rng);
    REQUIRE(quantiles.find(sizes.data(), Operand::column(chances.data()), ChanceScale::chance, u,
                           rows, out.data()));
    int wrong = 0;
    for (Index i = 0; i < rows; ++i) {
      if (out[i] != detail::binomial_quantile(sizes[i], chances[i] / (1 - chances[i]), u[i]))
        ++wrong;
    }
    CAPTURE(rows);
    CHECK(wrong == 0);
  }
}

TEST_CASE("the rate sampler's draws have their laws") {
  constexpr Index rows = 203;
  constexpr int blocks = 150;
  const Simd simd = GENERATE(Simd::portable, Simd::avx2, Simd::avx512);
  if (!simd_available(simd)) return;
  Rng rng;
  Variates draw{rng, simd};
  RateSampler sampler{draw};
  BlockColumn sizes{};
  BlockColumn given{};
  BlockColumn out{};
  const auto check_uniform = [&](const std::function<void()>& fill,
                                 const std::function<double(Index)>& rank) {
    std::vector<double> ranks;
    for (int block = 0; block < blocks; ++block) {
      fill();
      for (Index i = 0; i < rows; ++i) ranks.push_back(rank(i));
    }
    CHECK(kolmogorov(ranks) < 2.2);
  };
  // The rows' laws repeat in twelves.
  const auto check_counts = [&](const std::function<void()>& fill,
                                const std::function<std::vector<double>(Index)>& law) {
    std::array<std::vector<double>, 12> steps;
    for (Index i = 0; i < 12; ++i) steps[i] = law(i);
    check_uniform(fill, [&](Index i) {
      const auto k = static_cast<std::size_t>(out[i]);
      return std::lerp(steps[i % 12].at(k), steps[i % 12].at(k + 1), rng.uniform());
    });
  };
  for (const bool is_shared : {true, false}) {
    const Operand operand = is_shared ? Operand{given.data()} : Operand::column(given.data());
    const auto give = [&](double value) {
      for (Index i = 0; i < rows; ++i) given[i] = is_shared || i % 3 > 0 ? value : value / 8;
    };
    for (const auto& pair : std::vector<std::array<double, 2>>{
             {3, 0.3}, {4, 5}, {90, 0.26}, {90, 0.9}, {40, 0.002}, {7000, 0.8}}) {
      CAPTURE(is_shared, pair[0], pair[1]);
      give(pair[1]);
      for (Index i = 0; i < rows; ++i) sizes[i] = pair[0] - static_cast<double>(i % 4);
      check_counts([&] { sampler.leavers(sizes.data(), operand, rows, out.data()); },
                   [&](Index i) { return binomial_steps(sizes[i], -std::expm1(-given[i])); });
      if (pair[1] > 1) continue;
      check_counts([&] { sampler.binomials(sizes.data(), operand, rows, out.data()); },
                   [&](Index i) { return binomial_steps(sizes[i], given[i]); });
    }
    for (const double mean : {0.4, 57.0, 2000.0}) {
      CAPTURE(is_shared, mean);
      give(mean);
      check_counts([&] { sampler.poissons(operand, rows, out.data()); },
                   [&](Index i) {
                     return steps_of(-given[i], [&](double k) { return given[i] / (k + 1.0L); });
                   });
    }
    for (const double variance : {0.01, 0.9, 6.0}) {
      CAPTURE(is_shared, variance);
      give(variance);
      check_uniform([&] { sampler.unit_gammas(operand, rows, out.data()); },
                    [&](Index i) { return boost::math::gamma_p(1 / given[i], out[i] / given[i]); });
    }
    give(0);
    sampler.unit_gammas(operand, rows, out.data());
    CHECK_THAT(out[rows - 1], WithinAbs(1, 1e-15));
    sizes.fill(1e15);
    sampler.leavers(sizes.data(), operand, rows, out.data());
    CHECK(out[rows - 1] == 0);
    give(1e300);
    sampler.leavers(sizes.data(), operand, rows, out.data());
    CHECK(out[rows - 1] == 1e15);
  }
  check_uniform([&] { sampler.normals(rows, out.data()); },
                [&](Index i) { return std::erfc(out[i] / std::numbers::sqrt2) / 2; });
}

TEST_CASE("sorting keeps each particle whole, and orders them to within a bin") {
  constexpr Index rows = 101;
  Rng rng;
  Field keys(rows);
  Particles x(rows, 2);
  for (Index i = 0; i < rows; ++i) {
    x(i, 0) = static_cast<double>(i);
    x(i, 1) = keys[i] = rng.uniform();
  }
  detail::ParticleSorter{}.sort(keys, x);
  std::vector<bool> is_seen(rows);
  for (Index i = 0; i < rows; ++i) {
    const auto from = static_cast<Index>(x(i, 0));
    is_seen[from] = x(i, 1) == keys[from] && (i == 0 || x(i, 1) > x(i - 1, 1) - 0.01);
  }
  CHECK(std::ranges::count(is_seen, true) == rows);
}

}  // namespace
}  // namespace daavm::test
