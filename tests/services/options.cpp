#include <string>
#include <vector>

#include "daavm/services/fit_settings.hpp"
#include "daavm/services/potts.hpp"
#include "daavm/services/sir.hpp"
#include "daavm/services/wording.hpp"
#include "support/catch.hpp"

namespace daavm::test {
namespace {

using namespace detail::services;
using Names = std::vector<std::string>;

std::string as_argument(const std::string& name) { return name + " ="; }

TEST_CASE("a front end words the options that a message blames") {
  const std::string inner = "use " + detail::mention_option("time_step") + " 7, or option `skip`";
  const std::string wrapped = "in a.csv: " + inner + "; option `skip` counts lines";
  CHECK(blamed_options(wrapped) == Names{"time_step", "skip"});
  CHECK(worded(inner, as_argument) == "use time_step = 7, or skip =");
  for (const char* other :
       {"", "`skip`", "option `", "option ``", "option `a b`", "option `skip"}) {
    CHECK(worded(other, as_argument) == other);
  }
}

TEST_CASE("the table stores options by name, and an error blames the option") {
  PottsSettings potts;
  FitSettings fit;
  Options options;
  potts.declare(options, Verb::fit);
  fit.declare(options);
  options.set("colors", "4");
  options.set("boundary", "Torus");
  options.set("max_iterations", "1e4");
  options.set("surrogate_only", "TRUE");
  CHECK(potts.model.colors == 4);
  CHECK(potts.model.boundary == Boundary::torus);
  CHECK(fit.run.max_iterations == 10'000);
  CHECK(fit.method.surrogate_only);
  options.set("surrogate_only", "false");
  CHECK(!fit.method.surrogate_only);
  CHECK_THROWS_WITH(options.set("colors", "1"),
                    "option `colors`: '1' is too small; the least is 2");
  CHECK_THROWS_WITH(options.set("resume", "2"), mentions("option `resume`: '2' is neither"));
  CHECK_THROWS_WITH(options.set("colours", "4"), mentions("'colors'"));
  for (const Option& option : options.list()) {
    CHECK(!option.help.empty());
    for (const std::string& name : blamed_options(option.help)) {
      CHECK(std::ranges::count(options.list(), name, &Option::name) == 1);
    }
  }
}

TEST_CASE("a fit's settings are settled against the problem") {
  const auto problem = sir_problem({.counts = {3, 5, 4}}, {{.population = 100}});
  FitSettings settings{.priors = {"gamma=uniform(0,2)"}, .start = "rho=0.5,beta=1,gamma=0.25"};
  CHECK(settings.settle(*problem).texts().at(1) == "uniform(0,2)");
  CHECK(settings.run.start.value()[1] == 0.25);

  settings.ess = 100;
  settings.run.draws = 10;
  CHECK_THROWS_WITH(settings.settle(*problem), "give option `ess` or option `draws`, not both");
}

}  // namespace
}  // namespace daavm::test
