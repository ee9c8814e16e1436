#include "examples.hpp"

using namespace daavm;
using namespace daavm::test;

namespace {

Network pupils() {
  Network network(6, {{0, 1}, {1, 2}, {0, 2}, {2, 3}, {3, 4}});
  network.set_attribute("Grade", std::vector<double>{10, 9, 9, 12, 7, 10});
  network.set_attribute("Club",
                        std::vector<std::string>{"chess", "Drama", "art", "art", "Chess", "chess"});
  network.set_attribute("Bus", std::vector<bool>{true, false, true, true, false, false});
  network.set_attribute("Age", std::vector<double>{15, 14, std::nan(""), 17, 12, 15});
  return network;
}

Ergm pupil_model(const std::string& formula) {
  return {pupils(), formula, {.simulation_only = true}};
}

std::string names_in(const std::string& formula) {
  return detail::join(pupil_model(formula).parameter_names(), " ");
}

}  // namespace

TEST_CASE("arguments are matched as R matches them") {
  for (const std::string formula :
       {"gwesp(0.25, fixed=TRUE)", "gwesp(0.25, T)", "gwesp(fixed = T, 1/4)",
        "~ gwesp(dec=.25, fix=T)",
        "net ~ (gwesp(decay=2^-2, fixed=!FALSE, cutoff=30L)) # the usual\n",
        "gwesp(2.5e-1,\n TRUE)"}) {
    CHECK(names_in(formula) == "gwesp.fixed.0.25");
  }
  CHECK(names_in("gwdegree(log(2), TRUE)") == "gwdeg.fixed.0.693147180559945");
  CHECK(names_in("kstar(c(2,3)) + degree(3:1) + esp(c(0, 2:3))") ==
        "kstar2 kstar3 degree3 degree2 degree1 esp0 esp2 esp3");
}

TEST_CASE("levels are ordered, chosen and named as in statnet") {
  const auto levels = [](const std::string& arguments) {
    std::string names = names_in("nodefactor('Grade'" + arguments + ")");
    while (names.find("nodefactor.Grade.") != std::string::npos) names.erase(names.find('n'), 17);
    return names;
  };
  CHECK(levels("") == "9 10 12");
  CHECK(levels(", levels=-(1:2)") == "10 12");
  CHECK(levels(", levels=-c(2, 4)") == "7 10");
  CHECK(levels(", levels=c(3, 1)") == "10 7");
  CHECK(levels(", levels=I(c(12, 7))") == "12 7");
  CHECK(levels(", levels=c(T, F)") == "7 10");
  CHECK(levels(", levels=NULL") == "7 9 10 12");
  CHECK(levels(", base=2") == "7 10 12");
  CHECK(names_in(R"(nodematch("Club", diff=TRUE))") ==
        "nodematch.Club.art nodematch.Club.chess nodematch.Club.Chess nodematch.Club.Drama");
  CHECK(names_in("nodemix('Bus')") == "mix.Bus.FALSE.TRUE mix.Bus.TRUE.TRUE");
  CHECK(names_in("nodefactor('Club', levels='Drama')") == "nodefactor.Club.Drama");
}

TEST_CASE("an attribute may be computed, or pasted from several") {
  const Ergm model =
      pupil_model("nodecov(~Grade / 2) + nodefactor(~Grade >= 10) + nodematch(c('Grade', 'Bus'))");
  CHECK(detail::join(model.parameter_names(), " ") ==
        "nodecov.Grade/2 nodefactor.Grade>=10.TRUE nodematch.Grade.Bus");
  CHECK(model.statistics(model.observed()) == Eigen::Vector3d(48, 4, 0));
}

TEST_CASE("an attribute may use sets, logic, means and choices, and a level may go by its size") {
  const Ergm model = pupil_model(
      "nodecov(~Club %in% c('art', 'Drama') & !Bus | Grade == 7) + nodecov(~Grade - mean(Grade)) + "
      "nodecov(~scale(Grade)) + nodecov(~ifelse(Bus, Grade, 0))");
  CHECK(model.statistics(model.observed())
            .isApprox(Eigen::Vector4d(3, 1, 1 / std::sqrt(2.7), 71), 1e-12));
  CHECK(names_in("nodefactor('Grade', levels=-LARGEST)") ==
        "nodefactor.Grade.7 nodefactor.Grade.10 nodefactor.Grade.12");
  CHECK(names_in("nodefactor('Grade', levels=SMALLEST(2))") ==
        "nodefactor.Grade.7 nodefactor.Grade.12");
}

TEST_CASE("a bad formula gets an error that says what to do") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"edges + triangel", "did you mean 'triangle'?"},
      {"nodematch('Grdae')", "did you mean 'Grade'?"},
      {"nodematch('Grade', dif=T, levles=1)", "did you mean 'levels'?"},
      {"nodefactor('Club', levels='Dram')", "did you mean 'Drama'?"},
      {"gwesp(0.25, fixed=FALSE)", "fixed=FALSE"},
      {"gwdegree(0.25)", "fixed=TRUE"},
      {"gwesp(fixed=TRUE)", "'decay' is missing"},
      {"gwesp(-1, TRUE)", "negative"},
      {"nodecov('Age')", "node '2' has no value (NA) for 'Age'"},
      {"nodecov('Club')", "node '0' has 'chess'"},
      {"nodematch(Grade)", "goes in quotes"},
      {"nodefactor('Grade', levels=9)", "I(9)"},
      {"nodefactor('Grade', levels=-1:2)", "cannot be mixed"},
      {"nodefactor('Grade', levels=-(1:4))", "remove the term"},
      {"mutual", "option `directed`"},
      {"kstar(1.5)", "whole numbers"},
      {"edges(1)", "too many arguments"},
      {"edgecov('distance')", "option `edgecov`"},
      {"edges - triangle", "only be added"},
      {"nodecov('Grade'):triangle", "dyad-independent"},
      {"degcor", "statnet's that daavm lacks"},
      {"b1star(2)", "option `bipartite`"},
      {"F(~edges, ~triangle)", "one dyad-independent"},
      {"diff('Grade')", "use absdiff"},
      {"offset(gwesp(0.5))", "fixed=TRUE"},
      {"edges +", "at its end"},
      {"edges triangle", "character 7"},
      {"nodematch('Grade)", "never closed"},
      {"nodematch(\u201cGrade\u201d)", "straight quotes"},
      {" ", "empty"},
      {"degree(1:1e9)", "at most"},
      {"degree(1:1500) + esp(1:1500)", "at most 2000 statistics"},
      {std::string(100, '(') + "edges" + std::string(100, ')'), "64 deep"},
      {std::string(30'000, ' ') + "edges", "20000 characters"},
  };
  for (const auto& [formula, words] : cases) {
    INFO(formula.substr(0, 60));
    CHECK_THROWS_AS(pupil_model(formula), InputError);
    CHECK_THROWS_WITH(pupil_model(formula), mentions(words));
  }
}

TEST_CASE("a damaged formula is a model or an input error") {
  Rng rng;
  const std::vector<std::string> pieces{"(", ")",  ",", "+", "-",  "'",    "=",   ":",   "~",
                                        "0", "c(", "T", "^", "/0", "NULL", "c()", "1e9", "#"};
  int models = 0;
  for (const bool directed : {false, true}) {
    const Network network = with_attributes(random_graph(8, directed, 0.3, rng), rng);
    const std::vector<std::string> terms = every_term(directed);
    for (int trial = 0; trial < 4000; ++trial) {
      std::string text = terms[rng() % terms.size()];
      for (auto edits = rng() % 3; edits > 0; --edits) {
        text.replace(rng() % text.size(), rng() % 4, pieces[rng() % pieces.size()]);
      }
      INFO(text);
      try {
        const CurvedErgm model(network, text, {.simulation_only = true});
        const Vector ones = Vector::Ones(std::ssize(model.parameter_names()));
        REQUIRE(model.score(model.observed(), ones).allFinite());
        ++models;
      } catch (const InputError& error) {
        REQUIRE(std::string(error.what()).size() > 10);
      }
    }
  }
  CHECK(models > 2000);
}
