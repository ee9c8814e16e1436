#include <cmath>
#include <memory>
#include <sstream>
#include <string>
#include <vector>

#include "daavm/services/archive.hpp"
#include "daavm/services/ergm.hpp"
#include "daavm/services/fit_settings.hpp"
#include "daavm/services/points.hpp"
#include "daavm/services/potts.hpp"
#include "daavm/services/sir.hpp"
#include "daavm/services/stored_problem.hpp"
#include "support/catch.hpp"

// No test here touches a file.

namespace daavm::test {
namespace {

using namespace detail::services;

/// Of the 10 pairs of neighbours that the hole leaves, 5 agree. Each `other` has other data.
std::unique_ptr<Problem> small_potts(bool other = false) {
  const Lattice lattice{3, 3, {other ? 2 : 0, 0, 1, 1, 0, 1, Lattice::hole, 0, 0}};
  return potts_problem({lattice, {"oak", "ash"}}, {{.colors = 3}});
}

std::unique_ptr<Problem> small_ergm(bool other = false, Verb verb = Verb::fit) {
  Network network{6, {{0, 1}, {1, 0}, {1, 2}, {3, 4}, {4, 5}, {5, other ? 1 : 0}}, true};
  network.set_attribute("Side", std::vector<std::string>{"a", "a", "a", "b", "b", "b"});
  network.set_attribute("age", std::vector<double>{1, 2, 3, 5, 8, 13});
  network.set_attribute("illness", std::vector<std::string>(6, "confidential"));
  network.set_dyad_attribute("road", {{0, 1, 2.5}, {1, 0, 1}, {2, 3, 4}});
  return ergm_problem(
      network,
      {.formula = "edges + nodematch('side') + edgecov('road') + offset(absdiff('age'))",
       .model = {.offset_coefficients = {-0.125}},
       .gof_networks = 20},
      verb);
}

std::unique_ptr<Problem> small_points(bool other = false) {
  const PointPattern points{{1, 1}, {1.5, 1}, {4, 2}, {2, 4}, {3, other ? 3.5 : 3}};
  return points_problem({points, Window::disc({2.1, 2.3}, 3.3)},
                        {.model = PointModel::strauss, .radius = 1});
}

std::unique_ptr<Problem> small_sir(bool other = false) {
  return sir_problem(
      {.counts = {3, std::nullopt, 9, other ? 13 : 14, 8}},
      {.model = {.population = 200, .infected = 4, .substeps = 2, .noise = SirNoise::poisson},
       .particles = 100});
}

std::unique_ptr<Problem> small_problem(const std::string& family, bool other = false) {
  if (family == "potts") return small_potts(other);
  if (family == "ergm") return small_ergm(other);
  return family == "points" ? small_points(other) : small_sir(other);
}

TEST_CASE("a problem inspects data that are in memory") {
  Rng rng;
  const Inspection lattice = small_potts()->inspect(Numbers{0.5}, rng);
  CHECK(lattice.statistics == Numbers{5});
  CHECK(lattice.log_h == 2.5);
  const Inspection network = small_ergm()->inspect({}, rng);
  CHECK(network.statistics == Numbers{6, 5, 3.5});
  CHECK(network.statistic_names == small_ergm()->parameter_names());
  CHECK_THAT(small_points()->inspect(Numbers{2, 0.5}, rng).log_h.value(),
             WithinRel(4 * std::log(2.0), 1e-12));
  CHECK(small_sir()->inspect({}, rng).statistics == Numbers{34, 14, 4});
}

TEST_CASE("a problem simulates, and its last draw can be had") {
  const auto problem = small_potts();
  const Simulation simulation = problem->simulate({0}, 1);
  Rng rng;
  constexpr int draws = 2000;
  double sum = 0;
  for (int draw = 0; draw < draws; ++draw) sum += simulation.next(rng).at(0);
  // At theta = 0 each of the 10 pairs agrees with chance 1/3, and pairs are uncorrelated.
  CHECK_THAT(sum / draws, WithinAbs(10.0 / 3, 4 * std::sqrt(10.0 * 2 / 9 / draws)));
  std::ostringstream text;
  simulation.save(text);
  CHECK_THAT(text.str(), mentions("\nNA,"));
}

TEST_CASE("a problem refuses what it cannot do, and blames the option") {
  Rng rng;
  CHECK_THROWS_WITH(small_sir()->inspect(Numbers{1}, rng), mentions("option `theta` needs"));
  CHECK_THROWS_WITH(small_points()->simulate({}, {}), mentions("option `theta` needs"));
  const auto only_simulates = small_ergm(false, Verb::simulate);
  CHECK_THROWS_WITH(only_simulates->fit(only_simulates->default_prior(), {}, {}),
                    mentions("only to simulate"));
  const PointsData data{{{0.5, 0.5}}, Window::rectangle(0, 1, 0, 1)};
  CHECK_THROWS_WITH(points_problem(data, {}), "option `model` is required");
  CHECK_THROWS_WITH(points_problem(data, {.model = PointModel::geyer, .radius = 1}),
                    "option `model` geyer needs option `saturation`");
  CHECK_THROWS_WITH(ergm_problem(Network{3, {}}, {"mutual"}), mentions("option `directed`"));
  CHECK_THROWS_AS(sir_problem({}, {{.population = 10}}), InputError);
}

TEST_CASE("a stored problem fits and checks as the one that was stored") {
  const std::string family = GENERATE("potts", "ergm", "points", "sir");
  INFO(family);
  const auto problem = small_problem(family);
  const std::string bytes = encode_problem(*problem);
  const auto restored = decode_problem(bytes);
  CHECK(encode_problem(*restored) == bytes);

  const RunOptions run{.draws = 40, .warmup = 40, .chains = 2, .threads = 1};
  const Fit fit = problem->fit(problem->default_prior(), run, {});
  CHECK(restored->fit(restored->default_prior(), run, {}).draws() == fit.draws());
  CHECK(restored->matches(fit.identity));
  CHECK(!small_problem(family, true)->matches(fit.identity));
  RunIdentity another_model = fit.identity;
  ++another_model.model;
  CHECK(!restored->matches(another_model));

  const ModelCheck own = problem->check(fit, {}, true);
  const ModelCheck again = restored->check(fit, {}, true);
  CHECK(own.data.size() == 1);
  CHECK(own.tables.size() == again.tables.size());
  CHECK(own.checks.at(0).series.at(0).y_high == again.checks.at(0).series.at(0).y_high);
  CHECK(problem->check(fit, {}, false).checks.empty());
  if (family == "sir") {
    const Matrix& last = fit.chains[1].draws;
    CHECK(own.derived.at(0).chains.at(1).at(7) == last(7, 0) / last(7, 1));
  }
}

TEST_CASE("a stored network has only the attributes that its formula names") {
  CHECK_THAT(encode_problem(*small_ergm()), !mentions("confidential"));
}

TEST_CASE("a stored problem that is damaged is refused") {
  const std::string bytes = encode_problem(*small_ergm());
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    std::string changed = bytes;
    changed[at] ^= 1;
    REQUIRE_THROWS_AS(decode_problem(changed), InputError);
    REQUIRE_THROWS_AS(decode_problem(bytes.substr(0, at)), InputError);
  }
  Archive archive;
  archive.put<std::string>("family", "potts");
  CHECK_THROWS_WITH(decode_problem(archive.encode()), mentions("parts differ"));
  archive.put("colors", 1e300);
  CHECK_THROWS_WITH(decode_problem(archive.encode()), mentions("out of range"));
  archive.put<std::string>("family", "trees");
  CHECK_THROWS_WITH(decode_problem(archive.encode()), mentions("newer daavm"));
}

TEST_CASE("a field that an archive lacks keeps its default") {
  Archive archive = Archive::decode(Archive{}.encode());
  int substeps = 3;
  std::optional<double> cap = 1.5;
  archive.field("substeps", substeps);
  archive.field("cap", cap);
  CHECK(substeps == 3);
  CHECK(cap == 1.5);
}

}  // namespace
}  // namespace daavm::test
