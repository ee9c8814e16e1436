#include "support/program.hpp"

#include <cmath>
#include <string>

#include "support/shared_data.hpp"

namespace daavm::test {
namespace {

const std::string small_model =
    "N = 2000\n"
    "S -> I : beta * I / N\n"
    "I -> `<R>` : 0.5\n"
    "start S = N - I\n"
    "start I = 20\n"
    "cases ~ poisson(0.5 * flow(S -> I) + 0.1)\n"
    "beta ~ lognormal(0, 0.5)\n"
    "derived R0 = beta / 0.5\n"
    "derived left = S / N\n";

const std::string simulate = "daavm-sir simulate --model m --times 8 --theta 1 --save cases.csv\n";
const std::string fit = "daavm-sir fit cases.csv --model m --threads 1 --quiet --json ";

TEST_CASE("a model file is fitted, with its derived quantities, forecast and diagram") {
  const Scratch dir;
  dir.write("m", small_model);
  REQUIRE(dir.run(simulate).status == 0);
  const nlohmann::json found = dir.run(fit + "--forecast 3 --out run").json();
  const nlohmann::json& beta = found.at("parameters").at(0);
  const double mean = beta.at("mean");
  CHECK_THAT(mean, WithinAbs(1, 4 * beta.at("sd").get<double>()));
  REQUIRE(found.at("derived").size() == 1);
  CHECK_THAT(found["derived"][0].at("mean").get<double>(), WithinRel(2 * mean, 1e-12));
  REQUIRE(found.at("forecast").size() == 3);
  CHECK(found["forecast"][2].at("name") == "11");
  CHECK(found.at("hidden").at(10).at("left") < found["hidden"][0].at("left_low"));

  // The forecast's band holds the mean of fresh epidemics at the posterior mean.
  const Outcome fresh =
      dir.run("for n in 8 9; do daavm-sir simulate --model m --draws 200 --times $n --theta " +
              std::to_string(mean) + " | awk -F, '{s += $1} END {print s / 200}'; done");
  std::istringstream totals{fresh.out};
  double eight = 0;
  double nine = 0;
  totals >> eight >> nine;
  const nlohmann::json& band = found["forecast"][0];
  CHECK(band.at("predicted_low") < nine - eight);
  CHECK(band.at("predicted_high") > nine - eight);

  const std::string report = dir.read("run/report.html");
  for (const char* part : {"The model", "Predicted cases", "Hidden I", "Hidden left", "forecast"}) {
    CHECK_THAT(report, mentions(part));
  }
  CHECK_THAT(report, !mentions("<R>"));
  CHECK(dir.run("daavm-summary run --json").json().at("forecast") == found["forecast"]);
}

TEST_CASE("resuming refuses a changed model, but not a changed comment") {
  const Scratch dir;
  dir.write("m", small_model);
  const std::string run = fit + "--draws 50 --out run";
  REQUIRE(dir.run(simulate + run).status == 0);
  dir.write("m", "# A note.\n" + small_model);
  CHECK(dir.run(run + " --resume").status == 0);
  dir.write("m", small_model + "S -> : 0.01");
  dir.check_refuses(run + " --resume", "model");
}

TEST_CASE("the evidence compares models of one series, the built-in SIR among them") {
  const Scratch dir;
  dir.write("m", small_model);
  REQUIRE(dir.run(simulate).status == 0);
  const std::string twin =
      "S -> I : beta * I / 2000\nI -> : gamma\nstart S = 1980\nstart I = 20\n"
      "cases ~ poisson(rho * flow(S -> I))\n"
      "beta ~ lognormal(0, 0.2)\ngamma ~ lognormal(-0.7, 0.2)\nrho ~ beta(20, 20)\n";
  dir.write("m", twin);
  const nlohmann::json file = dir.run(fit + "--evidence --out file").json();
  const nlohmann::json built_in =
      dir.run(
             "daavm-sir fit cases.csv --population 2000 --infected 20 --step binomial --reports "
             "incidence --noise poisson --prior 'beta=lognormal(0,0.2)' --prior "
             "'gamma=lognormal(-0.7,0.2)' --prior 'rho=beta(20,20)' --threads 1 --quiet --json "
             "--evidence --out built_in")
          .json();
  const double error = std::hypot(file.at("log_evidence_se").get<double>(),
                                  built_in.at("log_evidence_se").get<double>());
  CHECK(error < 0.2);
  CHECK_THAT(file.at("log_evidence").get<double>(),
             WithinAbs(built_in.at("log_evidence").get<double>(), 4 * error));
  dir.write("m", twin + "S -> : 0.05");
  CHECK(dir.run(fit + "--evidence --out leaky").json().at("log_evidence") < file["log_evidence"]);
  CHECK(dir.run("daavm-summary --compare file built_in leaky").status == 0);
}

TEST_CASE("the program refuses what does not go with a model file") {
  const Scratch dir;
  dir.write("m", small_model);
  REQUIRE(dir.run(simulate).status == 0);
  dir.check_refuses(fit + "--noise negbin", "--noise is for the built-in SIR");
  dir.check_refuses(fit + "--forecast -1", "--forecast");
  dir.check_refuses(fit + "--substeps 0", "--substeps");
  dir.check_refuses(fit + "--prior 'beta=normal(0,3)'",
                    "m, line 2, column 10: the rate of 'S -> I' is -");
  dir.check_refuses("daavm-sir fit cases.csv --model sier", "did you mean");
  dir.check_refuses("daavm-sir model measels", "'measles'");
  dir.write("cases.csv", "time,cases\n1,NA\n2,NA\n");
  dir.check_refuses(fit, "every observation is missing");
}

TEST_CASE("each shipped model prints as a file that means the same") {
  const Scratch dir;
  dir.write("cases.csv", "week,cases\n1,3\n2,5\n3,9\n");
  const Outcome outcome = dir.run(R"(
      for name in $(daavm-sir model | cut -d ' ' -f 1); do
        daavm-sir model $name | sed 's/^N = 100000/N = 777/' > edited
        theta=$(awk '/^[A-Za-z0-9_]+ ~ (logn|n|b)[oe][rt]/ {printf "%s%s=0.5", comma, $1; comma = ","}' edited)
        daavm-sir inspect cases.csv --theta $theta --model edited > a
        daavm-sir inspect cases.csv --theta $theta --model $name --population 777 > b
        cmp a b && grep -c 'log h: -[0-9]' a
      done)");
  CHECK(outcome.err.empty());
  CHECK(outcome.out == "1\n1\n1\n1\n1\n");
}

TEST_CASE("the Consett posterior is the reference's") {
  SKIP_WITHOUT_SHARED_DATA();
  const nlohmann::json known = reference("compartments.json").at(0).at("posterior");
  const nlohmann::json found =
      Scratch{}
          .run("daavm-sir fit '" + data_file("consett_measles_1948.csv") + "' --model '" +
               data_file("consett.model") + "' --substeps 7 --threads 1 --quiet --json")
          .json();
  // The reference's sigma is about as wide as its prior, so that one warning is due.
  REQUIRE(found.at("warnings").size() == 1);
  CHECK(found["warnings"][0].at("code") == "prior_driven");
  for (int j = 0; j < 3; ++j) {
    const nlohmann::json& ours = found.at("parameters").at(j);
    const double sd = known.at("sd").at(j);
    const double error =
        sd * std::sqrt(1 / ours.at("ess_bulk").get<double>() + 1 / known.at("ess").get<double>());
    CHECK_THAT(ours.at("mean").get<double>(),
               WithinAbs(known.at("mean").at(j).get<double>(), 4 * error));
    // With these skewed margins, an sd's error is about as large as a mean's.
    CHECK_THAT(ours.at("sd").get<double>(), WithinAbs(sd, 4 * error));
  }
}

}  // namespace
}  // namespace daavm::test
