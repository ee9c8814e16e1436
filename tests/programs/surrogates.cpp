#include "support/catch.hpp"
#include "support/program.hpp"
#include "support/shared_data.hpp"

using daavm::test::mentions;
using daavm::test::Outcome;
using daavm::test::Scratch;
using daavm::test::WithinAbs;

TEST_CASE("the method gp gives the paper's Potts posterior from either design") {
  SKIP_WITHOUT_SHARED_DATA();
  const nlohmann::json truth = daavm::test::reference("paper.json")["potts"]["posterior"];
  for (const std::string options :
       {"", "--gp-design abc --gp-points 40 --gp-trend linear --gp-range isotropic"}) {
    const nlohmann::json fit =
        Scratch{}
            .run("daavm-potts fit '" + daavm::test::data_file("potts_32.csv") +
                 "' --colors 4 --boundary torus --inner 10 --ess 4000 --json --method gp " +
                 options)
            .json();
    const nlohmann::json& theta = fit["parameters"][0];
    CHECK(fit["method"] == "gp");
    CHECK(fit["eff"] > 0.5);
    CHECK_THAT(theta["mean"].get<double>(),
               WithinAbs(truth["mean"][0], 5 * theta["mcse"].get<double>()));
    CHECK_THAT(theta["sd"].get<double>(), WithinAbs(truth["sd"][0], 0.002));
  }
}

TEST_CASE("the ABC design stays with Faux Mesa's posterior, though emptier networks pass too") {
  SKIP_WITHOUT_SHARED_DATA();
  const std::string formula = daavm::test::reference("paper.json")["ergm"]["formula"];
  const Outcome outcome = Scratch{}.run(
      "daavm-ergm fit '" + daavm::test::data_file("faux_mesa_edges.csv") + "' --nodes '" +
      daavm::test::data_file("faux_mesa_nodes.csv") + "' --formula '" + formula +
      "' --inner 10 --method gp --gp-design abc --gp-points 400 --gp-samples 1000 "
      "--proposal random-walk --chains 1 --draws 1000 --json");
  CHECK(outcome.json()["eff"] > 0.5);
}

TEST_CASE("draws of a surrogate alone are labelled approximate in every output") {
  const Scratch folder;
  REQUIRE(folder.run("daavm-potts simulate --size 64 --colors 3 --theta 0.6 --draws 1 --save y.csv")
              .status == 0);
  const std::string fit = "daavm-potts fit y.csv --colors 3 --draws 300 --surrogate-only --method ";
  for (const std::string method : {"gaussian", "gp", "subsample"}) {
    CAPTURE(method);
    CHECK_THAT(folder.run(fit + method + " --out " + method).out, mentions("APPROXIMATE"));
    for (const std::string file : {"/draws.csv", "/chain-1.csv", "/summary.json", "/report.html"}) {
      CHECK_THAT(folder.read(method + file), mentions("approximate_theta"));
    }
    CHECK(folder.run("daavm-summary --json " + method).json()["approximate"] == true);
  }
  CHECK(folder.run(fit + "avm").status == 2);
  // A run of the surrogate cannot be continued as one of the posterior.
  CHECK(folder.run("daavm-potts fit y.csv --colors 3 --draws 400 --method gp --out gp --resume")
            .status == 2);
}

TEST_CASE("a run behind the Gaussian process resumes to the draws of an unbroken one") {
  const Scratch folder;
  const std::string fit = "\ndaavm-potts fit y.csv --colors 3 --method gp ";
  const Outcome outcome =
      folder.run("daavm-potts simulate --size 16 --colors 3 --theta 0.6 --draws 1 --save y.csv" +
                 fit + "--draws 300 --out whole" + fit + "--draws 100 --out parts" + fit +
                 "--draws 300 --out parts --resume");
  REQUIRE(outcome.status == 0);
  CHECK(folder.read("parts/draws.csv") == folder.read("whole/draws.csv"));
  CHECK(folder.run(fit + "--draws 400 --out parts --resume --gp-points 50").status == 2);
  CHECK_THAT(folder.run(fit + "--gp-points 3").err, mentions("between 6 and 4000"));
}
