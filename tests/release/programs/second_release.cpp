#include <filesystem>
#include <string>
#include <vector>

#include "release/programs/problems.hpp"
#include "release/programs/stored_keys.hpp"

// What the programs of 0.2.0 added. In stored/format-2/, data/ has the inputs, and each other
// folder is a run, whose summary.json has the command that wrote it. Never write those again.

namespace released {
namespace {

using daavm::test::file_text, daavm::test::mentions;

const std::string second_folder = DAAVM_SOURCE_DIR "/tests/release/stored/format-2/";

std::string heading_of(const std::string& table) { return table.substr(0, table.find('\n')); }

TEST_CASE("0.2.0: runs stored in format 2 open whole, and resume") {
  const std::string kind = GENERATE("reweighting", "langevin", "unknown-ties", "two-modes", "decay",
                                    "field", "hidden", "types", "model-file");
  INFO(kind);
  const daavm::test::Scratch dir;
  std::filesystem::copy(second_folder + "data", dir.path(""));
  std::filesystem::copy(second_folder + kind, dir.path("run"));
  const json stored = json::parse(dir.read("run/summary.json"));
  const std::string chain = table_of(dir.read("run/chain-1.csv"));

  const json opened = dir.run("daavm-summary run --json").json();
  for (const char* key : {"method", "inner", "iterations", "simulations", "proposals"})
    CHECK(opened.at(key) == stored.at(key));
  for (const char* key : {"derived", "bands", "hidden", "forecast", "pooling", "log_evidence"})
    CHECK(opened.contains(key) == stored.contains(key));
  CHECK_THAT(opened["parameters"][0]["mean"].get<double>(),
             daavm::test::WithinRel(stored["parameters"][0]["mean"].get<double>(), 1e-12));

  std::string command = stored.at("command");
  command.replace(command.find("--draws 30"), std::string("--draws 30").size(), "--draws 40");
  const json resumed = dir.run(command + " --resume").json();
  CHECK(resumed.at("draws") == 40);
  CHECK(resumed.at("method") == stored.at("method"));
  CHECK(resumed.at("run").at("identity") == stored.at("run").at("identity"));
  CHECK(table_of(dir.read("run/chain-1.csv")).starts_with(chain));
  check_keys(resumed, stored);
  for (const std::string table : {"draws", "site_probabilities", "tie_probabilities"}) {
    const std::string path = second_folder + kind + "/" + table + ".csv";
    if (std::filesystem::exists(path))
      CHECK(heading_of(dir.read("run/" + table + ".csv")) == heading_of(file_text(path)));
  }
}

TEST_CASE("0.2.0: inspect and --compare keep their JSON keys") {
  const daavm::test::Scratch dir;
  std::filesystem::copy(second_folder, dir.path(""), std::filesystem::copy_options::recursive);
  const json stored = json::parse(dir.read("answers.json"));
  REQUIRE(stored.size() == 7);
  for (const auto& [command, answer] : stored.items()) {
    INFO(command);
    check_keys(dir.run("cd data && " + command).json(), answer);
  }
}

TEST_CASE("0.2.0: each new flag and choice word is offered") {
  const std::vector<std::pair<std::string, std::vector<std::string>>> offers{
      {"daavm-ergm fit",
       {"--evidence", "pooled", "--weeks", "--bipartite", "--constraints", "--missing", "unknown",
        "--nonrespondents", "incidence"}},
      {"daavm-potts fit",
       {"--field", "--covariate", "--neighbours", "hex", "--graph", "--missing", "hole", "--hidden",
        "normal", "--band", "--z-column", "--slide-column", "--id-column", "--from-column",
        "--to-column", "--covariate-separator", "--graph-separator"}},
      {"daavm-points fit",
       {"poisson", "hard-core", "area", "--trend", "--covariate", "--edge", "border", "periodic",
        "--marks", "--types", "--steps", "--radius-table", "--hard-core-table"}},
      {"daavm-sir fit", {"--model", "--forecast", "--cumulative", "--spans", "--line-list", "epi"}},
      {"daavm-summary", {"--compare", "--rstan"}}};
  const daavm::test::Scratch dir;
  for (const auto& [command, words] : offers) {
    const std::string help = dir.run(command + " --help").out;
    for (const std::string& word : words) CHECK_THAT(help, mentions(word));
  }
  for (const std::string name : {"sir", "sir-prevalence", "seir", "seirs", "measles"})
    CHECK_THAT(dir.run("daavm-sir model " + name).out, mentions("->"));
}

}  // namespace
}  // namespace released
