#include "models/sir/support.hpp"

namespace daavm::test {
namespace {

/// Whether two log probabilities agree, given that the plain one sums terms of about `scale`.
bool logs_agree(double fast, double plain, double scale) {
  return fast == plain || std::abs(fast - plain) < 1e-13 * (10 + scale + std::abs(plain));
}

}  // namespace

TEST_CASE("the weights match their plain formulas") {
  constexpr Index n = 203;
  Rng rng{1};
  const auto wide = [&](double low, double high) {
    return Field{Field::NullaryExpr(n, [&] { return low * std::pow(high / low, rng.uniform()); })};
  };
  for (const Simd simd : instruction_sets()) {
    for (const double count : {0, 1, 2, 14, 15, 16, 17, 300, 5112, 1'000'000}) {
      Field people = (wide(0.5, 1e9) + (count - 3)).floor().max(0);
      Field chances = wide(1e-9, 1);
      const Field sizes = wide(1e-3, 1e6);
      people.head(4) << 0, count, count, count + 1;
      chances.head(4) << 0.5, 1, 0, 1;
      chances.segment(40, 40) = 0.25;
      Weights binomial{n, simd};
      Weights poisson{n, simd};
      Weights overdispersed{n, simd};
      binomial.observe_binomial(count, people, chances);
      poisson.observe_poisson(count, people * chances);
      overdispersed.observe_negative_binomial(count, people * chances, sizes);
      Index wrong = 0;
      for (Index i = 0; i < n; ++i) {
        const double mean = people[i] * chances[i];
        wrong += !logs_agree(binomial.log()[i], log_binomial(count, people[i], chances[i]),
                             count + people[i] / 1e3);
        wrong += !logs_agree(poisson.log()[i], log_poisson(count, mean), count);
        wrong += !logs_agree(overdispersed.log()[i], log_negative_binomial(count, mean, sizes[i]),
                             count + sizes[i] / 1e3);
      }
      CAPTURE(count, to_string(simd));
      CHECK(wrong == 0);
    }
  }
}

TEST_CASE("a huge negative binomial size gives the Poisson weight, and observations add") {
  Weights weights{1};
  weights.observe_negative_binomial(7, Field::Constant(1, 4.5), Field::Constant(1, 1e30));
  weights.observe_poisson(2, Field::Constant(1, 3));
  CHECK_THAT(weights.log()[0], WithinAbs(log_poisson(7, 4.5) + log_poisson(2, 3), 1e-11));
}

TEST_CASE("an argument out of range gives NaN, and a count out of range is an error") {
  Weights weights{4};
  weights.observe_binomial(1, point({3, -1, 3, 3}).array(), point({1.5, 0.5, 0.5, 0.5}).array());
  weights.observe_negative_binomial(1, point({1, 1, -1, 1}).array(), point({1, 1, 1, 0}).array());
  CHECK(weights.log().isNaN().all());
  CHECK_THROWS_WITH(weights.observe_poisson(1.5, Field::Ones(4)), mentions("whole number"));
  CHECK_THROWS_WITH(weights.observe_poisson(1, Field::Ones(5)), mentions("particles"));
}

TEST_CASE("weights far below the smallest double keep their ratios") {
  for (const Simd simd : instruction_sets()) {
    Field weights = Field::LinSpaced(37, -5700, -5000);
    weights[3] = impossible;
    Field plain = weights + 5000;
    for (double& value : plain) value = std::exp(value);
    const detail::WeightSum sum = detail::exponentiate(weights, simd);
    CHECK(sum.log_scale == -5000);
    CHECK_THAT(sum.total, WithinRel(plain.sum(), 1e-14));
    CHECK(((weights - plain).abs() <= 1e-14 * plain).all());
  }
}

TEST_CASE("systematic resampling gives each row its share, to within one copy") {
  Rng rng{2};
  detail::Resampler resampler;
  for (Index n = 1; n < 60; ++n) {
    Field weights = Field::NullaryExpr(n, [&] { return std::max(0.0, rng.uniform() - 0.4); });
    weights[n / 2] += 0.1;
    const Field shares = weights * static_cast<double>(n) / weights.sum();
    const auto copies = [&](double u) {
      resampler.choose(weights, weights.sum(), u);
      Field counts = Field::Zero(n);
      for (const std::int32_t ancestor : resampler.ancestors()) ++counts[ancestor];
      return counts;
    };
    for (const double u : {0x1p-53, rng.uniform(), 1 - 0x1p-53}) {
      const Field counts = copies(u);
      CHECK(((counts - shares).abs() < 1 + 1e-9 && (weights > 0 || counts == 0)).all());
    }
    Field mean = Field::Zero(n);
    for (int i = 0; i < 200; ++i) mean += copies((i + 0.5) / 200) / 200;
    CHECK((mean - shares).abs().maxCoeff() < 0.0051);
  }
}

}  // namespace daavm::test
