#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "daavm/estimators/latent_mode.hpp"
#include "daavm/estimators/mode_search.hpp"
#include "daavm/estimators/search_watch.hpp"
#include "daavm/sampler/surrogate_walkers.hpp"
#include "daavm/setup/latent.hpp"
#include "support/catch.hpp"
#include "support/scalar_family.hpp"

namespace daavm::test {
namespace {

/// Hears a set-up's early warnings, whose time comes when the test says so.
class Listener {
 public:
  Listener() : patience_(std::exchange(detail::SearchWatch::patience, detail::infinity)) {}
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  ~Listener() { detail::SearchWatch::patience = patience_; }

  static void let_time_pass() { detail::SearchWatch::patience = 0; }

  SetupOptions options() {
    return {.threads = 1, .on_progress = [this](const Progress& progress) {
              if (progress.warning)
                heard_.push_back(progress.warning->code + ": " + progress.warning->message);
            }};
  }
  [[nodiscard]] std::string only_warning() const {
    REQUIRE(heard_.size() == 1);
    return heard_[0];
  }

 private:
  double patience_;
  std::vector<std::string> heard_;
};

TEST_CASE("a slow search names a runaway or a long inner chain, once") {
  const bool runs_away = GENERATE(true, false);
  Listener listener;
  int cycles = 0;
  const ScalarFamily model{1, [&](double y, double theta, Rng& rng) {
                             if (++cycles == (runs_away ? 100 : 200'000)) Listener::let_time_pass();
                             if (runs_away && theta > 6) throw RunawayError("too large");
                             return autoregress(y, theta, runs_away ? 0 : 0.995, rng);
                           }};
  const detail::SearchSpace space{Prior{Normal{0, 10}}};
  detail::ScoreSampler scores{model, space, listener.options()};
  detail::find_mode(scores, scalar(9), scalar(0), 4096, 100);
  CHECK_THAT(listener.only_warning(),
             mentions("slow_fit") && mentions("option `prior`") &&
                 mentions(runs_away ? "grow without bound" : "slow to forget"));
}

struct Ridge {
  static double log_density(const Vector& theta) {
    return -std::pow((theta[0] + theta[1]) / 0.05, 2) / 2 - theta.squaredNorm() / 2;
  }
};

TEST_CASE("a slow set-up names the two parameters of a flat ridge") {
  Listener listener;
  const Prior prior{Normal{0, 1}, Normal{0, 1}};
  const Ridge ridge;
  const auto estimate = [](const Vector& theta, int /*particles*/, Rng& /*rng*/) {
    return Ridge::log_density(theta) + theta.squaredNorm() / 2;
  };
  const auto walkers = [&](const Vector& theta, const Tuning& tuning, Rng& rng) {
    Listener::let_time_pass();
    return detail::surrogate_walkers(ridge, prior)(theta, tuning, rng);
  };
  detail::plan_latent({estimate}, walkers, prior,
                      {.threads = 1, .on_progress = listener.options().on_progress});
  CHECK_THAT(listener.only_warning(), mentions("slow_fit") && mentions("flat ridge") &&
                                          mentions("parameter 1 and parameter 2") &&
                                          mentions("option `prior`"));
}

TEST_CASE("a search whose particles go to their cap says so") {
  Listener listener;
  const auto estimate = [](const Vector& theta, int particles, Rng& rng) {
    return -50 * theta[0] * theta[0] + 300 / std::sqrt(particles) * detail::standard_normal(rng);
  };
  detail::locate_latent({estimate, true}, Prior{Normal{0, 1}}, {}, listener.options());
  CHECK_THAT(listener.only_warning(), mentions("many_particles") && mentions("noisier"));
}

}  // namespace
}  // namespace daavm::test
