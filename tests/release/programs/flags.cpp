#include <string>

#include "release/programs/effects.hpp"

// Every flag and choice word of 0.1.0.

namespace released {
namespace {

using daavm::test::mentions;

const std::string tiny_run = " --chains 1 --draws 10 --json";
constexpr int particles = 20;

/// Each verb, with what makes it quick and makes it print what it read.
Flags verbs(const std::string& theta, int inner = 2) {
  return {"fit --warmup 10 --inner " + std::to_string(inner) + tiny_run,
          "inspect --json --theta=" + theta, "simulate --draws 3 --theta=" + theta};
}

TEST_CASE("0.1.0: the flags that every fit has") {
  struct Group {
    std::string base;
    Flags changing;
    Flags keeping;
  };
  const std::vector<Group> groups{
      {tiny_run,
       {"--method avm", "--method gp", "--method subsample --subsets 2", "--estimator mple",
        "--estimator mcmle", "--algorithm moller", "--inner 9", "--warmup 7", "--thin 2",
        "--seed 2", "--start 1.5", "--surrogate-only", "--prior 'all=normal(1,1)'",
        "--prior 'theta=lognormal(0,1)'", "--prior 'theta=uniform(0,1)'",
        "--prior 'theta=beta(2,2)'", "--prior 'theta=gamma(2,2)'"},
       {"--method auto", "--estimator posterior", "--algorithm exchange", "--proposal auto",
        "--inner auto", "--warmup auto", "--threads 2", "--quiet", "--simd auto"}},
      {tiny_run + " --method gaussian", {"--proposal random-walk"}, {"--proposal shaped"}},
      {" --chains 1 --draws 200 --json --method gp --surrogate-only",
       {"--gp-design abc", "--gp-points 20", "--gp-samples 300"},
       {"--gp-design avm", "--gp-points auto", "--gp-samples auto", "--gp-trend quadratic",
        "--gp-range shaped"}},
      {" --chains 1 --draws 200 --json --method gp --surrogate-only --gp-points 6",
       {"--gp-trend linear"},
       {}},
      {tiny_run + " --method subsample --subsets 2",
       {"--subsample-rule paper", "--subsample-inner 2"},
       {"--subsample-rule midpoint"}},
      {tiny_run + " --method subsample", {"--subsets 4"}, {"--subsets auto"}},
      {" --json", {"--ess 900", "--max-iterations 150", "--chains 2", "--draws 10"}, {}},
      {" --json --draws 10", {"--chain-id 2"}, {}}};
  const Effects dir;
  for (const auto& [base, changing, keeping] : groups) {
    dir.check(potts.command("fit") + base, changing, keeping);
  }
  // In one dimension the two ranges are the same.
  dir.check(ergm.command("fit") + tiny_run + " --method gp --gp-points 30 --surrogate-only",
            {"--gp-range isotropic"});

  // The other programs must get past each flag, as far as opening the data.
  for (const Problem& problem : {ergm, points, sir}) {
    for (const auto& [base, changing, keeping] : groups) {
      for (const Flags& list : {changing, keeping}) {
        for (const std::string& flags : list) {
          dir.check_refuses(
              "daavm-" + problem.name + " fit absent.csv " + problem.model + base + " " + flags,
              "absent.csv");
        }
      }
    }
  }
}

TEST_CASE("0.1.0: the flags of each program's verbs, its folders and its comparison") {
  const Problem problem = GENERATE(from_range(problems));
  const Effects dir;
  const std::string program = "daavm-" + problem.name;
  for (const char* verb : {" ", " fit ", " inspect ", " simulate "}) {
    CHECK_THAT(dir.result(program + verb + "--help"), mentions("Usage"));
    dir.check_same(program + verb + "-h", program + verb + "--help");
    dir.check_same(program + verb + "--version", program + " --version");
  }
  const std::string simulate = problem.command("simulate") + " --theta=" + problem.theta;
  dir.check(simulate, {"--draws 2", "--seed 2"}, {"--inner auto", "--save saved.csv"});
  CHECK(dir.has("saved.csv"));
  if (problem.name != "sir") dir.check(simulate + " --draws 5", {"--inner 1"});
  dir.check(problem.command("inspect"), {"--json", "--theta=" + problem.theta + " --seed 2"});
  for (const std::string& verb : verbs(problem.theta, problem.name == "sir" ? particles : 2)) {
    // A processor may lack the wider instructions, and then the refusal says so.
    for (const std::string simd : {"portable", "avx2", "avx512"}) {
      const auto outcome = dir.run(problem.command(verb) + " --simd " + simd);
      if (outcome.status != 0) CHECK_THAT(outcome.err, mentions("processor"));
    }
  }

  const std::string fit = "SLURM_ARRAY_TASK_ID=3 " + problem.command("fit") +
                          " --chain-id auto --draws 10 --warmup 5 --thin 2 --seed 4 --out run "
                          "--checkpoint-every 0 --json";
  const nlohmann::json first = dir.run(fit).json();
  CHECK((first.at("warmup") == 5 && first.at("thin") == 2 && first.at("seed") == 4));
  CHECK(dir.run(fit).status == 2);
  CHECK(dir.run(fit + " --resume").json().at("parameters") == first.at("parameters"));
  CHECK(dir.run(fit + " --overwrite").json().at("parameters") == first.at("parameters"));
  dir.check("daavm-summary run --out merged", {"--overwrite --json"});
  CHECK(dir.has("merged/draws.csv"));

  const std::string compare =
      "daavm-compare " + problem.name + " " + problem.arguments() +
      " --variants avm --draws 10 --warmup 5 --chains 1 --inner 20 --threads 1 --start=" +
      problem.theta + " --seeds 2 --seed 3 --out page --overwrite --json --quiet";
  const nlohmann::json row = dir.run(compare).json().at("rows").at(0);
  CHECK((row.at("draws") == 10 && row.at("warmup") == 5 && row.at("chains") == 1));
  CHECK((row.at("inner") == 20 && row.at("seed") == 3 && row.at("trials").size() == 2));
  CHECK((dir.has("page/comparison.json") && dir.has("page/comparison.html")));
}

TEST_CASE("0.1.0: the other flags of daavm-compare and daavm-summary") {
  const Effects dir;
  for (const std::string program : {"daavm-compare", "daavm-summary"}) {
    CHECK_THAT(dir.result(program + " --help"), mentions("Usage"));
    dir.check_same(program + " -h", program + " --help");
    CHECK_FALSE(dir.result(program + " --version").empty());
  }
  const nlohmann::json rows =
      dir.run("daavm-compare potts " + potts.arguments() +
              " --ess 20 --chains 1 --seeds 1 --prior 'all=beta(2,2)' --json --variants "
              "avm,gaussian,gaussian-walk,gp,gp-walk,subsample,subsample-walk")
          .json()
          .at("rows");
  CHECK(rows.size() == 7);
  CHECK(rows.at(0).at("parameters").at(0).at("prior") == "beta(2,2)");
  const std::string paper =
      "daavm-compare paper --data none --share 0.002 --threads 1 --seeds 1 --seed 2 --out page "
      "--overwrite --quiet --json --problems ";
  CHECK(dir.run(paper + "potts --stand-in").json().at("rows").at(0).at("stand_in") == true);
  dir.check_refuses(paper + "potts,points,ergm,sir", "--stand-in");
}

TEST_CASE("0.1.0: the flags that say how to read each file") {
  const Effects dir;
  dir.write("window.csv", "x,y\n0,0\n1.5,0\n1.5,1\n0,1\n");
  dir.write("kin.csv", "from,to,value\n1,2,0.5\n3,4,1.5\n");
  REQUIRE(dir.run("(echo id; seq 12) > nodes.csv").status == 0);
  const Problem covariates{
      "ergm", "--nodes nodes.csv --edgecov kin=kin.csv --formula 'edges + edgecov(\"kin\")'",
      "-1,0.1"};
  const Problem polygon{"points", "--window polygon:window.csv --model strauss --radius 0.1",
                        points.theta};
  const auto [problem, file, prefix] = GENERATE_COPY(
      table<Problem, std::string, std::string>({{potts, "potts.csv", " --"},
                                                {ergm, "ergm.csv", " --"},
                                                {points, "points.csv", " --"},
                                                {sir, "sir.csv", " --"},
                                                {covariates, "nodes.csv", " --nodes-"},
                                                {covariates, "kin.csv", " --edgecov-"},
                                                {polygon, "window.csv", " --window-"}}));
  const std::string clean = dir.read(file);
  std::string flags = prefix + (problem.name == "potts" ? "header no" : "header yes");
  for (const char* flag :
       {"separator @", "row-names yes", "decimal comma", "dates dmy", "skip 2"}) {
    flags += prefix + flag;
  }
  for (const std::string& verb : verbs(problem.theta, problem.name == "sir" ? particles : 2)) {
    CAPTURE(file, verb);
    dir.write(file, clean);
    const std::string expected = dir.result(problem.command(verb));
    REQUIRE_FALSE(expected.empty());
    dir.run("(echo 1@2; echo 3@4; tr ,. @, < " + file +
            " | awk '{print NR+50 \"@\" $0}') > awkward; mv awkward " + file);
    CHECK(dir.result(problem.command(verb) + flags) == expected);
    CHECK(dir.result(problem.command(verb)) != expected);
  }
}

TEST_CASE("0.1.0: the words for separators, marks and dates") {
  const Effects dir;
  for (const auto& [word, mark] :
       {std::pair{"comma", ","}, {"semicolon", ";"}, {"tab", "\\t"}, {"space", " "}}) {
    dir.run(std::string{"tr , '"} + mark + "' < points.csv > x.csv");
    dir.check_same("daavm-points inspect x.csv " + points.model +
                       " --json --decimal point --row-names no --separator " + word,
                   points.command("inspect") + " --json");
  }
  dir.write("x.csv", "date,cases\n01/01/2024,3\n01/02/2024,8\n01/03/2024,16\n");
  dir.check("daavm-sir inspect x.csv " + sir.model, {"--dates dmy", "--dates mdy"});
}

TEST_CASE("0.1.0: the flags of the Potts model") {
  const Effects dir;
  dir.run(
      "(echo a,b,c; awk -F, '{for (i = 1; i <= NF; i++) print $i \",\" NR \",\" i}' potts.csv) > "
      "sites.csv");
  for (const std::string& verb : verbs(potts.theta)) {
    dir.check(potts.command(verb), {"--boundary torus"},
              {"--boundary free", "--kernel auto", "--layout auto", "--layout grid"});
    dir.check_same(
        "daavm-potts " + verb +
            " sites.csv --colors 3 --layout sites --x-column c --y-column b --label-column a",
        potts.command(verb));
  }
  dir.check("daavm-potts simulate --colors 3 --theta 0.9 --draws 5", {"--size 6x7"});
  dir.check("daavm-potts simulate --colors 3 --theta 0.9 --draws 5 --size 8",
            {"--kernel gibbs", "--kernel sw"});
}

TEST_CASE("0.1.0: the flags of the ERGM") {
  const Effects dir;
  dir.run(
      "awk -F, 'NR == 1 {print \"w,a,b\\n0,1,12\"} NR > 1 {print \"1,\" $0}' ergm.csv > "
      "x.csv\n(echo age,who; seq 12 | sed 's/^/7,/') > nodes.csv");
  dir.write("matrix.csv", "0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n");
  for (const std::string& verb : verbs("-1")) {
    const std::string edges = "daavm-ergm " + verb + " --formula edges ";
    dir.check(edges + "ergm.csv --nodes 12", {"--directed"},
              {"--format auto", "--format edges", "--weight-column none", "--max-two-paths 5000"});
    dir.check_same(edges +
                       "x.csv --from-column a --to-column b --weight-column w --nodes nodes.csv "
                       "--id-column who",
                   edges + "ergm.csv --nodes 12");
    dir.check_same(edges + "matrix.csv --format matrix", edges + "matrix.csv");
    dir.check("daavm-ergm " + verb + " ergm.csv --nodes 12 --formula 'edges + offset(triangle)'",
              {"--offset-coef=-0.5"});
  }
  dir.check(ergm.command("fit") + tiny_run, {"--gof 5"});
  dir.check_refuses(ergm.command("simulate") + " --theta 5,0 --max-two-paths 200",
                    "--max-two-paths");
}

TEST_CASE("0.1.0: the flags of the point processes") {
  const Effects dir;
  dir.run("awk -F, 'NR == 1 {print \"a,b\"} NR > 1 {print $2 \",\" $1}' points.csv > x.csv");
  dir.write("window.csv", "a,b\n0,0\n0,2\n1,2\n1,0\n");
  for (const std::string& verb : verbs(points.theta)) {
    const std::string strauss = "daavm-points " + verb + " points.csv --radius 0.1 --window ";
    dir.check_same("daavm-points " + verb + " x.csv --x-column b --y-column a " + points.model,
                   points.command(verb));
    dir.check(strauss + "rect:0,1,0,1",
              {"--model strauss-hard --hard-core 0.001", "--model geyer --saturation 2"});
  }
  const std::string inspect = "daavm-points inspect points.csv --json --window ";
  dir.check(inspect + "disc:0.5,0.5,0.8 --model strauss", {"--radius 0.1"});
  dir.check(inspect + "polygon:window.csv --model strauss --radius 0.1",
            {"--window-x-column b --window-y-column a"});
  // This model's estimates are slow, so only simulate runs it.
  const std::string attraction = " --window rect:0,1,0,1 --model attraction-repulsion";
  dir.check("daavm-points simulate --theta 20,1.5,0.1,10 --draws 5 --inner 5" + attraction,
            {"--range 0.2", "--cap 0.1", "--hard-core 0.05"});
  for (const std::string verb : {"fit", "inspect"}) {
    dir.check_refuses("daavm-points " + verb + " absent.csv --range 0.2 --cap 1" + attraction,
                      "absent.csv");
  }
}

TEST_CASE("0.1.0: the flags of the epidemic") {
  const Effects dir;
  dir.run("awk -F, 'NR == 1 {print \"a,b\"} NR > 1 {print $2 \",\" $1 * 2}' sir.csv > x.csv");
  dir.check(sir.command("inspect") + " --json --theta " + sir.theta,
            {"--susceptible 0.9", "--step binomial", "--substeps 2", "--reports incidence",
             "--noise poisson", "--particles 500"},
            {"--step poisson", "--reports prevalence", "--noise binomial", "--particles auto",
             "--time-step auto"});
  for (const std::string& verb : verbs(sir.theta + ",5", particles)) {
    const std::string model =
        " --population 500 --infected 5 --susceptible 0.9 --step binomial --substeps 2 --reports "
        "incidence --noise negbin";
    dir.check("daavm-sir " + verb + model, {"x.csv --time-column b --cases-column a --time-step 2",
                                            "x.csv --time-column none --cases-column a"});
  }
  dir.check(sir.command("fit") + tiny_run, {"--particles 77"});
  dir.check("daavm-sir simulate " + sir.model + " --theta " + sir.theta, {"--times 4"});
}

}  // namespace
}  // namespace released
