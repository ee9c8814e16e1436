#include <bit>
#include <cmath>
#include <functional>
#include <numbers>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/small_run.hpp"

namespace daavm::test {
namespace {

void check_evidence(const nlohmann::json& fit, double truth) {
  const double error = fit.at("log_evidence_se");
  CHECK(error < 0.2);
  CHECK_THAT(fit.at("log_evidence").get<double>(), WithinAbs(truth, 3 * error));
}

/// The equal neighbours of a 4 by 4 lattice of two colours, a bit a site.
int equal_pairs(unsigned sites) {
  return 24 - std::popcount((sites ^ (sites >> 1U)) & 0x7777U) -
         std::popcount((sites ^ (sites >> 4U)) & 0xfffU);
}

TEST_CASE("a small lattice's evidence is that of enumeration") {
  std::vector<double> colourings(25);
  for (unsigned sites = 0; sites < 1U << 16U; ++sites) ++colourings[equal_pairs(sites)];
  constexpr int steps = 400;
  double evidence = 0;
  for (int step = 0; step < steps; ++step) {
    const double theta = 2 * (step + 0.5) / steps;
    double z = 0;
    for (int pairs = 0; pairs <= 24; ++pairs) z += colourings[pairs] * std::exp(theta * pairs);
    evidence += std::exp(theta * equal_pairs(0b0011'0011'0111'0010U)) / z / steps;
  }
  const Scratch dir;
  dir.write("x.csv", "1,1,2,2\n1,1,2,2\n1,2,2,2\n1,1,2,1\n");
  for (const std::string method : {"gaussian", "pooled"}) {
    check_evidence(dir.run("daavm-potts fit x.csv --colors 2 --prior 'theta=uniform(0,2)' "
                           "--evidence --json --method " +
                           method)
                       .json(),
                   std::log(evidence));
  }
}

/// The evidence of a graph on 5 nodes under edges + triangle, with normal(0, 1) priors.
double network_evidence(int edges, int triangles, bool with_triangles) {
  std::vector<std::vector<double>> graphs(11, std::vector<double>(11));
  for (unsigned graph = 0; graph < 1U << 10U; ++graph) {
    const auto tie = [&](int i, int j) { return (graph >> (j * (j - 1) / 2 + i)) & 1U; };
    unsigned closed = 0;
    for (int k = 2; k < 5; ++k) {
      for (int j = 1; j < k; ++j) {
        for (int i = 0; i < j; ++i) closed += tie(i, j) & tie(i, k) & tie(j, k);
      }
    }
    ++graphs[std::popcount(graph)][closed];
  }
  constexpr double step = 0.1;
  double evidence = 0;
  for (double a = -6; a < 6; a += step) {
    for (double b = -6; b < 6; b += step) {
      const double closing = with_triangles ? b : 0;
      double z = 0;
      for (int e = 0; e <= 10; ++e) {
        for (int t = 0; t <= 10; ++t) z += graphs[e][t] * std::exp(a * e + closing * t);
      }
      evidence += std::exp(a * edges + closing * triangles - (a * a + b * b) / 2) / z;
    }
  }
  return std::log(evidence * step * step / (2 * std::numbers::pi));
}

TEST_CASE("two models of a small network are compared by their enumerated evidence") {
  const Scratch dir;
  dir.write("ties.csv", "from,to\n1,2\n2,3\n1,3\n3,4\n");
  dir.write("other.csv", "from,to\n1,2\n2,3\n3,4\n");
  const std::string rest = " --nodes 5 --prior 'all=normal(0,1)' --json --formula ";
  const double plain = network_evidence(4, 1, false);
  const double closed = network_evidence(4, 1, true);
  check_evidence(dir.run("daavm-ergm fit ties.csv --out plain --evidence" + rest + "edges").json(),
                 plain);
  const std::string second =
      "daavm-ergm fit ties.csv --out closed --resume" + rest + "'edges + triangle'";
  CHECK_FALSE(dir.run(second).json().contains("log_evidence"));
  dir.check_refuses("daavm-summary --compare plain closed", "closed has no evidence");
  check_evidence(dir.run(second + " --evidence").json(), closed);
  CHECK_THAT(dir.read("closed/report.html"), mentions("Log evidence"));

  const nlohmann::json row =
      dir.run("daavm-summary --compare plain closed --json").json()["runs"][1];
  CHECK_THAT(row["log_bayes_factor"].get<double>(),
             WithinAbs(closed - plain, 3 * row["log_bayes_factor_se"].get<double>()));
  CHECK_THAT(dir.run("daavm-summary --compare plain closed").out, mentions("against plain"));
  dir.run("daavm-ergm fit other.csv --out other --evidence" + rest + "edges");
  dir.check_refuses("daavm-summary --compare plain other", "different data");
}

TEST_CASE("chains of one pool that were run apart count its error once") {
  const SmallRun dir;
  const std::string fit = small_fit + "--method pooled --draws 3000 --json ";
  const nlohmann::json whole = dir.run(fit + "--chains 2 --out whole").json();
  CHECK(whole["pooling"]["passed"] == true);
  CHECK_THAT(dir.read("whole/report.html"), mentions("passed its check"));
  dir.run(fit + "--chain-id 1 --out parts/chain-1; " + fit + "--chain-id 2 --out parts/chain-2");
  CHECK(dir.run("daavm-summary parts --json").json()["parameters"] == whole["parameters"]);
}

}  // namespace
}  // namespace daavm::test
