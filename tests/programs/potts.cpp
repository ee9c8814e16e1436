#include "support/catch.hpp"
#include "support/program.hpp"
#include "support/shared_data.hpp"

using daavm::test::mentions;
using daavm::test::Outcome;
using daavm::test::Scratch;
using daavm::test::WithinAbs;

TEST_CASE("daavm-potts fits the heather map with no other option") {
  SKIP_WITHOUT_SHARED_DATA();
  const nlohmann::json fit =
      Scratch{}
          .run("daavm-potts fit --colors 2 --json '" + daavm::test::data_file("heather.csv") + "'")
          .json();
  const nlohmann::json& theta = fit["parameters"][0];
  CHECK(theta["name"] == "theta");
  CHECK_THAT(theta["mean"].get<double>(), WithinAbs(0.91441, 5 * theta["mcse"].get<double>()));
  CHECK_THAT(theta["sd"].get<double>(), WithinAbs(0.00534, 0.001));
  CHECK(fit["warnings"].empty());
}

TEST_CASE("daavm-potts finds the theta that it simulated at") {
  const Scratch folder;
  for (const std::string theta : {"0.7", "1.05", "-0.5"}) {
    const std::string model = " --colors 3 --boundary torus";
    REQUIRE(folder
                .run("daavm-potts simulate --size 41x30 --draws 1 --save y.csv --theta=" + theta +
                     model)
                .status == 0);
    const nlohmann::json found =
        folder.run("daavm-potts fit y.csv --json --prior 'theta=uniform(-2,2)'" + model)
            .json()["parameters"][0];
    CHECK_THAT(found["mean"].get<double>(),
               WithinAbs(std::stod(theta), 4.5 * found["sd"].get<double>()));
    CHECK(found["sd"] < 0.07);
    std::filesystem::remove(folder.path("y.csv"));
  }
}

TEST_CASE("daavm-potts gives the same fit under any labels") {
  const Scratch folder;
  folder.write("zero.csv", "0,0,1,1\n0,NA,1,2\n0,2,2,2\n");
  folder.write("one.csv", "4,4,1,1\n4,,1,2\n4,2,2,2\n");
  folder.write("words.csv", "oak oak ash ash\noak NA ash elm\noak elm elm elm\n");
  const auto fit = [&](const std::string& file) {
    return folder.run("daavm-potts fit --colors 4 --draws 200 --json " + file).json()["parameters"];
  };
  CHECK(fit("one.csv") == fit("zero.csv"));
  CHECK(fit("words.csv") == fit("zero.csv"));

  const nlohmann::json seen =
      folder.run("daavm-potts inspect words.csv --colors 4 --theta 0.5 --json").json();
  CHECK(seen["statistics"][0] == 8);
  CHECK(seen["log_h"] == 4);
  CHECK(seen["holes"] == 1);
  CHECK(seen["neighbour_pairs"] == 13);

  REQUIRE(folder.run("daavm-potts simulate words.csv --colors 3 --theta 0.5 --draws 2 --save y.csv")
              .status == 0);
  CHECK_THAT(folder.read("y.csv"), mentions(",NA,") && !mentions("1"));
}

TEST_CASE("daavm-potts warns of a lattice of one colour") {
  const Scratch folder;
  folder.write("flat.csv", "1,1,1,1\n1,1,1,1\n1,1,1,1\n");
  CHECK(folder.run("daavm-potts inspect flat.csv --colors 2 --json").json()["mple"].is_null());
  CHECK_THAT(folder.run("daavm-potts fit flat.csv --colors 2 --json").json()["warnings"].dump(),
             mentions("prior_bound"));
}

TEST_CASE("daavm-potts refuses bad lattices with the file, the line and the cause") {
  const Scratch folder;
  folder.write("three.csv", "1,2,1\n2,2,1\n1,3,1\n");
  folder.write("ragged.csv", "1,2,1\n2,2\n1,1,1\n");
  folder.write("apart.csv", "1,NA,1\nNA,2,NA\n1,NA,2\n");
  for (const auto& [arguments, cause] : std::vector<std::pair<std::string, std::string>>{
           {"fit three.csv --colors 2", "three.csv, line 3: '3'"},
           {"fit ragged.csv --colors 2", "ragged.csv, line 2"},
           {"fit apart.csv --colors 2", "apart.csv: the lattice has no pair"},
           {"fit three.csv", "--colors"},
           {"fit three.csv --colors 256", "--colors"},
           {"simulate --colors 2 --theta 1", "--size"},
           {"simulate three.csv --size 4 --colors 3 --theta 1", "--size"},
           {"simulate --size 0x4 --colors 2 --theta 1", "--size"},
           {"simulate --size 100000 --colors 2 --theta 1", "268435456 sites"}}) {
    const Outcome outcome = folder.run("daavm-potts " + arguments);
    CAPTURE(arguments);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, mentions(cause));
  }
}

TEST_CASE("pooling does not trust one inner cycle") {
  const Scratch dir;
  REQUIRE(dir.run("daavm-potts simulate --size 12 --colors 3 --theta 0.5 --save x.csv").status ==
          0);
  const std::string seed = GENERATE("1", "21", "40");
  const nlohmann::json fit =
      dir.run("daavm-potts fit x.csv --colors 3 --method pooled --json --seed " + seed).json();
  CHECK(fit.at("inner") >= 2);
  CHECK(fit.at("pooling").at("passed") == true);
}
