#include "release/fit_names.hpp"
// The rest come after, so that they cannot lend fit.hpp a name.
#include <filesystem>
#include <sstream>

#include "daavm/io/draws.hpp"
#include "daavm/io/report.hpp"
#include "release/coins.hpp"
#include "release/same_draws.hpp"
#include "support/program.hpp"

// The sampler of 0.1.0, called as a user calls it. One model serves all, to compile it once.

namespace released {
namespace {

using daavm::test::mentions, daavm::test::WithinAbs, daavm::test::WithinRel;

template <class S>
constexpr std::array<bool, 6> surrogate_concepts{Surrogate<S>,      DensitySurrogate<S>,
                                                 RatioSurrogate<S>, ShapingSurrogate<S>,
                                                 NamedSurrogate<S>, UsesScratch<S>};
using Met = std::array<bool, 6>;
static_assert(surrogate_concepts<NoSurrogate> == Met{true, false, false, false, false, false});
static_assert(surrogate_concepts<GaussianSurrogate> == Met{true, true, false, true, true, true});
static_assert(surrogate_concepts<GaussianProcessSurrogate> ==
              Met{true, true, false, false, true, false});
static_assert(surrogate_concepts<SubsampleSurrogate<Coins>> ==
              Met{true, false, true, false, true, true});
static_assert(AuxiliaryModel<Coins> && SubsettableModel<Coins> && PseudoLikelihoodModel<Coins>);
static_assert(!Fingerprinted<Coins> && !ExponentialFamily<Coins> && !Surrogate<Coins>);
static_assert(!Model<NoSurrogate> && Objective<Expansion (*)(const Vector&)> && !Objective<int>);

Prior wide_prior() { return {Normal{0, 10}}; }
Vector one(double value) { return Vector::Constant(1, value); }
RunOptions short_run() { return {.draws = 500, .chains = 2, .inner = 1, .threads = 1}; }

/// The posterior's mean is summed on a grid.
void check_posterior(const Fit& result) {
  const auto log_likelihood = coins().pseudo_likelihood();
  double mass = 0;
  double moment = 0;
  for (int i = -200; i <= 500; ++i) {
    const Vector theta = one(i / 100.0);
    const double density = std::exp(log_likelihood(theta) + wide_prior().log_density(theta));
    mass += density;
    moment += density * theta[0];
  }
  const ParameterSummary odds = summarize(result).parameters.at(0);
  CHECK_THAT(odds.mean, WithinAbs(moment / mass, 5 * odds.mcse));
}

TEST_CASE("0.1.0: fit takes each method") {
  const auto [method, name] =
      GENERATE(table<Method, std::string>({{Method::avm, "avm"},
                                           {Method::gaussian, "gaussian"},
                                           {Method::gp, "gp"},
                                           {Method::subsample, "subsample"}}));
  const Fit result = fit(coins(), wide_prior(), short_run(), {method, Estimator::posterior, {2}});
  CHECK(result.method == name);
  check_posterior(result);
}

TEST_CASE("0.1.0: a fit is read, summarised and written") {
  const Fit result = fit(coins(), wide_prior());
  const Matrix draws = result.by_chain(0);
  CHECK(result.draws().rows() == 4 * draws.rows());
  CHECK(result.counts().proposals() == draws.size());
  CHECK(result.iterations() == draws.size() + 4 * result.warmup);
  CHECK(result.identity.difference(result.identity).empty());

  const ParameterSummary odds = summarize("odds", draws);
  CHECK(odds.rhat == rhat(draws));
  CHECK(odds.ess_bulk == ess_bulk(draws));
  CHECK(odds.ess_tail == ess_tail(draws));
  CHECK(odds.mcse == mcse_mean(draws));
  CHECK_THAT(odds.sd / std::sqrt(ess_mean(draws)), WithinRel(odds.mcse, 1e-9));
  CHECK(odds.hpd_low == hpd_interval(draws).low);
  CHECK(hpd_interval(draws, 0.5).contains(quantile(draws, 0.5)));

  std::ostringstream text;
  text << summarize(result);
  CHECK_THAT(text.str(), mentions("odds"));
  daavm::write_draws(text, result);
  daavm::write_report(text, result);
  daavm::write_report(text, result, "Tosses");
  CHECK_THAT(text.str(), mentions(".chain,.iteration,.draw,odds\n1,1,1,") && mentions("Tosses"));
}

TEST_CASE("0.1.0: estimators find the log odds") {
  const Estimate pseudo = mple(coins()).value();
  CHECK_THAT(pseudo.theta[0], WithinAbs(std::log(3), 1e-3));
  CHECK_THAT(mple(coins(), one(2)).value().covariance(0, 0), WithinRel(1 / 7.5, 1e-2));
  const double sd = std::sqrt(pseudo.covariance(0, 0));
  CHECK_THAT(monte_carlo_mle(coins()).value().theta[0], WithinAbs(std::log(3), sd));
  CHECK(monte_carlo_mle(coins(), one(1), {2, 1}).value().simulations > 0);
  CHECK(GaussianSurrogate{pseudo}.approximation().mean() == pseudo.theta);
}

TEST_CASE("0.1.0: samplers are composed by hand, and share a plan") {
  const Coins model = coins();
  const Prior prior = wide_prior();
  const Plan plan = make_plan(model, prior, short_run());
  const DelayedAcceptanceAVM plain{model, prior};
  CHECK(plain.model().tosses == model.tosses);
  CHECK(plain.prior().texts() == prior.texts());
  check_posterior(plain.run());

  const DelayedAcceptanceAVM screened{model, GaussianSurrogate{plan.approximation, 5}, prior};
  check_posterior(screened.run(short_run(), plan));
  CHECK(screened.surrogate().log_density(one(1)) > screened.surrogate().log_density(one(3)));
  CHECK(sample_surrogate(screened, plan, short_run()).approximate);

  const SubsampleSurrogate halves{model, prior, {.subsets = 2}};
  Rng rng{1};
  CHECK(halves.divisor() == 2);
  CHECK(halves.log_ratio(one(1), one(1), rng) == 0);
  check_posterior(DelayedAcceptanceAVM{model, halves, prior}.run(short_run()));

  const Emulation built = emulate(model, prior, plan, {GpDesign::abc, 30}, {1, 1});
  CHECK(built.points.rows() == 30);
  const Emulation copy{built.surrogate, built.points, built.log_likelihoods, built.ess, 2, 3,
                       {Warning{}}};
  CHECK((copy.log_likelihoods == built.log_likelihoods && copy.ess == built.ess));
  CHECK((copy.references == 2 && copy.simulations == 3 && copy.warnings.size() == 1));
  check_posterior(DelayedAcceptanceAVM{model, built.surrogate, prior}.run(short_run(), plan));
  CHECK(emulate_at(built.points, model, prior, plan).surrogate.covers(one(1.1)));
  const GaussianProcessSurrogate own{built.points, built.log_likelihoods, prior, {},
                                     {},           prior.support()};
  CHECK(own.log_likelihood(one(1.1)) > own.log_likelihood(one(0.3)));
  CHECK(own.log_density(one(1.1)) > own.log_density(one(0.3)));
}

struct Flat {
  static double log_density(const Vector& /*theta*/) { return 0; }
};

/// Its estimate is exact: a normal likelihood about 1.
struct Latent {
  static std::vector<std::string> parameter_names() { return {"mean"}; }
  static double log_h(const Vector& theta, Rng& /*rng*/) { return -4 * std::pow(theta[0] - 1, 2); }
};
static_assert(LatentModel<Latent> && !AuxiliaryModel<Latent> && !ParticleModel<Latent>);

template <Model M, Surrogate S>
void check_steps(const DelayedAcceptanceAVM<M, S>& sampler) {
  Rng rng{1};
  const Gaussian shape{one(1), Matrix::Constant(1, 1, 0.1)};
  auto state = sampler.start(shape.centre(), {Proposal{shape}, 1}, rng);
  int moves = 0;
  for (int i = 0; i < 50; ++i) {
    const double before = state.theta()[0];
    const StepInfo info = sampler.step(state, rng);
    CHECK(info.accepted() == (state.theta()[0] != before));
    moves += info.reached_stage_two() && info.outcome == Outcome::accepted ? 1 : 0;
  }
  CHECK(moves > 0);
}

TEST_CASE("0.1.0: one step at a time") {
  check_steps(DelayedAcceptanceAVM{coins(), wide_prior()});
  check_steps(DelayedAcceptanceAVM{Latent{}, Flat{}, wide_prior()});
}

TEST_CASE("0.1.0: priors, coordinates and streams") {
  const Prior each{Normal{0, 3}, LogNormal{0, 1}, Uniform{0, 2}, Beta{2, 2}, Gamma{2, 1}};
  CHECK(each.dimension() == 5);
  CHECK(each.spread()[0] == 3);
  CHECK(each.support().contains(each.location()));
  Rng rng{3};
  for (const Marginal& marginal : each.marginals()) {
    std::visit(
        [&](const auto& law) {
          CHECK((law.valid() && law.spread() > 0 && law.support().contains(law.draw(rng))));
          CHECK((std::isfinite(law.log_density(law.location())) && law.text().ends_with(')')));
        },
        marginal);
  }
  const Prior joint{MultivariateNormal{one(0), Matrix::Identity(1, 1)}};
  CHECK_THAT(joint.log_density(one(0)) - joint.log_density(one(2)), WithinRel(2.0, 1e-12));
  const Prior own{CustomPrior{[](const Vector& theta) { return -theta[0]; }, one(1)}};
  CHECK(own.log_density(one(3)) == -3);

  const Coordinates positive = Coordinates::identity(1).with(0, {.low = 0});
  CHECK(own.restricted_to(positive).support() == Coordinates{{positive[0]}});
  CHECK((positive[0].has_low() && !positive[0].has_high() && !positive[0].is_whole_line()));
  CHECK(positive.to_free(one(1))[0] == positive[0].to_free(1));
  CHECK(positive.from_free(one(0))[0] == positive[0].from_free(0));
  CHECK(positive.slopes(one(2))[0] == positive[0].slope(2));
  CHECK(positive.log_jacobian(one(1)) == Interval{}.bend(1));

  const Gaussian logs{one(0), Matrix::Constant(1, 1, 4), positive};
  Vector white = one(0);
  Vector theta = one(0);
  logs.whiten(one(std::exp(2)), white);
  logs.unwhiten(white, theta);
  CHECK_THAT(theta[0], WithinRel(std::exp(2), 1e-12));
  CHECK(logs.log_density(theta, white) == logs.log_density(theta));
  CHECK(logs.coordinates().contains(logs.draw(rng)));
  CHECK(logs.covariance().rows() == logs.dimension());

  static_assert(std::uniform_random_bit_generator<Rng>);
  CHECK(Rng::restore(rng.state()) == rng);
  CHECK(rng.stream("a")() == rng.stream("a", 0)());
  CHECK(rng.stream("a")() != rng.stream("a", 1)());
}

static_assert(std::derived_from<Error, std::runtime_error> &&
              std::derived_from<InputError, Error> && std::derived_from<ModelError, Error> &&
              std::derived_from<RunawayError, Error>);

TEST_CASE("0.1.0: a callback stops a run, and a held folder is refused") {
  RunOptions options = short_run();
  options.on_progress = [](const Progress&) { throw Interrupted{}; };
  CHECK_THROWS_AS(fit(coins(), wide_prior(), options), Interrupted);
  const daavm::test::Scratch dir;
  const FolderLock lock{dir.path()};
  CHECK_THROWS_AS(fit(coins(), wide_prior(), {.checkpoint = {dir.path().string()}}), InputError);
}

TEST_CASE("0.1.0: the checkpoint of a user's model with no fingerprint resumes") {
  const daavm::test::Scratch dir;
  std::filesystem::copy(DAAVM_SOURCE_DIR "/tests/release/stored/format-1/own-model", dir.path());
  // With a new seed for the same folder, the refusal shows that the file is read.
  RunOptions options{
      .draws = 40, .chains = 1, .seed = 2, .checkpoint = {dir.path().string(), true}};
  CHECK_THROWS_WITH(fit(coins(), wide_prior(), options), mentions("another seed"));
  options.seed = 1;
  std::ostringstream draws;
  daavm::write_draws(draws, fit(coins(), wide_prior(), options));
  check_same_draws(draws.str(), dir.read("continued.csv"));
}

}  // namespace
}  // namespace released
