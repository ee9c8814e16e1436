#include <string>

#include "support/catch.hpp"
#include "support/program.hpp"

namespace daavm::test {
namespace {

const std::string stored_runs = "'" DAAVM_SOURCE_DIR "/tests/release/stored/format-1/";

std::string section_of(const std::string& report, const std::string& id) {
  const std::size_t start = report.find("<section id=\"" + id + "\"");
  REQUIRE(start != std::string::npos);
  return report.substr(start, report.find("</section>", start) - start);
}

TEST_CASE("a merge has the model check of one run of its chains, without the data files") {
  const auto [model, data] = GENERATE(table<std::string, std::string>({
      {"potts", "--colors 3 --boundary torus"},
      {"ergm", "--nodes 12 --formula 'edges + gwesp(0.25, fixed=TRUE)' --gof 20"},
      {"points", "--window rect:0,1,0,1 --model strauss --radius 0.1"},
      {"sir", "--population 500 --infected 5"},
  }));
  INFO(model);
  const Scratch dir;
  const std::string fit = "daavm-" + model + " fit data.csv " + data + " --draws 40 --quiet ";
  REQUIRE(dir.run("cp " + stored_runs + model + "/data.csv' .\n" + fit +
                  "--chains 2 --out whole\n" + fit + "--chain-id 1 --out parts/chain-1\n" + fit +
                  "--chain-id 2 --out parts/chain-2\n"
                  "rm data.csv; mv parts copied")
              .status == 0);

  const nlohmann::json whole = nlohmann::json::parse(dir.read("whole/summary.json"));
  const nlohmann::json merged = dir.run("daavm-summary copied --out merged --json").json();
  for (const auto& [key, value] : whole.items()) {
    INFO(key);
    const bool differs = key == "command" || key == "seconds" || key == "simulations" ||
                         key == "run" || key == "warnings";
    if (!differs) CHECK(merged.at(key) == value);
  }
  CHECK(merged.at("derived").size() == (model == "sir" ? 1 : 0));
  for (const char* id : {"data", "check"}) {
    CHECK(section_of(dir.read("merged/report.html"), id) ==
          section_of(dir.read("whole/report.html"), id));
  }
  CHECK(dir.run("daavm-summary merged --json").json().at("remarks") == whole.at("remarks"));
}

// tests/services/stored/ holds problems as each format wrote them. Never write them again.
TEST_CASE("problems stored in format 1 match their runs") {
  const std::string model = GENERATE("potts", "ergm", "points", "sir");
  INFO(model);
  const Scratch dir;
  REQUIRE(dir.run("cp -r " + stored_runs + model +
                  "/run' .\ncp '" DAAVM_SOURCE_DIR "/tests/services/stored/format-1/" + model +
                  ".bin' run/problem.bin")
              .status == 0);
  CHECK(dir.run("daavm-summary run --out merged").err.empty());
  CHECK_THAT(dir.read("merged/report.html"), mentions("id=\"check\""));
}

TEST_CASE("runs with no sound problem still merge, and say what is missing") {
  const Scratch dir;
  REQUIRE(dir.run("cp -r " + stored_runs + "sir'/* .").status == 0);
  const auto check_merges_without = [&](const std::string& cause) {
    const Outcome outcome = dir.run("daavm-summary run --json");
    CHECK(outcome.json().at("derived").empty());
    CHECK(outcome.json().at("notices").back().at("code") == "no_model_check");
    CHECK_THAT(outcome.err, mentions(cause));
  };
  check_merges_without("run has no problem.bin");

  const std::string fit = "daavm-sir fit data.csv --infected 5 --chains 1 --draws 20 --quiet ";
  REQUIRE(
      dir.run(fit + "--population 500 --out run --resume\n" + fit + "--population 600 --out other")
          .status == 0);
  CHECK(dir.run("daavm-summary run --json").json().at("derived").at(0).at("name") == "R0");

  dir.write("run/problem.bin", dir.read("run/problem.bin").substr(0, 100));
  check_merges_without("problem.bin cannot be used");
  dir.write("run/problem.bin", dir.read("other/problem.bin"));
  check_merges_without("holds other data or another model");
}

}  // namespace
}  // namespace daavm::test
