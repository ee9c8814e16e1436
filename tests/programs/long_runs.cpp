#include <algorithm>
#include <string>

#include "support/catch.hpp"
#include "support/small_run.hpp"

namespace daavm::test {
namespace {

const std::string slow_fit = small_fit + "--inner 100 --chains 2 --threads 1 --quiet ";

/// Starts a run that would never end, and waits until it has written `file`. `$!` is its process.
std::string endless_run_until(const std::string& file) {
  return slow_fit + "--draws 1e8 --checkpoint-every 0 --out run &\n" +
         "for try in $(seq 6000); do [ -e run/" + file + " ] && break; sleep 0.01; done\n";
}

/// Resumes well past what was saved, and compares with a run that was never broken.
void check_resumes(const SmallRun& dir) {
  const auto saved =
      dir.has("run/draws.csv") ? std::ranges::count(dir.read("run/draws.csv"), '\n') : 0;
  const std::string fit = slow_fit + "--json --draws " + std::to_string(saved + 2000);
  nlohmann::json resumed = dir.run(fit + " --out run --resume").json();
  nlohmann::json unbroken = dir.run(fit + " --out unbroken").json();
  for (const std::string file : {"draws.csv", "chain-1.csv", "chain-2.csv"}) {
    CHECK((dir.read("run/" + file) == dir.read("unbroken/" + file)));
  }
  CHECK(resumed.at("parameters") == unbroken.at("parameters"));
  CHECK(dir.run("ls run").out == dir.run("ls unbroken").out);
}

TEST_CASE("Ctrl-C saves the run, and resuming gives the unbroken run's bytes") {
  const SmallRun dir;
  const std::string signal = GENERATE("INT", "TERM");
  const Outcome outcome =
      dir.run(endless_run_until("draws.csv") + "kill -" + signal + " $!; wait $!");
  CHECK(outcome.status == 130);
  CHECK_THAT(outcome.err, mentions("--resume"));
  CHECK(!dir.has("run/summary.json"));
  CHECK_THAT(dir.run("daavm-summary run").err, mentions("has not finished"));
  check_resumes(dir);
}

TEST_CASE("kill -9 at any stage loses nothing") {
  const SmallRun dir;
  const std::string stage = GENERATE(".lock", "checkpoint.bin", "draws.csv", "chain-2.csv");
  CAPTURE(stage);
  REQUIRE(dir.run(endless_run_until(stage) + "kill -9 $!; wait $!").status == 137);
  check_resumes(dir);
}

TEST_CASE("a full disk stops the run, and leaves one that resumes") {
  SKIP_UNLESS(std::filesystem::exists("/dev/full"), "needs /dev/full");
  const SmallRun dir;
  const std::string file = GENERATE("checkpoint.bin", "draws.csv", "report.html");
  CAPTURE(file);
  REQUIRE(dir.run(slow_fit + "--draws 100 --out run").status == 0);
  const std::string before = dir.read("run/" + file);
  const Outcome outcome = dir.run("ln -s /dev/full run/" + file + ".partial\n" + slow_fit +
                                  "--draws 300 --out run --resume");
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.err, mentions("cannot write run/" + file + ": No space left"));
  CHECK((!dir.has("run/" + file) || dir.read("run/" + file) == before));
  check_resumes(dir);
}

TEST_CASE("a write that is cut off part way leaves a run that resumes") {
  const SmallRun dir;
  CHECK(
      dir.run("ulimit -f 100\n" + slow_fit + "--draws 1e8 --checkpoint-every 0 --out run").status ==
      1);
  check_resumes(dir);
}

TEST_CASE("two runs cannot write into one folder") {
  const SmallRun dir;
  const Outcome outcome = dir.run(endless_run_until("checkpoint.bin") + slow_fit +
                                  "--out run --resume || echo $?; kill -9 $!");
  CHECK(outcome.out == "2\n");
  CHECK_THAT(outcome.err, mentions("another run is writing into run"));
}

TEST_CASE("an earlier run is replaced only on request") {
  const SmallRun dir;
  const std::string fit = small_fit + "--draws 50 --out run ";
  REQUIRE(dir.run(fit + "; echo mine > run/notes.txt").status == 0);
  const std::string before = dir.run("cksum run/*").out;
  const auto refused = [&](const std::string& options, const std::string& cause) {
    dir.check_refuses(fit + options, cause);
  };
  refused("", "add --resume to continue it, --overwrite to replace it");
  refused("--resume --seed 2", "another seed");
  refused("--resume --prior 'all=uniform(0,3)'", "another prior");
  refused("--resume --boundary torus", "another model");
  refused("--overwrite --prior 'all=uniform(3,0)'", "--prior");
  CHECK(dir.run("cksum run/*").out == before);
  dir.write("run/checkpoint.bin", dir.read("run/checkpoint.bin").substr(0, 200));
  refused("--resume", "damaged");
  dir.run("rm run/checkpoint.bin");
  refused("--resume", "without a checkpoint");
  REQUIRE(dir.run(fit + "--overwrite --chains 1").status == 0);
  CHECK(dir.run("ls run").out ==
        "chain-1.csv\ncheckpoint.bin\ndraws.csv\nnotes.txt\nproblem.bin\nreport.html\nsummary."
        "json\n");
}

/// Compares the chains under parts/ with one run of three chains.
void check_merges(const SmallRun& dir) {
  const nlohmann::json whole =
      dir.run(small_fit + "--draws 500 --chains 3 --out whole --json").json();
  const nlohmann::json merged = dir.run("daavm-summary parts --json --out merged").json();
  for (const char* key : {"parameters", "iterations", "eff", "warnings", "method", "inner"}) {
    CHECK(merged.at(key) == whole.at(key));
  }
  CHECK((dir.read("merged/draws.csv") == dir.read("whole/draws.csv")));
}

TEST_CASE("chains that Slurm's environment numbers merge into the whole run") {
  const SmallRun dir;
  const std::string each =
      GENERATE("for k in 1 2 3; do SLURM_PROCID=0 SLURM_ARRAY_TASK_ID=$k ",
               "for k in 0 1 2; do SLURM_ARRAY_TASK_MIN=0 SLURM_ARRAY_TASK_ID=$k ",
               "for k in 0 1 2; do SLURM_PROCID=$k ");
  REQUIRE(dir.run(each + small_fit + "--draws 500 --chain-id auto --out parts; done").status == 0);
  check_merges(dir);
}

TEST_CASE("chains under mpirun merge into the whole run") {
  SKIP_WITHOUT("mpirun --version | grep 'Open MPI'", "Open MPI");
  const SmallRun dir;
  dir.run("cp \"$(command -v daavm-potts)\" .");
  const Outcome outcome =
      dir.run(dir.as_plain_user() +
              "mpirun --host localhost:3 --oversubscribe --mca oob_tcp_if_include lo -n 3 ./" +
              small_fit + "--draws 500 --chain-id auto --out parts");
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  check_merges(dir);
}

TEST_CASE("daavm-summary refuses runs that do not belong together") {
  const SmallRun dir;
  REQUIRE(dir.run(small_fit + "--draws 50 --chain-id 1 --out a").status == 0);
  const auto refused = [&](const std::string& before, const std::string& cause) {
    dir.check_refuses("rm -rf b\n" + before + "\ndaavm-summary a b", cause);
  };
  const std::string second = small_fit + "--chain-id 2 --out b --draws ";
  refused("cp -r a b", "a and b both hold chain 1");
  refused(second + "60", "60 draws a chain, not 50");
  refused(second + "50 --seed 2", "b does not belong with a: it has another seed");
  refused(second + "50 --method avm", "another method");
  refused(second + "50; cp a/draws.csv b", "does not hold the draws that summary.json describes");
  refused(second + "50; echo '{\"format\": 1}' > b/summary.json", "b/summary.json is damaged");
  refused("mkdir b", "b holds no run");
  refused("echo 1,2,1,2,1,2 >> lattice.csv; " + second + "50", "does not belong with a");
}

}  // namespace
}  // namespace daavm::test
