#include <string>

#include "support/catch.hpp"
#include "support/program.hpp"

// tests/release/stored/ holds runs as each released format wrote them. Never write them again.

namespace daavm::test {
namespace {

TEST_CASE("runs stored in format 1 open whole, and resume") {
  const auto [model, data] = GENERATE(table<std::string, std::string>({
      {"potts", "--colors 3"},
      {"ergm", "--nodes 12 --formula 'edges + gwesp(0.25, fixed=TRUE)'"},
      {"points", "--window rect:0,1,0,1 --model strauss --radius 0.1"},
      {"sir", "--population 500 --infected 5"},
  }));
  INFO(model);
  const Scratch dir;
  REQUIRE(dir.run("cp -r '" DAAVM_SOURCE_DIR "/tests/release/stored/format-1/" + model + "'/* .")
              .status == 0);
  const nlohmann::json stored = nlohmann::json::parse(dir.read("run/summary.json"));
  const std::string draws = dir.read("run/draws.csv");

  const nlohmann::json opened = dir.run("daavm-summary run --json").json();
  for (const char* key : {"method", "inner", "iterations", "simulations", "proposals"}) {
    CHECK(opened.at(key) == stored.at(key));
  }
  CHECK_THAT(opened["parameters"][0]["mean"].get<double>(),
             WithinRel(stored["parameters"][0]["mean"].get<double>(), 1e-12));

  const nlohmann::json resumed = dir.run("daavm-" + model + " fit data.csv " + data +
                                         " --chains 1 --draws 40 --out run --resume --json")
                                     .json();
  CHECK(resumed.at("draws") == 40);
  CHECK(dir.read("run/draws.csv").starts_with(draws));
  CHECK(resumed.at("inner_chain") == stored.at("inner_chain"));
  const nlohmann::json keys = stored.flatten();
  for (const auto& item : keys.items()) {
    INFO(item.key());
    const bool is_advice =
        item.key().starts_with("/warnings") || item.key().starts_with("/remarks");
    if (!is_advice) CHECK(resumed.contains(nlohmann::json::json_pointer{item.key()}));
  }
}

}  // namespace
}  // namespace daavm::test
