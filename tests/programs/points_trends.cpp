#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "support/program.hpp"
#include "support/shared_data.hpp"

namespace daavm::test::points_trends {
namespace {

using nlohmann::json;

const std::string field = " --window rect:0,30,0,20";
const std::string wetness =
    "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\nNODATA_value -9999\n1 2 3\n0 0 1\n";

double error_of(const json& parameter) {
  return parameter["sd"].get<double>() / std::sqrt(parameter["ess_bulk"].get<double>());
}

void check_mean(const json& parameter, double mean, double other_error) {
  INFO(parameter["name"]);
  CHECK_THAT(parameter["mean"].get<double>(),
             WithinAbs(mean, 4 * std::hypot(error_of(parameter), other_error)));
}

}  // namespace

TEST_CASE("a trend and the area interaction give the reference's statistics and posteriors") {
  SKIP_WITHOUT_SHARED_DATA();
  const Scratch dir;
  for (const json& known : reference("gibbs_points.json")) {
    std::string options = " '" + data_file(known["data"]) + "' --json";
    for (const std::string option : known["options"]) options += " '" + option + "'";
    const json read = dir.run("daavm-points inspect" + options).json();
    for (const std::string prior : known["priors"]) options += " --prior '" + prior + "'";
    const json fit = dir.run("daavm-points fit --threads 1" + options).json();
    for (std::size_t k = 0; k < known["names"].size(); ++k) {
      const json& found = fit["parameters"][k];
      const double sd = known["sd"][k];
      CHECK(found["name"] == known["names"][k]);
      // The reference's area is approximate: 3.768, where thin strips give our 3.787.
      CHECK_THAT(read["statistics"][k].get<double>(),
                 WithinAbs(known["statistics"][k].get<double>(), 0.03));
      check_mean(found, known["mean"][k], sd / std::sqrt(known["ess"].get<double>()));
      // A skewed posterior's sd has up to twice the error of its mean.
      CHECK_THAT(found["sd"].get<double>(), WithinAbs(sd, 8 * error_of(found)));
    }
  }
}

TEST_CASE("types, a raster and a border are simulated, recovered, drawn, resumed and merged") {
  const Scratch dir;
  dir.write("wet.asc", wetness);
  dir.write("radii.csv", ",oak,ash\noak,NA,0.5\nash,0.5,1\n");
  const std::string model = field +
                            " --model strauss --marks tree --radius-table radii.csv"
                            " --trend '~wet' --covariate wet=wet.asc";
  REQUIRE(
      dir.run("daavm-points simulate --types ash,oak --theta 0.1,0.05,0.5,0.3,0.5 --save p.csv" +
              model)
          .status == 0);
  const std::string fit = "daavm-points fit p.csv --edge border --json --threads 1" + model;
  const json first = dir.run(fit + " --ess 100 --out run").json();
  const std::vector<std::pair<std::string, double>> truth{{"beta.ash", 0.1},
                                                          {"beta.oak", 0.05},
                                                          {"wet", 0.5},
                                                          {"gamma.ash.ash", 0.3},
                                                          {"gamma.ash.oak", 0.5}};
  REQUIRE(first["parameters"].size() == truth.size());
  for (std::size_t k = 0; const auto& [name, value] : truth) {
    const json& found = first["parameters"][k++];
    CHECK(found["name"] == name);
    CHECK_THAT(found["mean"].get<double>(), WithinAbs(value, 4 * found["sd"].get<double>()));
  }
  for (const char* title :
       {"The fitted intensity", "Points of oak by trend", "correlation of ash"}) {
    CHECK_THAT(dir.read("run/report.html"), mentions(title));
  }
  CHECK(dir.run(fit + " --ess 120 --out run --resume").status == 0);
  CHECK_THAT(dir.run("daavm-summary run").out, mentions("Points by zone"));
  dir.write("wet.asc", wetness.substr(0, wetness.size() - 2) + "2\n");
  CHECK(dir.run(fit + " --out run --resume").status == 2);
}

TEST_CASE(
    "types go with tables of hard cores, with steps, and with an interaction that they share") {
  const Scratch dir;
  dir.write("p.csv", "x,y,tree\n1,1,oak\n1,1.2,oak\n1,2.5,ash\n29.5,1,ash\n");
  dir.write("cores.csv", ",oak,ash\noak,NA,0.5\nash,0.5,1\n");
  const auto inspect = [&](const std::string& model) {
    return dir.run("daavm-points inspect p.csv --json --marks tree --model " + model + field)
        .json();
  };
  CHECK(inspect("hard-core --hard-core-table cores.csv")["statistics"] == json{2, 2});
  CHECK(inspect("strauss-hard --radius 3,1.4,1 --hard-core 1,0.5,0")["statistics"] ==
        json{2, 2, 0, 1, 1});
  const json steps =
      inspect("strauss-hard --steps 1.4,3 --hard-core-table cores.csv --edge periodic");
  CHECK(steps["names"][5] == "gamma.ash.oak.2");
  CHECK(steps["statistics"] == json{2, 2, 0, 1, 1, 3, 1, 0});
  const json shared = inspect("geyer --radius 1.4 --saturation 1");
  CHECK(shared["names"] == json{"beta.ash", "beta.oak", "gamma"});
  CHECK(shared["statistics"] == json{2, 2, 3});
  CHECK(shared["notices"][0]["code"] == "shared_interaction");
}

TEST_CASE("a Poisson process with a factor has each zone's count over its area") {
  const Scratch dir;
  dir.write("wet.asc", wetness);
  dir.write("p.csv", "x,y\n1,1\n12,3\n14,9\n25,5\n2,15\n5,12\n22,2\n15,15\n25,15\n26,16\n");
  const std::string model = " p.csv --json --model poisson" + field;
  const json read =
      dir.run("daavm-points inspect --trend '~factor(wet)' --covariate wet=wet.asc" + model).json();
  CHECK(read["statistics"] == json{10, 4, 1, 2});
  for (std::size_t k = 0;
       const double value : {0.015, std::log(4.0 / 3), std::log(2.0 / 3), std::log(4.0 / 3)}) {
    CHECK_THAT(read["mple"][k++].get<double>(), WithinAbs(value, 1e-6));
  }
  // A gamma prior is conjugate.
  const json fit =
      dir.run("daavm-points fit --evidence --prior 'beta=gamma(2,100)'" + model).json();
  check_mean(fit["parameters"][0], 12.0 / 700, 0);
  const double evidence = 600 + 2 * std::log(100.0) + std::lgamma(12.0) - 12 * std::log(700.0);
  CHECK_THAT(fit["log_evidence"].get<double>(),
             WithinAbs(evidence, 4 * fit["log_evidence_se"].get<double>()));
  // A radius so small that no pair is ever close leaves the same evidence, by simulation.
  const json simulated =
      dir.run("daavm-points fit p.csv --json --evidence --model strauss" + field +
              " --radius 0.001 --edge periodic --prior 'beta=gamma(2,100)'")
          .json();
  CHECK_THAT(simulated["log_evidence"].get<double>(),
             WithinAbs(evidence, 4 * simulated["log_evidence_se"].get<double>()));
}

TEST_CASE("a trend's names may be in any case") {
  const Scratch dir;
  dir.write("wet.asc", wetness);
  dir.write("p.csv", "x,y\n1,2\n4,15\n12,7\n18,18\n22,3\n25,12\n29,19\n27,16\n");
  const auto mple = [&](const std::string& trend) {
    return dir
        .run("daavm-points inspect p.csv --model poisson --covariate wet=wet.asc --json" + field +
             " --trend " + trend)
        .json()
        .at("mple");
  };
  CHECK(mple("'~X + WET'") == mple("'~x + wet'"));
}

TEST_CASE("a trend's posterior does not depend on the covariate's unit or origin") {
  const Scratch dir;
  const std::string model = field + " --model strauss --radius 1 --trend ";
  REQUIRE(
      dir.run("daavm-points simulate --theta 0.05,0.06,0.4 --save p.csv" + model + "'~x'").status ==
      0);
  const auto fit = [&](const std::string& trend) {
    return dir.run("daavm-points fit p.csv --json --threads 1" + model + trend)
        .json()["parameters"];
  };
  const json plain = fit("'~x'");
  for (const char* moved : {"'~I(1000*x + 300000)'", "'~I(1000*x - 6e9)'"}) {
    INFO(moved);
    const json other = fit(moved);
    check_mean(other[1], plain[1]["mean"].get<double>() / 1000, error_of(plain[1]) / 1000);
    check_mean(other[2], plain[2]["mean"], error_of(plain[2]));
    CHECK_THAT(1000 * other[1]["sd"].get<double>(),
               WithinAbs(plain[1]["sd"].get<double>(), 4 * error_of(plain[1])));
  }
}

TEST_CASE(
    "daavm-points refuses what trends, types and edges cannot do, and a model that explodes") {
  const Scratch dir;
  dir.write("wet.asc", wetness);
  dir.write("p.csv", "x,y,tree\n1,1,oak\n12,3,ash\n14,9,oak\n");
  dir.write("na.csv", "x,y,tree\n1,1,oak\n12,3,NA\n");
  const std::string inspect = "daavm-points inspect" + field + " ";
  for (const auto& [arguments, message] : std::vector<std::pair<std::string, std::string>>{
           {"p.csv --model poisson --covariate wet=wet.asc", "needs a formula in --trend"},
           {"p.csv --model poisson --covariate wet=wet.asc --trend ~wett", "did you mean 'wet'?"},
           {"p.csv --model poisson --radius 1", "takes no --radius"},
           {"p.csv --model area --radius 1,2", "takes only one --radius"},
           {"p.csv --model strauss --radius 2,1", "each larger than the last"},
           {"p.csv --model strauss --radius 2,1 --marks tree", "one for each of their 3 pairs"},
           {"p.csv --model geyer --saturation 1 --radius 1,2,3 --marks tree",
            "geyer takes only one --radius"},
           {"p.csv --model area --steps 1,2", "area takes no --steps"},
           {"p.csv --model strauss --steps 1,2 --radius 1", "--radius or --steps, not both"},
           {"p.csv --model strauss --radius 1 --hard-core 0.1,0,0 --marks tree",
            "takes no --hard-core"},
           {"p.csv --model hard-core --hard-core 0.1,0.2", "a list in --hard-core needs --marks"},
           {"p.csv --model hard-core --hard-core 0,7,0 --marks tree", "p.csv, lines 3 and 4"},
           {"p.csv --model strauss-hard --radius 1 --hard-core 0,2,0 --marks tree",
            "less than the radius of gamma.ash.oak"},
           {"p.csv --model poisson --marks tree --types oak,asp", "p.csv, line 3: no type 'ash'"},
           {"na.csv --model poisson --marks tree", "na.csv, line 3"}}) {
    dir.check_refuses(inspect + arguments, message);
  }
  dir.check_refuses(
      "daavm-points simulate --model geyer --radius 1 --saturation 3 --save c.csv"
      " --theta 0.03,2.3" +
          field + "\ndaavm-points fit c.csv --model strauss-hard --radius 1 --hard-core 0.001" +
          field,
      "the model explodes on these data");
}

}  // namespace daavm::test::points_trends
