#include <cmath>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/program.hpp"
#include "support/shared_data.hpp"

// Files as other tools write them, and the words that a user gets about them.

namespace daavm::test {
namespace {

const std::string pines =
    "daavm-points inspect in.csv --model strauss --radius 1 --window polygon:w";

}  // namespace

TEST_CASE("a window with a hole reads the same as a ring table, WKT and GeoJSON") {
  const Scratch dir;
  const std::string outer = "0,0\n10,0\n10,10\n0,10\n";
  const std::string inner = "2,2\n6,2\n6,6\n2,6\n";
  const std::string wkt = "((0 0, 10 0, 10 10, 0 10, 0 0), (2 2, 6 2, 6 6, 2 6, 2 2))";
  const std::string rings = "[[[0,0],[10,0],[10,10],[0,10],[0,0]],[[2,2],[6,2],[6,6],[2,6],[2,2]]]";
  for (
      const std::string& window : std::vector<std::string>{
          "x,y\n" + outer + "0,0\n" + inner + "2,2\n",
          outer + "NA,NA\n" + inner,
          "ring;X;Y\n1;0;0\n1;10;0\n1;10;10\n1;0;10\n2;2;2\n2;6;2\n2;6;6\n2;2;6\n",
          "x,y,teil\n0,0,a\n10,0,a\n10,10,a\n0,10,a\n2,2,b\n6,2,b\n6,6,b\n2,6,b\n",
          "POLYGON " + wkt,
          "WKT,name\n\"MultiPolygon (" + wkt + ")\",West point\n",
          R"({"type": "Polygon", "coordinates": )" + rings + "}",
          "\xef\xbb\xbf"
          R"({"type":"FeatureCollection","features":[{"type":"Feature","geometry":{"type":"MultiPolygon","coordinates":[)" +
              rings + "]}}]}",
      }) {
    CAPTURE(window);
    dir.write("w", window);
    dir.write("in.csv", "x,y\n1,1\n1.5,1\n8,8\n");
    CHECK_THAT(dir.run(pines + " --json").json()["window_area"].get<double>(),
               WithinRel(84, 1e-12));
    dir.write("in.csv", "x,y\n1,1\n4,4\n");
    dir.check_refuses(pines, "line 3");
  }
}

TEST_CASE("a window file's error names its cause") {
  const Scratch dir;
  dir.write("in.csv", "x,y\n1,1\n");
  const auto refuses = [&](const std::string& window, const std::string& cause) {
    dir.write("w", window);
    dir.check_refuses(pines, cause);
  };
  refuses("POLYGON ((0 0, 9 0, 0 9), (20 20, 21 20, 20 21))", "hole lies outside");
  refuses("POLYGON ((0 0, 9 0,\n0 x))", "line 2");
  refuses("LINESTRING (0 0, 9 0, 0 9)", "no window");
  refuses(R"({"type": "Point", "coordinates": [0, 0]})", "'Point' is no window");
  refuses("{\"type\":\n\"Polygon\",", "line 2");
  refuses("{\"a\":" + std::string(40, '['), "limit of 32");
}

TEST_CASE("counts that are not one time unit's new cases get a notice and an option") {
  const Scratch dir;
  const auto inspect = [&](const std::string& cases, const std::string& options = "") {
    dir.write("cases.csv", cases);
    return dir.run("daavm-sir inspect cases.csv --population 500 --reports incidence --json " +
                   options);
  };
  const std::string totals = "2\n5\n11\n19\n24\n25\n";
  CHECK_THAT(inspect("cumulative\n" + totals).err, mentions("--cumulative"));
  CHECK_THAT(inspect("cases\n" + totals).err, mentions("running totals"));
  CHECK(inspect("cases\n" + totals, "--cumulative").json()["statistics"] ==
        nlohmann::json{25, 8, 4});
  const std::string turns = "day,cases\n3,4\n7,9\n10,6\n14,5\n";
  CHECK_THAT(inspect(turns).err, mentions("--spans"));
  CHECK(inspect(turns, "--spans").json()["times"] == 14);
  CHECK_THAT(inspect("week,cases\n1,3\n2,9\n4,5\n5,2\n").err, !mentions("--spans"));
}

TEST_CASE("R0 is that of the process as it is stepped, and a coarse step is warned of") {
  const Scratch dir;
  const std::string model = " --population 5000 --infected 10 --step binomial";
  dir.run("daavm-sir simulate --times 15 --theta 1.3,1.2,0.5 --save cases.csv" + model);
  const nlohmann::json fit = dir.run(
                                    "daavm-sir fit cases.csv --json --threads 1 --draws 100 "
                                    "--particles 200 --prior 'gamma=uniform(1.199,1.201)'" +
                                    model)
                                 .json();
  CHECK_THAT(fit["derived"][0]["mean"].get<double>(),
             WithinRel(fit["parameters"][0]["mean"].get<double>() / (1 - std::exp(-1.2)), 1e-3));
  CHECK_THAT(fit["warnings"].dump(), mentions("coarse_step") && mentions("--substeps"));
}

// It takes too long for the suite, so it runs only by name.
TEST_CASE("Baltimore's measles grows, and so has an R0 above 1 under coarse steps", "[.]") {
  SKIP_WITHOUT_SHARED_DATA();
  const nlohmann::json fit =
      Scratch{}
          .run("daavm-sir fit " + data_file("baltimore_measles_1944.csv") +
               " --population 895343 --infected 30 --reports incidence --noise negbin --step "
               "binomial --substeps 10 --particles 64 --draws 100 --chains 1 --json --prior "
               "'beta=lognormal(1.6,0.3)' --prior 'gamma=lognormal(1.7,0.3)'")
          .json();
  CHECK(fit["parameters"][0]["mean"] < fit["parameters"][1]["mean"]);
  CHECK_THAT(fit["derived"][0]["mean"].get<double>(), WithinAbs(1.1, 0.05));
  CHECK_THAT(fit["warnings"].dump(), mentions("coarse_step"));
}

TEST_CASE("hexagonal spots that have no square neighbours are named as such") {
  const Scratch dir;
  dir.write("spots.csv",
            "barcode,array_row,array_col,cluster\nAA,0,0,1\nAC,0,2,2\nAG,1,1,1\nAT,1,3,1\n");
  dir.check_refuses("daavm-potts inspect spots.csv --colors 2", "hexagonal");
}

TEST_CASE("a fit that needs very many particles says so before it samples") {
  const Scratch dir;
  SKIP_WITHOUT_SHARED_DATA();
  const Outcome outcome =
      dir.run("mkfifo said; daavm-sir fit " + data_file("school_influenza_1978.csv") +
              " --population 763 --threads 1 2>said & "
              "grep -m1 many_particles said; kill $! || true");
  CHECK_THAT(outcome.out, mentions("--noise negbin"));
}

TEST_CASE("a task that is submitted again alone keeps its chain, and a gap in a merge is named") {
  const Scratch dir;
  dir.run("daavm-potts simulate --size 8 --colors 2 --theta 0.3 --save l.csv");
  const std::string fit =
      " daavm-potts fit l.csv --colors 2 --draws 20 --threads 1 --chain-id auto --out ";
  REQUIRE(dir.run("for k in 0 1 3; do SLURM_ARRAY_TASK_MIN=0 SLURM_ARRAY_TASK_ID=$k" + fit +
                  "parts; done")
              .status == 0);
  CHECK_THAT(dir.run("daavm-summary parts --json").json()["warnings"].dump(),
             mentions("missing_chains") && mentions("chain 3"));
  REQUIRE(dir.run("SLURM_ARRAY_TASK_MIN=2 SLURM_ARRAY_TASK_ID=2" + fit + "parts").status == 0);
  CHECK(dir.has("parts/chain-3"));
  CHECK_THAT(dir.run("daavm-summary parts --json").json()["warnings"].dump(),
             !mentions("missing_chains"));
  dir.run("SLURM_PROCID=0 PMI_SIZE=3 PMI_RANK=2" + fit + "ranks");
  CHECK(dir.has("ranks/chain-3"));
}

TEST_CASE("statnet's newer name of a degree by attribute is taken too") {
  const Scratch dir;
  dir.write("nodes.csv", "id,Sex\n1,F\n2,F\n3,M\n4,M\n");
  dir.write("edges.csv", "1,2\n2,3\n");
  CHECK(dir.run("daavm-ergm inspect edges.csv --nodes nodes.csv --formula \"degree(1, by='Sex')\" "
                "--json --theta deg1.Sex.F=2,deg1.SexM=3")
            .json()["log_h"] == 5);
}

TEST_CASE("the levels that a triangle term leaves out count as one more, as in the release") {
  const Scratch dir;
  dir.write("nodes.csv", "id,g\n1,a\n2,b\n3,c\n4,b\n");
  dir.write("edges.csv", "2,3\n3,4\n2,4\n");
  CHECK(dir.run("daavm-ergm inspect edges.csv --nodes nodes.csv --json --formula "
                "\"triangle('g', levels='a')\"")
            .json()["statistics"][0] == 1);
}

TEST_CASE("rstan reads the chains that daavm-summary writes for it") {
  const Scratch dir;
  dir.run(
      "daavm-potts simulate --size 8 --colors 2 --theta 0.3 --save l.csv\n"
      "daavm-potts fit l.csv --colors 2 --draws 20 --thin 2 --threads 1 --out run");
  const nlohmann::json merged = dir.run("daavm-summary run --rstan stan --json").json();
  CHECK_THAT(dir.read("stan/rstan-4.csv"), mentions("\nlp__,theta\n"));
  CHECK(dir.run("grep '^0,' stan/rstan-4.csv | cut -d, -f2").out ==
        dir.run("grep '^[0-9]' run/chain-4.csv").out);
  dir.check_refuses("daavm-summary run --rstan stan", "--overwrite");
  SKIP_WITHOUT("Rscript -e 'stopifnot(nzchar(system.file(package = \"rstan\")))'", "rstan");
  const Outcome mean = dir.run(
      "Rscript -e 'cat(mean(as.array(rstan::read_stan_csv(Sys.glob(\"stan/*\")))[, , "
      "\"theta\"]))'");
  CHECK_THAT(mean.json().get<double>(),
             WithinRel(merged["parameters"][0]["mean"].get<double>(), 1e-5));
}

}  // namespace daavm::test
