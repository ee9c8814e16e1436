#include <random>

#include "daavm/diagnostics/summary.hpp"
#include "support/catch.hpp"

namespace daavm::test {
namespace {

struct SeriesShape {
  Index length;
  Index chains;
  double correlation;
  double chain_offset;
  double repeat_share;
};

// An autoregression on the minimal standard generator, which is easy to repeat in R.
Matrix series(const SeriesShape& shape) {
  std::minstd_rand generator{1};
  const auto uniform = [&] { return static_cast<double>(generator()) / 2147483647; };
  Matrix draws(shape.length, shape.chains);
  for (Index chain = 0; chain < shape.chains; ++chain) {
    double x = 0;
    for (Index i = 0; i < shape.length; ++i) {
      const double noise = uniform();
      if (uniform() >= shape.repeat_share) x = shape.correlation * x + noise - 0.5;
      draws(i, chain) = x + shape.chain_offset * static_cast<double>(chain);
    }
  }
  return draws;
}

TEST_CASE("summaries equal those of R's posterior 1.4.0 and coda") {
  const std::vector<std::pair<SeriesShape, ParameterSummary>> cases{
      {{1001, 4, 0.9, 0, 0.3},
       {"", -0.02283802252, 0.6191274453, -1.226405889, 1.236967528, 0.04745670836, 170.0849937,
        283.4947787, 1.015766566}},
      {{200, 1, -0.6, 0, 0},
       {"", -0.004790448287, 0.3472880209, -0.6779035309, 0.6419150468, 0.01618876301, 460.2059991,
        125.182498, 0.9958204095}},
      {{4000, 2, 0.999, 3, 0.5},
       {"", -4.956144335, 3.428164197, -10.30488902, 2.823078206, 1.514625804, 4.934334133,
        22.33718052, 1.327570109}},
      {{15, 3, 0.2, 0, 0},
       {"", 0.01285141886, 0.2821536575, -0.4883033323, 0.4757590968, 0.04319698423, 42.98625219,
        53.5670475, 1.025752173}},
      {{500, 4, 0.5, 0.2, 0.8},
       {"", 0.2718080508, 0.3859178265, -0.4843532477, 1.007826195, 0.1039326834, 14.00639698,
        30.10201098, 1.235764376}},
  };
  for (const auto& [shape, expected] : cases) {
    const ParameterSummary actual = summarize("x", series(shape));
    for (const auto field :
         {&ParameterSummary::mean, &ParameterSummary::sd, &ParameterSummary::hpd_low,
          &ParameterSummary::hpd_high, &ParameterSummary::mcse, &ParameterSummary::ess_bulk,
          &ParameterSummary::ess_tail, &ParameterSummary::rhat}) {
      CHECK_THAT(actual.*field, WithinRel(expected.*field, 1e-8));
    }
  }
}

TEST_CASE("rank diagnostics ignore a monotone transformation") {
  const Matrix draws = series({300, 3, 0.7, 0.1, 0.4});
  const Matrix stretched = (3 * draws).array().exp();
  CHECK(ess_bulk(draws) == ess_bulk(stretched));
  CHECK(ess_tail(draws) == ess_tail(stretched));
}

TEST_CASE("a chain that never moved has no R-hat and no ESS") {
  Matrix draws = series({100, 2, 0.5, 0, 0});
  draws.col(1).setConstant(0.25);
  const ParameterSummary row = summarize("x", draws);
  CHECK(std::isfinite(row.mean));
  for (const double value : {row.rhat, row.ess_bulk, row.ess_tail, row.mcse})
    CHECK(std::isnan(value));
}

TEST_CASE("Eff is the share of rejections that needed no simulation") {
  const StageCounts counts{
      .outside_support = 10, .screened_out = 50, .rejected = 20, .accepted = 7};
  CHECK(counts.eff() == 0.75);
  CHECK(counts.proposals() == 87);
  CHECK(std::isnan(StageCounts{}.eff()));
}

}  // namespace
}  // namespace daavm::test
