#include <regex>
#include <string>

#include "cli/version.hpp"
#include "support/catch.hpp"
#include "support/small_run.hpp"

// What the programs share, seen through daavm-potts.

namespace daavm::test {
namespace {

TEST_CASE("each help opens with an example that works") {
  const std::string model = GENERATE("potts", "ergm", "points", "sir", "summary");
  CAPTURE(model);
  std::string examples;
  for (const std::string verb : {"", "fit", "inspect", "simulate"}) {
    const Outcome help = Scratch{}.run("daavm-" + model + " " + verb + " --help");
    REQUIRE(help.status == 0);
    REQUIRE(help.out.starts_with("Example:\n"));
    const std::string example = help.out.substr(9, help.out.find("\n\n") - 9);
    if (examples.find(example) != std::string::npos) continue;
    examples += example;
    const Outcome outcome = Scratch{}.run(example);
    CAPTURE(example, outcome.err);
    CHECK(outcome.status == 0);
    CHECK(!outcome.out.empty());
  }
}

TEST_CASE("the programs give the project's version") {
  CHECK_THAT(file_text(DAAVM_SOURCE_DIR "/CMakeLists.txt"),
             mentions("daavm VERSION " + std::string(cli::version)));
  CHECK(Scratch{}.run("daavm-potts --version").out == "daavm " + std::string(cli::version) + "\n");
}

TEST_CASE("wrong usage gives status 2 and names the cause") {
  const SmallRun dir;
  const auto refused = [&](const std::string& command, const std::string& cause) {
    const Outcome outcome = dir.run(command);
    CAPTURE(command);
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, mentions(cause));
  };
  refused("daavm-potts", "give a verb");
  refused("daavm-potts inpsect a.csv", "did you mean 'inspect'?");
  refused("daavm-potts fit --colors 2", "LATTICE is required");
  refused("daavm-potts fit absent.csv --colors 2", "absent.csv: cannot open");
  refused("daavm-potts simulate --size 4 --colors 2 --theta 1 --save no/a.csv", "--save");
  refused("daavm-summary", "DIR is required");
  refused(small_fit + "--darws 5", "did you mean --draws?");
  refused(small_fit + "extra", "unexpected argument 'extra'");
  refused(small_fit + "--draws 1.5", "--draws: '1.5' is not a whole number");
  refused(small_fit + "--draws 5 --draws 6", "--draws");
  refused(small_fit + "--draws 0", "draws must be at least 1");
  refused(small_fit + "--seed -1", "--seed: '-1' is too small");
  refused(small_fit + "--thin 1e12", "--thin: '1e12' is too large");
  refused(small_fit + "--method gausian", "did you mean 'gaussian'?");
  refused(small_fit + "--draws 5 --ess 5", "not both");
  refused(small_fit + "--resume", "--resume needs");
  refused(small_fit + "--chain-id 2", "--chain-id needs --draws");
  refused(small_fit + "--out lattice.csv", "cannot write into lattice.csv");
}

TEST_CASE("a file past the size limit is refused unread") {
  const Scratch dir;
  dir.write("huge.csv", "");
  std::filesystem::resize_file(dir.path("huge.csv"), (std::uintmax_t{1} << 30U) + 1);
  const Outcome outcome = dir.run("daavm-potts inspect huge.csv --colors 2");
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, mentions("huge.csv: larger than the limit of 1024 MiB"));
}

TEST_CASE("fit's JSON is alone on standard output, and equals summary.json") {
  const SmallRun dir;
  const Outcome outcome =
      dir.run(small_fit + "--draws 2e2 --prior 'all=gamma(2,3)' --json --out run");
  const nlohmann::json json = outcome.json();
  for (const char* key : {"format", "inner", "iterations", "simulations", "eff", "seconds"}) {
    CHECK(json.at(key).is_number());
  }
  const nlohmann::json& theta = json.at("parameters").at(0);
  CHECK(theta.at("prior") == "gamma(2,3)");
  CHECK(theta.at("hpd").at(0) < theta.at("mean"));
  CHECK(json.at("draws") == 200);
  CHECK(dir.read("run/summary.json") == outcome.out);
  CHECK(outcome.err.starts_with("set-up\n"));
  CHECK(outcome.err.find('\r') == std::string::npos);
  CHECK(dir.run(small_fit + "--draws 1 --json").json().at("parameters").at(0).at("rhat").is_null());
  CHECK(dir.run(small_fit + "--draws 50 --quiet").err.empty());
}

TEST_CASE("the text summary ends with the warnings") {
  const std::string out = SmallRun{}.run(small_fit + "--draws 10").out;
  CHECK(std::regex_search(out, std::regex("\nWarning \\[\\w+\\]: [^\n]*\n$")));
}

TEST_CASE("output that cannot be written gives status 1") {
  SKIP_UNLESS(std::filesystem::exists("/dev/full"), "needs /dev/full");
  CHECK(SmallRun{}.run(small_fit + "--draws 10 >/dev/full").status == 1);
}

TEST_CASE("a lattice reads from a PNG image, and a damaged one is refused") {
  // 3 by 2 pixels from a palette: red, blue, blue over transparent, red, blue.
  std::string png;
  const std::string hex =
      "89504e470d0a1a0a0000000d4948445200000003000000020803000000aaaa962800000009504c5445000000ff00"
      "000000ff4aa5ad810000000174524e530040e6d8660000001049444154789c636064626260606402000029000911"
      "1c31620000000049454e44ae426082";
  for (std::size_t at = 0; at < hex.size(); at += 2) {
    png += static_cast<char>(std::stoi(hex.substr(at, 2), nullptr, 16));
  }
  const Scratch dir;
  const std::string inspect = "daavm-potts inspect a.png --colors 2 --json";
  dir.write("a.png", png);
  const nlohmann::json json = dir.run(inspect).json();
  CHECK(json.at("labels") == std::vector<std::string>{"#ff0000", "#0000ff"});
  CHECK(json.at("holes") == 1);
  CHECK(json.at("statistics").at(0) == 2);
  dir.write("a.png", png.substr(0, 70));
  CHECK_THAT(dir.run(inspect).err, mentions("ends too soon"));
  png[42] ^= 1;
  dir.write("a.png", png);
  CHECK_THAT(dir.run(inspect).err, mentions("a checksum is wrong"));
}

}  // namespace
}  // namespace daavm::test
