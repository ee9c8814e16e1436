

#include "daavm/sampler/checkpoint.hpp"

#include "daavm/fit.hpp"
#include "support/catch.hpp"
#include "support/program.hpp"
#include "support/toy_models.hpp"

namespace daavm::test {
namespace {

const NormalMeans saved_model{Vector{{1.0, 2.0}}, 0.5};

RunOptions saving(RunOptions options, const std::string& folder, bool resume) {
  options.checkpoint = {.folder = folder, .resume = resume};
  return options;
}

TEST_CASE("a run that is stopped again and again ends with the draws of an unbroken one") {
  const RunOptions options{.ess = 600,
                           .algorithm = GENERATE(Algorithm::exchange, Algorithm::moller)};
  const Prior prior = normal_prior(2, 10);
  const Scratch scratch;
  RunOptions broken = saving(options, scratch.path("run"), true);
  broken.on_progress = [](const Progress& progress) {
    if (progress.phase != Phase::setup) throw Interrupted{};
  };
  int stops = 0;
  std::optional<Fit> resumed;
  while (!resumed) {
    try {
      resumed = fit(saved_model, prior, broken);
    } catch (const Interrupted&) {
      broken.threads = 1 + ++stops % 3;
    }
  }
  const Fit unbroken = fit(saved_model, prior, options);
  CHECK(stops >= 3);
  CHECK(resumed->draws() == unbroken.draws());
  CHECK(resumed->simulations == unbroken.simulations);
}

TEST_CASE("resuming with a larger length or ESS extends a finished run") {
  const Prior prior = normal_prior(2, 10);
  const NoisyMeans latent{saved_model.data};
  const Scratch scratch;
  const std::string folder = scratch.path("run").string();
  fit(latent, prior, saving({.draws = 150}, folder, false));
  for (const RunOptions& longer :
       {RunOptions{.draws = 400}, RunOptions{.ess = 900}, RunOptions{.draws = 50}}) {
    CHECK(fit(latent, prior, saving(longer, folder, true)).draws() ==
          fit(latent, prior, longer).draws());
  }
}

TEST_CASE("a larger ESS target never ends a run sooner") {
  const DelayedAcceptanceAVM sampler{saved_model, normal_prior(2, 10)};
  const Plan plan = make_plan(sampler.model(), sampler.prior());
  Index draws = 0;
  for (int ess = 400; ess < 1500; ess += 70) {
    const Index next = sampler.run({.ess = 1.0 * ess, .threads = 1}, plan).draws().rows();
    CHECK(next >= draws);
    draws = next;
  }
}

TEST_CASE("a folder is refused by name to any other run") {
  const Prior prior = normal_prior(2, 10);
  const Scratch scratch;
  const std::string folder = scratch.path("run").string();
  const RunOptions again = saving({.draws = 20}, folder, true);
  fit(saved_model, prior, again);

  CHECK_THROWS_WITH(fit(saved_model, prior, saving({.draws = 20}, folder, false)),
                    mentions("earlier run"));
  CHECK_THROWS_WITH(fit(NormalMeans{Vector{{1.0, 2.5}}}, prior, again), mentions("other data"));
  CHECK_THROWS_WITH(fit(NormalMeans{Vector::Ones(1)}, normal_prior(1, 10), again),
                    mentions("another model"));
  CHECK_THROWS_WITH(fit(saved_model, normal_prior(2, 9), again), mentions("another prior"));
  CHECK_THROWS_WITH(fit(saved_model, prior, again, {.method = Method::avm}),
                    mentions("another method"));
  CHECK_THROWS_WITH(fit(saved_model, prior, saving({.seed = 2}, folder, true)),
                    mentions("another seed"));
  CHECK_THROWS_WITH(fit(saved_model, prior, saving({.chains = 2}, folder, true)),
                    mentions("chains 1 to 4"));
  {
    const FolderLock other_run{folder};
    CHECK_THROWS_WITH(fit(saved_model, prior, again), mentions("another run is writing"));
  }
  std::filesystem::resize_file(folder + "/checkpoint.bin", 500);
  CHECK_THROWS_WITH(fit(saved_model, prior, again),
                    mentions("checkpoint.bin") && mentions("damaged"));
  CHECK(fit(saved_model, prior, {.draws = 20, .checkpoint = {.folder = folder, .overwrite = true}})
            .draws()
            .rows() == 80);
}

TEST_CASE("any damage to a checkpoint's bytes is noticed") {
  const Scratch scratch;
  fit(saved_model, normal_prior(2, 10), saving({.draws = 20}, scratch.path("run"), false));
  const std::string bytes = scratch.read("run/checkpoint.bin");
  CHECK(detail::encode(detail::decode(bytes)) == bytes);

  Rng rng{9};
  for (int trial = 0; trial < 200; ++trial) {
    std::string damaged = bytes;
    damaged[rng() % bytes.size()] ^= static_cast<char>(1U << (rng() % 8));
    CHECK_THROWS_AS(detail::decode(damaged), InputError);
    CHECK_THROWS_AS(detail::decode(bytes.substr(0, rng() % bytes.size())), InputError);
  }
}

}  // namespace
}  // namespace daavm::test
