#include <cmath>
#include <string>

#include "support/catch.hpp"
#include "support/program.hpp"
#include "support/shared_data.hpp"

namespace daavm::test {
namespace {

TEST_CASE("daavm-compare runs each variant at one inner length, as its command would") {
  const Scratch dir;
  dir.run("daavm-potts simulate --size 16 --colors 3 --theta 0.6 --save x.csv");
  const nlohmann::json rows =
      dir.run("daavm-compare potts x.csv --colors 3 --seeds 2 --json --out page").json().at("rows");
  REQUIRE(rows.size() == 8);
  const nlohmann::json& baseline = rows[0]["parameters"][0];
  for (const nlohmann::json& row : rows) {
    const nlohmann::json& theta = row["parameters"][0];
    const double error = std::hypot(theta["mcse"].get<double>(), baseline["mcse"].get<double>());
    CHECK_THAT(theta["mean"].get<double>(), WithinAbs(baseline["mean"].get<double>(), 4 * error));
    CHECK(row["problem"] == "potts");
    if (row["variant"] != "pooled") CHECK(row["inner"] == rows[0]["inner"]);
    CHECK(row["trials"].size() == 2);
  }
  CHECK(rows[2]["variant"] == "gaussian-walk");
  CHECK(dir.run(rows[2]["command"].get<std::string>() + " --json").json()["parameters"] ==
        rows[2]["parameters"]);
  CHECK_THAT(dir.read("page/comparison.html"), mentions("<svg") && mentions("subsample-walk"));
  CHECK_THAT(dir.run("daavm-compare potts x.csv --colors 3 --out page").err,
             mentions("--overwrite"));
  CHECK(dir.run("daavm-compare potts x.csv --colors 3 --variants best").status == 2);
}

TEST_CASE("paper mode says where to get missing data, and labels its stand-ins") {
  const Scratch dir;
  const Outcome refused = dir.run("daavm-compare paper --data none");
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err,
             mentions("rsv_1a2a.tsv") && mentions("FuncEmul") && mentions("--stand-in"));

  const Outcome run =
      dir.run("daavm-compare paper --data none --stand-in --problems potts,sir --share 0.01");
  REQUIRE(run.status == 0);
  CHECK_THAT(run.out, mentions("potts (SIMULATED STAND-IN)") && mentions("GP40") &&
                          mentions("PMCMC") && mentions("published"));
}

TEST_CASE("paper mode reproduces the paper's lattice and epidemic, and its appendix") {
  SKIP_WITHOUT_SHARED_DATA();
  const nlohmann::json rows =
      Scratch{}
          .run("daavm-compare paper --problems potts,sir --share 0.2 --json --data '" +
               data_folder().string() + "'")
          .json()
          .at("rows");
  REQUIRE(rows.size() == 5);
  for (const nlohmann::json& row : rows) {
    const nlohmann::json& published = row.at("published").at("parameters");
    REQUIRE(published.size() == row["parameters"].size());
    for (std::size_t i = 0; i < published.size(); ++i) {
      // The paper's epidemic is another draw at the same values, and it prints two decimals.
      const nlohmann::json& ours = row["parameters"][i];
      const double error = ours[row["problem"] == "sir" ? "sd" : "mcse"].get<double>();
      CHECK_THAT(ours["mean"].get<double>(),
                 WithinAbs(published[i]["mean"].get<double>(), 0.005 + 4 * error));
    }
  }
}

}  // namespace
}  // namespace daavm::test
