#include <atomic>
#include <sstream>

#include "daavm/core/files.hpp"
#include "daavm/pooled/exponential_sum.hpp"
#include "daavm/sampler/checkpoint.hpp"
#include "support/program.hpp"
#include "toys.hpp"

namespace daavm::test {
namespace {

const LogMeans three_counts{Vector{{2.0, 7.0, 40.0}}};
const LogMeans many_counts{Vector::LinSpaced(12, 4, 48)};

Fit pooled_fit(const LogMeans& model, const RunOptions& options) {
  return fit(model, normal_prior(model.counts.size(), 3), options, by_pooling);
}

TEST_CASE("the sum of exponentials agrees with its plain twin") {
  const Simd simd = GENERATE(Simd::portable, best_simd());
  Rng rng{3};
  for (const Index terms : {1, 31, 32, 33, 1000}) {
    const auto normal = [&] { return 4 * detail::standard_normal(rng); };
    const Matrix columns = Matrix::NullaryExpr(3, terms, normal);
    const Vector v = Vector::NullaryExpr(3, normal);
    detail::ExponentialSum sum{columns, simd};
    double total = 0, squares = 0;
    for (Index i = 0; i < terms; ++i) {
      const double offset = normal();
      sum.set_offset(i, offset);
      total += std::exp(offset + columns.col(i).dot(v));
      squares += std::exp(2 * (offset + columns.col(i).dot(v)));
    }
    CHECK_THAT(sum(v.data()).log_sum, WithinAbs(std::log(total), 1e-4));
    CHECK_THAT(sum(v.data()).concentration, WithinRel(squares / (total * total), 1e-4));
  }
}

TEST_CASE("pooling gives a skewed posterior, by either way") {
  const bool is_many = GENERATE(false, true);
  const LogMeans& model = is_many ? many_counts : three_counts;
  const Summary summary = summarize(pooled_fit(model, {.ess = 3000}));
  REQUIRE(summary.method == "pooled");
  CHECK(summary.pooling->way == (is_many ? "langevin" : "reweighting"));
  CHECK(summary.pooling->passed);
  for (Index i = 0; const ParameterSummary& row : summary.parameters) {
    const Quadrature truth = log_mean_posterior(model.counts[i++]);
    check_row(row, truth.mean, truth.sd, is_many ? 0.05 : 0);
    CHECK(std::min(row.ess_bulk, row.ess_tail) >= 3000);
  }
  std::ostringstream text;
  text << summary;
  CHECK_THAT(text.str(), mentions("Method pooled") && mentions("passed its check"));
}

TEST_CASE("pooling needs no sufficient statistics, and takes bounded priors") {
  const Summary bounded =
      summarize(fit(NormalMeans{Vector{{0.0, 1.0}}, 0.5}, Prior{Uniform{0, 20}, Normal{0, 2}},
                    {.ess = 2000}, by_pooling));
  REQUIRE(bounded.method == "pooled");
  CHECK(bounded.pooling->way == "reweighting");
  check_row(bounded.parameters[0], std::sqrt(2 / std::numbers::pi),
            std::sqrt(1 - 2 / std::numbers::pi));
  check_row(bounded.parameters[1], 0.8, std::sqrt(0.8));
}

/// Its inner sampler is dear, and in a cycle redraws the data only by this chance.
struct DearBlur : BlurredMeans {
  double redrawn = 1;

  static double cycle_cost() { return 1e6; }
  void advance(Data& y, const Vector& theta, int cycles, Rng& rng) const {
    if (rng.uniform() >= std::pow(1 - redrawn, cycles)) BlurredMeans::advance(y, theta, 1, rng);
  }
};

const DearBlur partly_unseen{{Vector{{0.0, 0.0, 1.0, -2.0}}, Vector{{0.5, 1.0}}}, 0.08};
const DearBlur mostly_unseen{{Vector{{0.0, 0.0, 1.0, -2.0}}, Vector{{0.5, 4.0}}}};

TEST_CASE("unseen data are reweighted, or take Langevin steps if most are unseen") {
  const bool is_most = GENERATE(false, true);
  const DearBlur& model = is_most ? mostly_unseen : partly_unseen;
  const Prior prior = normal_prior(2, 6);
  const Scratch scratch;
  RunOptions options{.ess = 800};
  const Fit unbroken = fit(model, prior, options, by_pooling);
  REQUIRE(unbroken.method == "pooled");
  CHECK(unbroken.pooling->way == (is_most ? "langevin" : "reweighting"));
  for (Index i = 0; const ParameterSummary& row : summarize(unbroken).parameters) {
    const Normal truth = model.posterior(i++, 6);
    check_row(row, truth.mean, truth.sd);
  }

  options.checkpoint = {.folder = scratch.path("run"), .resume = true, .seconds = 0};
  options.threads = 3;
  int pauses = 0;
  options.on_progress = [&](const Progress& progress) {
    if (progress.phase == Phase::sampling && ++pauses == 2) throw Interrupted{};
  };
  CHECK_THROWS_AS(fit(model, prior, options, by_pooling), Interrupted);
  CHECK(fit(model, prior, options, by_pooling).draws() == unbroken.draws());
}

TEST_CASE("with unseen data, a pool's means scatter as its errors say") {
  constexpr int seeds = 30;
  double squares = 0;
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
    const Fit result =
        fit(partly_unseen, normal_prior(2, 6), {.draws = 600, .seed = seed}, by_pooling);
    for (Index i = 0; const ParameterSummary& row : summarize(result).parameters) {
      squares += std::pow((row.mean - partly_unseen.posterior(i++, 6).mean) / row.mcse, 2);
    }
  }
  // The ratio's own standard error is 0.09.
  CHECK_THAT(std::sqrt(squares / (2 * seeds)), WithinAbs(1, 0.36));
}

/// A normal location, with a ripple in log h that no short dot product holds. It is too
/// fast and too small to move the posterior.
struct Rippled : NormalMeans {
  double log_h(const Data& y, const Vector& theta) const {
    return NormalMeans::log_h(y, theta) +
           0.06 * std::sin(200 * (y[0] - theta[0]) * (2 + std::sin(y[0])));
  }
  Vector score(const Data& y, const Vector& /*theta*/) const { return y; }
};

TEST_CASE("reweighting smooths a log h that is slightly rough") {
  const Summary summary = summarize(
      fit(Rippled{{Vector{{1.0, 2.0}}, 0.5}}, normal_prior(2, 2), {.ess = 2000}, by_pooling));
  REQUIRE(summary.method == "pooled");
  CHECK(summary.pooling->way == "reweighting");
  for (const Index i : {0, 1}) check_row(summary.parameters[i], 0.8 * (i + 1), std::sqrt(0.8));
}

TEST_CASE("over seeds, a pool's means scatter as its errors say") {
  constexpr int seeds = 30;
  double squares = 0;
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
    // So many draws leave nearly all the error to the pool.
    const Summary summary = summarize(pooled_fit(three_counts, {.draws = 3000, .seed = seed}));
    for (Index i = 0; const ParameterSummary& row : summary.parameters) {
      squares +=
          std::pow((row.mean - log_mean_posterior(three_counts.counts[i++]).mean) / row.mcse, 2);
    }
  }
  // The ratio's own standard error is 0.075.
  CHECK_THAT(std::sqrt(squares / (3 * seeds)), WithinAbs(1, 0.3));
}

TEST_CASE("more draws from one pool cannot raise its ESS") {
  const Fit result = pooled_fit(three_counts, {.draws = 20'000});
  const Summary summary = summarize(result);
  for (std::size_t i = 0; i < 3; ++i) {
    CHECK(summary.parameters[i].ess_bulk < result.pooling->ess[i]);
    CHECK(summary.parameters[i].ess_bulk < ess_bulk(result.by_chain(i)) / 4);
  }
}

TEST_CASE("a pooled run is the same on any threads, and however it is stopped or extended") {
  const LogMeans& model = GENERATE(false, true) ? many_counts : three_counts;
  const Fit unbroken = pooled_fit(model, {.ess = 1200, .threads = 1});
  const Scratch scratch;
  RunOptions options{.ess = 300,
                     .threads = 3,
                     .checkpoint = {.folder = scratch.path("run"), .resume = true, .seconds = 0}};
  pooled_fit(model, options);

  options.ess = 1200;
  int stops = 0;
  options.on_progress = [&](const Progress& progress) {
    if (progress.phase != Phase::setup && stops++ == 0) throw Interrupted{};
  };
  CHECK_THROWS_AS(pooled_fit(model, options), Interrupted);
  const Fit resumed = pooled_fit(model, options);
  CHECK(resumed.draws() == unbroken.draws());
  CHECK(resumed.simulations == unbroken.simulations);

  // A smaller target keeps the pool, and gives the first draws.
  options.ess = 300;
  const Matrix first = pooled_fit(model, options).chains[0].draws;
  CHECK(first == unbroken.chains[0].draws.topRows(first.rows()));
}

TEST_CASE("a resumed run does not simulate its pool again") {
  std::atomic<int> calls = 0;
  const LogMeans counting{three_counts.counts, 0, [&](const Vector&) { ++calls; }};
  const Scratch scratch;
  const RunOptions options{.checkpoint = {.folder = scratch.path("run"), .resume = true}};
  pooled_fit(counting, options);
  calls = 0;
  const Fit again = pooled_fit(counting, options);
  CHECK(calls == again.pooling->fresh_simulations);
}

TEST_CASE(
    "the check catches a pool that was broken on purpose, and delayed acceptance takes over") {
  // Records that are shifted move the posterior, and records that are stretched narrow it.
  const auto [shift, stretch] = GENERATE(std::pair{0.6, 1.0}, std::pair{0.0, 1.6});
  const Scratch scratch;
  const RunOptions options{.ess = 1000,
                           .checkpoint = {.folder = scratch.path("run"), .resume = true}};
  pooled_fit(three_counts, options);
  detail::Checkpoint saved = detail::decode(scratch.read("run/checkpoint.bin"));
  for (Matrix& batch : saved.plan.pool.entries) {
    auto records = batch.bottomRows(batch.rows() - 4).array();
    records = stretch * records + shift;
  }
  saved.chains.clear();
  scratch.write("run/checkpoint.bin", detail::encode(saved));

  const Fit result = pooled_fit(three_counts, options);
  CHECK(result.method == "gaussian");
  CHECK_FALSE(result.pooling->passed);
  CHECK_THAT(warning_text(result, "pool_abandoned"), mentions("fresh simulations disagree"));
  for (Index i = 0; const ParameterSummary& row : summarize(result).parameters) {
    const Quadrature truth = log_mean_posterior(three_counts.counts[i++]);
    check_row(row, truth.mean, truth.sd, 0.05);
  }
  CHECK(pooled_fit(three_counts, options).draws() == result.draws());
}

TEST_CASE("a simulation that runs away ends the pooling") {
  const LogMeans fragile{Vector::Constant(1, 20), 0, [](const Vector& theta) {
                           if (theta[0] > 3.3) throw RunawayError("too large");
                         }};
  const Fit result = pooled_fit(fragile, {});
  CHECK_THAT(warning_text(result, "pool_abandoned"), mentions("without bound"));
  CHECK_THAT(warning_text(result, "degenerate"), mentions("rejected"));
}

TEST_CASE("the default method pools only where that pays, and no option of the sampler is set") {
  const Prior prior = normal_prior(3, 3);
  const LogMeans dear{three_counts.counts, 1e6};
  CHECK(fit(dear, prior).method == "pooled");
  CHECK(fit(dear, prior, {.draws = 100}).method == "gaussian");
  CHECK(fit(dear, prior, {.inner = 8}).method == "gaussian");
  const LogMeans cheap{three_counts.counts, 50};
  CHECK(fit(cheap, prior).draws() == fit(cheap, prior, {}, {.method = Method::gaussian}).draws());

  CHECK(fit(partly_unseen, normal_prior(2, 6)).method == "pooled");
  CHECK(fit(mostly_unseen, normal_prior(2, 6)).method == "gaussian");

  const Scratch scratch;
  const CheckpointOptions folder{.folder = scratch.path("run"), .resume = true};
  fit(cheap, prior, {.checkpoint = folder}, {});
  CHECK(fit(dear, prior, {.ess = 900, .checkpoint = folder}).method == "gaussian");
  CHECK_THROWS_WITH(fit(NoisyMeans{Vector::Ones(3)}, prior, {}, by_pooling), mentions("latent"));
}

}  // namespace
}  // namespace daavm::test
