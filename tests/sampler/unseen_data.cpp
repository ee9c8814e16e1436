#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <csignal>

#include "daavm/fit.hpp"
#include "support/posterior_checks.hpp"
#include "support/program.hpp"
#include "support/toy_models.hpp"

namespace daavm::test {
namespace {

const BlurredMeans blurred{Vector{{0.0, 0.0, 1.0, -2.0}}, Vector{{0.5, 2.0}}};

/// The same model with Data of its own, which the library cannot store unaided.
struct Boxed {
  struct Data {
    Vector values;
  };
  Data data{blurred.data};

  const Data& observed() const { return data; }
  static std::vector<std::string> parameter_names() { return blurred.parameter_names(); }
  static double log_h(const Data& y, const Vector& theta) { return blurred.log_h(y.values, theta); }
  static void advance(Data& y, const Vector& theta, int cycles, Rng& rng) {
    blurred.advance(y.values, theta, cycles, rng);
  }
  static void advance_unseen(Data& y, const Vector& theta, int cycles, Rng& rng) {
    blurred.advance_unseen(y.values, theta, cycles, rng);
  }
};

struct StoredBoxed : Boxed {
  static std::vector<double> unseen_values(const Data& y) { return {y.values[0], y.values[1]}; }
  static void restore_unseen(Data& y, const std::vector<double>& values) {
    y.values.head(2) << values.at(0), values.at(1);
  }
};

static_assert(AugmentedModel<BlurredMeans> && !AugmentedModel<NormalMeans>);
static_assert(StoresUnseen<StoredBoxed> && !StoresUnseen<Boxed>);

TEST_CASE("a model with unseen data has its closed-form posterior") {
  const Method method = GENERATE(Method::avm, Method::gaussian);
  const Fit result = fit(blurred, normal_prior(2, 3), {.ess = 8000}, {.method = method});
  for (const Index i : {0, 1}) {
    const Normal truth = blurred.posterior(i, 3);
    check_moments(result, i, truth.mean, truth.sd);
  }
  CHECK(warning_text(result, "iteration_cap").empty());
}

TEST_CASE("the plan of a model with unseen data is of the marginal posterior") {
  const Gaussian planned = make_plan(blurred, normal_prior(2, 3)).approximation;
  for (const Index i : {0, 1}) {
    const Normal truth = blurred.posterior(i, 3);
    CHECK_THAT(planned.mean()[i], WithinAbs(truth.mean, 0.5 * truth.sd));
    CHECK_THAT(std::sqrt(planned.covariance()(i, i)), WithinRel(truth.sd, 0.3));
  }
}

/// Fits in a child process, which is killed a few simulations after its first save of chains.
void fit_until_killed(RunOptions options) {
  const pid_t child = fork();
  if (child == 0) {
    std::atomic<int> left = 0;
    BlurredMeans doomed = blurred;
    doomed.on_advance = [&] {
      if (left > 0 && --left == 0) raise(SIGKILL);
    };
    options.checkpoint.on_save = [&](const Fit&) { left = 50; };
    fit(doomed, normal_prior(2, 3), options);
    _exit(0);
  }
  int status = 0;
  REQUIRE(waitpid(child, &status, 0) == child);
  REQUIRE((WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL));
}

TEST_CASE("a run with unseen data resumes byte for byte after a kill") {
  const Scratch scratch;
  const RunOptions options{.ess = 3000, .threads = 1};
  RunOptions saving = options;
  saving.checkpoint = {.folder = scratch.path("run"), .resume = true, .seconds = 0};
  fit_until_killed(saving);
  const Fit resumed = fit(blurred, normal_prior(2, 3), saving);
  const Fit unbroken = fit(blurred, normal_prior(2, 3), options);
  CHECK(resumed.draws() == unbroken.draws());
  CHECK(resumed.simulations == unbroken.simulations);
}

TEST_CASE("unseen data of the model's own type are saved through two members") {
  const Scratch scratch;
  const Prior prior = normal_prior(2, 3);
  const CheckpointOptions folder{.folder = scratch.path("run"), .resume = true};
  CHECK_THROWS_WITH(fit(Boxed{}, prior, {.draws = 50, .checkpoint = folder}),
                    mentions("unseen_values"));
  fit(StoredBoxed{}, prior, {.draws = 50, .checkpoint = folder});
  CHECK(fit(StoredBoxed{}, prior, {.draws = 200, .checkpoint = folder}).draws() ==
        fit(Boxed{}, prior, {.draws = 200}).draws());
}

TEST_CASE("methods that need all the data refuse a model with unseen data") {
  const Prior prior = normal_prior(2, 3);
  CHECK_THROWS_WITH(fit(blurred, prior, {.algorithm = Algorithm::moller}), mentions("wholly seen"));
  CHECK_THROWS_WITH(fit(blurred, prior, {}, {.method = Method::gp}), mentions("wholly seen"));
  CHECK_THROWS_WITH(fit(blurred, prior, {}, {.estimator = Estimator::mcmle}),
                    mentions("wholly seen"));
}

}  // namespace
}  // namespace daavm::test
