#include <functional>

#include "daavm/models/state_space/count_sampler.hpp"
#include "models/sir/support.hpp"

namespace daavm::test {
namespace {

using LogLaw = std::function<double(double)>;
using Pair = detail::Lanes<detail::PortableSet>;

/// Pearson's statistic over bins of about 1% each, in standard deviations above its mean.
double misfit(Field draws, const LogLaw& log_law, double mean, double sd) {
  std::sort(draws.begin(), draws.end());
  const auto n = static_cast<double>(draws.size());
  const double lowest = std::max(0.0, std::floor(mean - 7 * sd - 12));
  const double highest = std::ceil(mean + 7 * sd + 12);
  REQUIRE(draws.minCoeff() >= lowest);
  REQUIRE(draws.maxCoeff() <= highest);
  REQUIRE((draws == draws.floor()).all());
  // A wide law is smooth, so the middle of a run of counts stands for the run.
  const double run = 2 * std::floor(sd / 2000) + 1;
  double statistic = 0;
  double bins = 0;
  double expected = 0;
  double left = n;
  auto from = draws.begin();
  for (double count = lowest; count <= highest; count += run) {
    expected += n * run * std::exp(log_law(count + (run - 1) / 2));
    const bool last = count + run > highest;
    if (!last && (expected < n / 100 || left - expected < 20)) continue;
    const auto to = std::upper_bound(from, draws.end(), count + run - 1);
    statistic += std::pow(static_cast<double>(to - from) - expected, 2) / expected;
    ++bins;
    left -= expected;
    expected = 0;
    from = to;
  }
  REQUIRE(bins >= 2);
  // Wilson and Hilferty's cube root makes it normal.
  const double variance = 2 / (9 * (bins - 1));
  return (std::cbrt(statistic / (bins - 1)) - 1 + variance) / std::sqrt(variance);
}

/// The rejection step is exact if no count outgrows the hat, and the squeeze accepts only what the
/// full test would.
template <detail::CountLaw Law>
bool hat_is_valid(const Law& law) {
  const detail::Hat<Pair> hat = law.hat();
  for (double u = 0.0005; u < 1; u += 0.001) {
    const Pair count = hat.candidate(u);
    if (law.accepts(hat, u, 1, count).any()) return false;
    double top = 0;
    for (double step = 0.5; step > 1e-5; step /= 2) {
      if (law.squeezed(hat, u, top + step).any()) top += step;
    }
    if (top > 0 && !law.accepts(hat, u, top, count).any()) return false;
  }
  return true;
}

constexpr Index law_draws = 400'003;

}  // namespace

TEST_CASE("Poisson draws have their law from tiny to huge means") {
  Rng rng{1};
  Variates draw{rng};
  for (const double mean : {1e-3, 0.3, 1.0, 5.5, 11.99, 12.0, 17.3, 40.0, 333.3, 1e4, 1e7, 1e11}) {
    CAPTURE(mean);
    const auto law = [&](double count) { return log_poisson(count, mean); };
    CHECK(misfit(draw.poisson(Field::Constant(law_draws, mean)), law, mean, std::sqrt(mean)) < 4);
  }
}

TEST_CASE("binomial draws have their law from tiny to huge means") {
  Rng rng{2};
  Variates draw{rng};
  const std::vector<std::pair<double, double>> cases{
      {1, 0.5},    {3, 0.001},  {7, 0.9},   {23, 0.5},   {24, 0.5},   {30, 0.55}, {100, 0.13},
      {763, 0.05}, {500, 0.99}, {1e4, 0.7}, {1e9, 2e-9}, {1e9, 3e-8}, {1e7, 0.3}, {1e11, 0.5}};
  for (const auto& both : cases) {
    const double size = both.first;
    const double p = both.second;
    CAPTURE(size, p);
    const Field draws =
        draw.binomial(Field::Constant(law_draws, size), Field::Constant(law_draws, p));
    const auto law = [&](double count) { return log_binomial(count, size, p); };
    CHECK(misfit(draws, law, size * p, std::sqrt(size * p * (1 - p))) < 4);
  }
}

TEST_CASE("each lane keeps its own law beside lanes of other sizes") {
  Rng rng{3};
  Variates draw{rng};
  const Field means = point({0.4, 2000, 13, 7, 55});
  const Field all = means.replicate(100'000, 1);
  const Field poisson = draw.poisson(all);
  const Field binomial = draw.binomial(Field::Constant(all.size(), 3000), all / 3000);
  for (Index i = 0; i < means.size(); ++i) {
    const auto own = Eigen::seq(i, Eigen::last, means.size());
    const double mean = means[i];
    CHECK(misfit(
              poisson(own), [&](double k) { return log_poisson(k, mean); }, mean, std::sqrt(mean)) <
          4);
    CHECK(misfit(
              binomial(own), [&](double k) { return log_binomial(k, 3000, mean / 3000); }, mean,
              std::sqrt(mean)) < 4);
  }
}

TEST_CASE("the rejection hats cover their laws, and the squeezes lie under them") {
  for (double mean = detail::rejection_threshold; mean < 1e9; mean *= mean < 100 ? 1.003 : 1.3) {
    CAPTURE(mean);
    CHECK(hat_is_valid(detail::PoissonLaw<Pair>{{mean}}));
    for (const double rough_p : {0.5, 0.3, 0.001}) {
      const double size = std::ceil(mean / rough_p);
      CHECK(hat_is_valid(detail::BinomialLaw<Pair>{{size, mean / size}}));
    }
  }
}

TEST_CASE("every instruction set gives the same draws, at every length") {
  Rng setup{4};
  for (const Index n : {1, 2, 3, 7, 8, 9, 63, 511, 512, 513, 1500}) {
    const Field sizes =
        Field::NullaryExpr(n, [&] { return std::floor(std::exp(9 * setup.uniform())); });
    const Field chances = Field::NullaryExpr(n, [&] { return setup.uniform(); });
    const auto both = [&](Simd simd) {
      Rng rng{5};
      Variates draw{rng, simd};
      Particles counts(n, 2);
      draw.poisson(sizes * chances, counts.col(0));
      draw.binomial(sizes, chances, counts.col(1));
      return counts;
    };
    for (const Simd simd : instruction_sets()) CHECK((both(simd) == both(Simd::portable)).all());
  }
}

TEST_CASE("draws at the edges are certain, and beyond them are errors") {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  for (const Simd simd : instruction_sets()) {
    Rng rng{6};
    Variates draw{rng, simd};
    CHECK((draw.poisson(Field::Zero(9)) == 0).all());
    CHECK(draw.poisson(Field{}).size() == 0);
    CHECK_THAT(draw.poisson(Field::Constant(1, 1e100))[0], WithinRel(1e100, 1e-12));
    CHECK(draw.binomial(point({0, 50, 50}).array(), point({0.5, 0, 1}).array()).matrix() ==
          point({0, 0, 50}));
    for (const double mean : {-1.0, nan, -impossible}) {
      CHECK_THROWS_WITH(draw.poisson(point({1, 20, mean}).array()), mentions("Poisson"));
    }
    for (const Vector& bad : {point({5, 1.1}), point({5, -0.1}), point({5, nan}), point({-1, 0.5}),
                              point({2.5, 0.5}), point({nan, 0.5})}) {
      CHECK_THROWS_WITH(draw.binomial(bad.head(1).array(), bad.tail(1).array()),
                        mentions("binomial"));
    }
    CHECK_THROWS_AS(draw.binomial(Field::Ones(2), Field::Ones(3)), InputError);
  }
}

}  // namespace daavm::test
