#include <string>

#include "release/programs/problems.hpp"
#include "release/programs/stored_keys.hpp"
#include "release/same_draws.hpp"

// tests/release/stored/ holds what each release wrote. Never write it again. Beside each run,
// continued.csv has the draws, or the last of them, that its release gave on the same resumption.

namespace released {
namespace {

using daavm::test::file_text, daavm::test::WithinRel;

TEST_CASE("runs stored in format 1 open whole, and resume as their release resumed them") {
  const std::string longer = " --chains 1 --draws 40";
  const auto [folder, problem, options] = GENERATE_COPY(table<std::string, Problem, std::string>({
      {"potts", potts, longer},
      {"ergm", ergm, longer},
      {"points", points, longer},
      {"sir", sir, longer},
      {"avm", points, longer + " --method avm"},
      {"moller", potts, longer + " --algorithm moller"},
      {"gp", potts, longer + " --method gp"},
      {"subsample", potts, longer + " --method subsample --subsets 2"},
      {"exact", {"ergm", "--nodes 12 --formula edges", ""}, longer},
      {"ess-target", potts, " --ess 900"},
  }));
  INFO(folder);
  const Workplace dir;
  std::filesystem::copy(stored_folder + folder + "/run", dir.path("run"));
  const json stored = json::parse(dir.read("run/summary.json"));
  const std::string chain = table_of(dir.read("run/chain-1.csv"));

  const json opened = dir.run("daavm-summary run --json").json();
  for (const char* key : {"method", "inner", "iterations", "simulations", "proposals"}) {
    CHECK(opened.at(key) == stored.at(key));
  }
  CHECK_THAT(opened["parameters"][0]["mean"].get<double>(),
             WithinRel(stored["parameters"][0]["mean"].get<double>(), 1e-12));

  const json resumed =
      dir.run(problem.command("fit") + options + " --simd portable --out run --resume --json")
          .json();
  CHECK(resumed.at("draws") > stored.at("draws"));
  CHECK(resumed.at("inner_chain") == stored.at("inner_chain"));
  CHECK(resumed.at("run").at("identity") == stored.at("run").at("identity"));
  CHECK(table_of(dir.read("run/chain-1.csv")).starts_with(chain));
  check_same_draws(dir.read("run/draws.csv"), file_text(stored_folder + folder + "/continued.csv"));
  check_keys(resumed, stored);
}

TEST_CASE("inspect, daavm-summary and daavm-compare keep the JSON keys of format 1") {
  const Workplace dir;
  const auto check = [&](const std::string& command, const std::string& file) {
    INFO(command);
    check_keys(dir.run(command + " --json").json(), json::parse(file_text(stored_folder + file)));
  };
  for (const Problem& problem : problems) {
    check(problem.command("inspect") + " --theta=" + problem.theta, problem.name + "/inspect.json");
  }
  check(ergm.command("fit") + " --chains 1 --draws 20 --gof 5", "ergm/gof.json");
  check("daavm-summary '" + stored_folder + "potts/run'", "potts/merged.json");
  check("daavm-compare potts " + potts.arguments() + " --variants avm --chains 1 --seeds 1",
        "potts/compare.json");
  check("daavm-compare paper --data none --stand-in --problems potts --share 0.002 --seeds 1",
        "potts/paper.json");
}

}  // namespace
}  // namespace released
