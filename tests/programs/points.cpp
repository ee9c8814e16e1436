#include <cmath>
#include <string>

#include "support/program.hpp"
#include "support/shared_data.hpp"

namespace daavm::test::points_program {
namespace {

using nlohmann::json;

const std::string square = " --window rect:0,10,0,10";
const std::string strauss = square + " --model strauss --radius 2";

std::string quoted_data(const std::string& name) { return "'" + data_file(name) + "' "; }

bool warns(const json& fit, const std::string& code) {
  for (const json& warning : fit["warnings"]) {
    if (warning["code"] == code) return true;
  }
  return false;
}

/// Within 4 standard errors, of this fit and the reference together.
void check_posterior(const json& fit, const json& known) {
  for (std::size_t k = 0; k < known["names"].size(); ++k) {
    const json& found = fit["parameters"][k];
    const double sd = known["sd"][k];
    const double error =
        sd * std::sqrt(1 / found["ess_bulk"].get<double>() + 1 / known.value("ess", 1e4));
    CHECK(found["name"] == known["names"][k]);
    CHECK_THAT(found["mean"].get<double>(), WithinAbs(known["mean"][k].get<double>(), 4 * error));
    CHECK_THAT(found["sd"].get<double>(), WithinAbs(sd, 4 * error));
  }
}

}  // namespace

TEST_CASE("daavm-points recovers the parameters that it simulated from") {
  const auto [model, gamma] = GENERATE(std::pair{"strauss --radius 3", 0.4},
                                       std::pair{"geyer --radius 3 --saturation 2", 1.4},
                                       std::pair{"strauss-hard --radius 4 --hard-core 2", 1.3});
  const Scratch dir;
  dir.write(
      "edge.csv",
      "x,y\n500000,6000000\n500100,6000000\n500100,6000120\n500060,6000050\n500000,6000100\n");
  const std::string options = std::string(" --window polygon:edge.csv --model ") + model;
  const Outcome drawn = dir.run("daavm-points simulate --draws 2 --save p.csv --theta 0.015," +
                                std::to_string(gamma) + options);
  REQUIRE(drawn.status == 0);
  CHECK(drawn.out.starts_with("points,close_pairs"));

  const json read = dir.run("daavm-points inspect p.csv --json" + options).json();
  CHECK_THAT(drawn.out, mentions("\n" + std::to_string(read["statistics"][0].get<int>()) + "," +
                                 std::to_string(read["statistics"][1].get<int>())));

  const json fit = dir.run("daavm-points fit p.csv --json --ess 200 --out run" + options).json();
  for (const auto& [k, truth] : {std::pair{0, 0.015}, std::pair{1, gamma}}) {
    const json& found = fit["parameters"][k];
    CHECK_THAT(found["mean"].get<double>(), WithinAbs(truth, 4 * found["sd"].get<double>()));
  }
  CHECK(fit["pair_correlation"].size() == 12);
  CHECK_THAT(dir.read("run/report.html"), mentions("Pair correlation"));
}

TEST_CASE("daavm-points refuses bad points and settings, and says where") {
  const Scratch dir;
  dir.write("good.csv", "x,y\n0,0\n10,10\n5,5\n");
  dir.write("outside.csv", "x,y\n1,1\n10.5,3\n");
  dir.write("na.csv", "x,y\n1,1\n\nNA,3\n");
  dir.write("equal.csv", "x,y\n1,1\n4,5\n1,1\n");
  dir.write("none.csv", "x,y\n");
  dir.write("bow.csv", "0,0\n10,10\n10,0\n0,10\n");
  const std::string hard = square + " --model strauss-hard --radius 9 --hard-core 8";
  for (const auto& [arguments, message] : std::vector<std::pair<std::string, std::string>>{
           {"fit outside.csv" + strauss, "outside.csv, line 3: (10.5, 3) lies outside"},
           {"fit na.csv" + strauss, "na.csv, line 4"},
           {"fit none.csv" + strauss, "none.csv: no points"},
           {"fit equal.csv --model attraction-repulsion" + square, "equal.csv, lines 2 and 4"},
           {"inspect good.csv" + hard, "good.csv, lines 2 and 4"},
           {"fit good.csv --model geyer --radius 1" + square, "needs --saturation"},
           {"fit good.csv --hard-core 1" + strauss, "takes no --hard-core"},
           {"fit good.csv --model strauss --radius 1 --window polygon:bow.csv",
            "bow.csv: the polygon crosses itself"},
           {"simulate --theta 1,1.5" + strauss, "gamma must lie between 0 and 1"}}) {
    INFO(arguments);
    const Outcome outcome = dir.run("daavm-points " + arguments);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, mentions(message));
  }

  const Outcome equal = dir.run("daavm-points inspect equal.csv --json" + strauss);
  CHECK(equal.json()["statistics"] == json{3, 1});
  CHECK_THAT(equal.err, mentions("lines 2 and 4"));
}

TEST_CASE("without a close pair there is no Strauss MPLE, but there is a posterior") {
  const Scratch dir;
  dir.write("p.csv", "0,0\n10,10\n5,5\n2,8\n8,2\n");
  CHECK(dir.run("daavm-points inspect p.csv --json" + strauss).json()["mple"].is_null());
  const json fit = dir.run("daavm-points fit p.csv --json" + strauss).json();
  CHECK(fit["parameters"][1]["mean"] < 0.5);
}

TEST_CASE("Strauss's gamma stays below 1 on a clustered pattern, with a warning") {
  const Scratch dir;
  const std::string options = " --window disc:0,0,50 --radius 3 --model ";
  const json fit =
      dir.run("daavm-points simulate --theta 0.005,2 --saturation 2 --save p.csv" + options +
              "geyer >counts\ndaavm-points fit p.csv --json" + options + "strauss")
          .json();
  CHECK(fit["parameters"][1]["hpd"][0] > 0.8);
  CHECK(fit["parameters"][1]["hpd"][1] <= 1);
  CHECK(warns(fit, "prior_bound"));
  CHECK(fit["pair_correlation"][3]["observed"] > fit["pair_correlation"][3]["high"]);
}

TEST_CASE("daavm-points stops a runaway simulation with an error") {
  const Outcome outcome = Scratch{}.run(
      "daavm-points simulate --model geyer --radius 2 --saturation 1e6 --theta 1,2 --inner 1e9" +
      square);
  CHECK(outcome.status != 0);
  CHECK_THAT(outcome.err, mentions("grew past"));
}

TEST_CASE("daavm-points gives the Swedish pines' posterior") {
  SKIP_WITHOUT_SHARED_DATA();
  const json known = reference("strauss.json")[0];
  const std::string method = GENERATE("auto", "subsample");
  std::string command = "daavm-points fit --json --ess 1000 --method " + method + " " +
                        quoted_data(known["data"]) + known["options"].get<std::string>();
  for (const json& prior : known["priors"])
    command += " --prior '" + prior.get<std::string>() + "'";
  check_posterior(Scratch{}.run(command).json(), known["posterior"]);
}

TEST_CASE("daavm-points fits the ant nests in their polygon") {
  SKIP_WITHOUT_SHARED_DATA();
  const json fit = Scratch{}
                       .run("daavm-points fit --json --draws 4000 --model strauss --radius 45.5 " +
                            quoted_data("ant_nests.csv") +
                            "--window polygon:" + quoted_data("ant_nests_window.csv"))
                       .json();
  CHECK_THAT(fit["window_area"].get<double>(), WithinRel(428921.5));
  CHECK_FALSE(warns(fit, "chains_disagree"));
  CHECK(fit["parameters"][1]["hpd"][0] < 0.852);  // spatstat's MPLE.
  CHECK(fit["parameters"][1]["hpd"][1] > 0.852);
}

// spatstat.model 3.2-1: exp(coef(ppm(X ~ 1, interaction, correction = "none", nd = 400))).
TEST_CASE("daavm-points has spatstat's MPLE for each of its models") {
  SKIP_WITHOUT_SHARED_DATA();
  const auto check = [](const std::string& arguments, double beta, double gamma) {
    const json mple = Scratch{}.run("daavm-points inspect --json " + arguments).json()["mple"];
    CHECK_THAT(mple[0].get<double>(), WithinRel(beta, 0.015));
    CHECK_THAT(mple[1].get<double>(), WithinRel(gamma, 0.015));
  };
  const std::string pines = quoted_data("swedish_pines.csv") + "--window rect:0,96,0,100 --model ";
  const std::string ants = quoted_data("ant_nests.csv") +
                           "--radius 45.5 --window polygon:" + quoted_data("ant_nests_window.csv") +
                           "--model ";
  check(pines + "strauss --radius 6.5", 0.017134, 0.24314);
  check(pines + "geyer --radius 8.5 --saturation 1.5", 0.028385, 0.43422);
  check(ants + "strauss", 2.7875e-4, 0.85203);
  check(ants + "strauss-hard --hard-core 4", 2.7875e-4, 0.85896);
}

TEST_CASE("daavm-points finds an MPLE for RSV, near the posterior") {
  SKIP_WITHOUT_SHARED_DATA();
  const json known = reference("paper.json")["points"];
  const json read = Scratch{}
                        .run("daavm-points inspect --json --theta 2.96e-4,1.34,11.5,0.22 " +
                             quoted_data(known["data"]) + known["options"].get<std::string>())
                        .json();
  CHECK_THAT(read["log_h"].get<double>(), WithinAbs(-23877.8375, 1e-4));
  for (std::size_t k = 0; k < 4; ++k) {
    CHECK_THAT(read["mple"][k].get<double>(),
               WithinAbs(known["posterior"]["mean"][k].get<double>(),
                         4 * known["posterior"]["sd"][k].get<double>()));
  }
}

TEST_CASE("daavm-points gives the RSV posterior at the paper's 10 cycles") {
  SKIP_WITHOUT_SHARED_DATA();
  const json known = reference("paper.json")["points"];
  const json fit = Scratch{}
                       .run("daavm-points fit --json --inner 10 --draws 1500 --chains 2 " +
                            quoted_data(known["data"]) + known["options"].get<std::string>())
                       .json();
  check_posterior(fit, known["posterior_at_10_cycles"]);
  CHECK(warns(fit, "short_inner"));
}

}  // namespace daavm::test::points_program
