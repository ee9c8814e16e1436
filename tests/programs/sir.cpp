#include "support/catch.hpp"
#include "support/program.hpp"

namespace daavm::test {
namespace {

const std::string sir_model = " --population 5000 --infected 10";
const std::string sir_simulation =
    "daavm-sir simulate --times 25 --theta 1.1,0.4,0.3 --save cases.csv" + sir_model;

}  // namespace

TEST_CASE("daavm-sir recovers what it simulated, with R0 and bands") {
  const Scratch dir;
  CHECK_THAT(dir.run(sir_simulation).out,
             mentions("total_cases,peak_cases,peak_time,ever_infected\n"));
  const nlohmann::json fit =
      dir.run("daavm-sir fit cases.csv --json --out run --threads 1" + sir_model).json();
  const std::vector<double> truth{1.1, 0.4, 0.3};
  REQUIRE(fit["parameters"].size() == truth.size());
  for (std::size_t j = 0; j < truth.size(); ++j) {
    const nlohmann::json& row = fit["parameters"][j];
    // gamma and rho are skewed, so the distance is taken on the log scale.
    const double mean = row["mean"].get<double>();
    CHECK_THAT(std::log(mean / truth[j]), WithinAbs(0, 4.5 * row["sd"].get<double>() / mean));
  }
  const nlohmann::json& r0 = fit["derived"][0];
  CHECK(r0["name"] == "R0");
  CHECK_THAT(r0["mean"].get<double>(), WithinAbs(2.75, 4 * r0["sd"].get<double>()));
  REQUIRE(fit["bands"].size() == 25);
  CHECK(fit["bands"][10]["infected_low"] < fit["bands"][10]["infected_high"]);
  CHECK_THAT(dir.read("run/report.html"), mentions("Predicted counts"));
}

TEST_CASE("the built-in SIR gives its forecast as a model file does") {
  const Scratch dir;
  dir.run(sir_simulation);
  const std::string fit = "daavm-sir fit cases.csv --json --draws 20 --threads 1" + sir_model;
  const nlohmann::json found = dir.run(fit + " --forecast 2").json();
  REQUIRE(found.at("forecast").size() == 2);
  for (const char* key : {"name", "predicted_low", "predicted", "predicted_high"})
    CHECK(found["forecast"][1].at(key) == found["bands"].back().at(key));
}

TEST_CASE("daavm-sir keeps the particles that it was given, or chose, through a resume") {
  const Scratch dir;
  dir.run(sir_simulation);
  const std::string fit = "daavm-sir fit cases.csv --json --chains 2 --threads 1" + sir_model;
  CHECK(dir.run(fit + " --particles 100 --draws 20").json()["inner"] == 100);
  const nlohmann::json whole = dir.run(fit + " --draws 60 --out whole").json();
  dir.run(fit + " --draws 30 --out parts");
  CHECK(dir.run(fit + " --draws 60 --out parts --resume").json()["inner"] == whole["inner"]);
  CHECK(dir.read("parts/draws.csv") == dir.read("whole/draws.csv"));
}

TEST_CASE("daavm-sir gives a skipped week and an NA the same log likelihood") {
  const Scratch dir;
  dir.write("skipped.csv", "week,cases\n1,3\n2,5\n4,19\n");
  dir.write("dated.csv", "date,cases\n2024-01-01,3\n2024-01-08,5\n2024-01-15,NA\n2024-01-22,19\n");
  const std::string options = sir_model + " --reports incidence --theta 1.1,0.4,0.3 --json";
  const nlohmann::json skipped = dir.run("daavm-sir inspect skipped.csv" + options).json();
  const nlohmann::json dated = dir.run("daavm-sir inspect dated.csv" + options).json();
  CHECK(skipped["log_h"].get<double>() < 0);
  CHECK(skipped["log_h"] == dated["log_h"]);
  CHECK(dated["missing"] == 1);
  CHECK(dated["time_unit"] == "7 days");
  CHECK(dated["mple"].is_null());
}

TEST_CASE("daavm-sir names a count that no epidemic can produce") {
  const Scratch dir;
  dir.write("cases.csv", "week,cases\n1,2\n2,0\n3,200\n4,200\n");
  const Outcome outcome = dir.run(
      "daavm-sir fit cases.csv --population 1000 --threads 1 --prior 'beta=uniform(0.1,0.5)'");
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err,
             mentions("count 200 at time 3 (cases.csv, line 4)") && mentions("--noise negbin"));
}

TEST_CASE("daavm-sir refuses bad options") {
  const Scratch dir;
  dir.write("cases.csv", "week,cases\n1,3\n2,5\n");
  const auto refuses = [&](const std::string& arguments, const std::string& cause) {
    dir.check_refuses("daavm-sir " + arguments, cause);
  };
  refuses("fit cases.csv", "--population");
  refuses("fit cases.csv --population 4", "line 3");
  refuses("fit cases.csv --population 50 --particles 0", "--particles");
  refuses("fit cases.csv --population 50 --inner 2000000000", "particles");
  refuses("fit cases.csv --population 50 --susceptible 5", "susceptible");
  refuses("fit cases.csv --population 50 --algorithm moller", "latent");
  refuses("inspect cases.csv --population 50 --theta 1,1,2", "rho");
  refuses("simulate --population 50 --theta 1,1,0.5", "--times");
}

}  // namespace daavm::test
