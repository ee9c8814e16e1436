#include <cmath>
#include <string>

#include "support/program.hpp"

// Chains whose likelihood estimates are correlated.

namespace daavm::test {
namespace {

/// Each row sees its own births with noise, so the counts are independent, of a known law.
const std::string births =
    "-> X : rate\n"
    "y ~ binomial(flow(-> X), 0.5)\n"
    "rate ~ gamma(2, 1)\n";
constexpr int birth_rows = 120;

struct Births : Scratch {
  double total = 0;

  Births() {
    write("m", births);
    std::string table = "y\n";
    for (int row = 0; row < birth_rows; ++row) {
      const int count = row * row % 7;
      table += std::to_string(count) + "\n";
      total += count;
    }
    write("y.csv", table);
  }

  [[nodiscard]] nlohmann::json fit(const std::string& options) const {
    return run("daavm-sir fit y.csv --model m --quiet --json " + options).json();
  }
};

TEST_CASE("correlated estimates give the exact posterior, however noisy each is") {
  const Births dir;
  const nlohmann::json found = dir.fit("--particles 16 --ess 1500 --threads 1");
  // The counts are Poisson with half the rate.
  const double shape = 2 + dir.total;
  const double rate = 1 + birth_rows / 2.0;
  const nlohmann::json& row = found.at("parameters").at(0);
  CHECK_THAT(row.at("mean").get<double>(),
             WithinAbs(shape / rate, 4 * row.at("mcse").get<double>()));
  CHECK_THAT(row.at("sd").get<double>(), WithinRel(std::sqrt(shape) / rate, 4 / std::sqrt(1500)));
}

TEST_CASE("the evidence takes more particles than were given, if its own estimates need them") {
  const Births dir;
  const nlohmann::json found = dir.fit("--particles 8 --draws 300 --evidence");
  CHECK(found.at("inner") == 8);
  CHECK(found.at("inner_chain").at("advised") > 32);
  double exact = std::lgamma(2 + dir.total) - (2 + dir.total) * std::log(1 + birth_rows / 2.0) -
                 dir.total * std::log(2);
  for (int row = 0; row < birth_rows; ++row) exact -= std::lgamma(row * row % 7 + 1);
  CHECK_THAT(found.at("log_evidence").get<double>(),
             WithinAbs(exact, 4 * found.at("log_evidence_se").get<double>()));
}

TEST_CASE("a chain with correlated estimates needs fewer particles, and resumes exactly") {
  const Births dir;
  dir.write("m", "-> X : rate\ny ~ normal(flow(-> X), 0.3)\nrate ~ gamma(2, 1)\n");
  const nlohmann::json whole = dir.fit("--draws 60 --out whole");
  CHECK(whole.at("inner") < whole.at("inner_chain").at("advised"));
  REQUIRE(dir.fit("--draws 25 --out run").at("draws") == 25);
  REQUIRE(dir.fit("--draws 60 --out run --resume --threads 1").at("draws") == 60);
  CHECK(dir.read("run/draws.csv") == dir.read("whole/draws.csv"));
}

}  // namespace
}  // namespace daavm::test
