#include "compare/paper.hpp"

#include <algorithm>
#include <fstream>

#include "cli/arguments.hpp"
#include "cli/parameters.hpp"
#include "programs/programs.hpp"

namespace daavm::compare {
namespace {

struct PaperRow {
  std::string variant;
  Words arguments;
  Published published;
};

struct PaperProblem {
  std::string problem;
  std::string file;
  std::string nodes_file;  ///< For a network.
  std::string source;
  Words model;
  Words inner;
  int iterations;
  int burn_in;
  std::string stand_in_theta;
  Words stand_in_size;
  std::vector<PaperRow> rows;
};

Words emulator(const std::string& design, int points, int samples) {
  return {"--method",     "gp",
          "--gp-design",  design,
          "--gp-points",  std::to_string(points),
          "--gp-samples", std::to_string(samples),
          "--gp-trend",   "linear",
          "--gp-range",   "isotropic"};
}

Words subsets(int count) {
  return {"--method", "subsample", "--subsample-rule", "paper", "--subsets", std::to_string(count)};
}

Words frequentist(const std::string& estimator) {
  return {"--method", "gaussian", "--estimator", estimator};
}

std::vector<PaperProblem> paper_problems() {
  const Words plain{"--method", "avm"};
  const Words ten_cycles{"--inner", "10"};
  return {
      {"potts",
       "potts_32.csv",
       "",
       "a 32 by 32 torus of 4 colours, simulated at 0.8 with R's potts package",
       {"--colors", "4", "--boundary", "torus", "--kernel", "gibbs"},
       ten_cycles,
       50'000,
       10'000,
       "0.8",
       {"--size", "32"},
       {{"AVM", plain, {0.77, 0.70, 0.84, 77.5, 50'000}},
        {"GP40", emulator("abc", 40, 1000), {0.77, 0.70, 0.84, 50.4, 29'081, 0.70}},
        {"F", frequentist("mple"), {0.77, 0.70, 0.84, 41.6, 26'912, 0.72}}}},
      // The paper gives no burn-in for this one, so it has the same share as the two around it.
      {"points",
       "rsv_1a2a.tsv",
       "",
       "the 1A2A cells of Goldstein and others (2015), in the GitHub repository jwpark88/FuncEmul",
       {"--window", "disc:2000,2000,1350", "--model", "attraction-repulsion", "--range", "100"},
       ten_cycles,
       40'000,
       8'000,
       "2.96e-4,1.34,11.5,0.22",
       {},
       {{"AVM", plain, {2.96e-4, 2.61e-4, 3.29e-4, 60 * 4.56, 40'000}},
        {"GP100", emulator("avm", 100, 2000), {2.97e-4, 2.63e-4, 3.27e-4, 60 * 3.98, 32'112, 0.28}},
        {"GP200", emulator("avm", 200, 2000), {2.97e-4, 2.66e-4, 3.31e-4, 60 * 2.28, 17'488, 0.70}},
        {"GP400", emulator("avm", 400, 2000), {2.97e-4, 2.63e-4, 3.29e-4, 60 * 2.58, 17'733, 0.73}},
        {"S4", subsets(4), {2.97e-4, 2.62e-4, 3.30e-4, 60 * 2.21, 16'707, 0.65}},
        {"S8", subsets(8), {2.99e-4, 2.65e-4, 3.32e-4, 60 * 2.68, 22'339, 0.50}},
        {"S16", subsets(16), {2.98e-4, 2.64e-4, 3.27e-4, 60 * 3.12, 26'635, 0.39}}}},
      {"ergm",
       "faux_mesa_edges.csv",
       "faux_mesa_nodes.csv",
       "faux.mesa.high in R's ergm package, as an edge list and a node table with id and Grade",
       {"--formula",
        "edges + nodematch(\"Grade\", diff=TRUE) + gwdegree(0.25, fixed=TRUE) + gwesp(0.25, "
        "fixed=TRUE)"},
       ten_cycles,
       50'000,
       10'000,
       "-6.35,1.89,2.08,1.90,2.05,2.35,2.76,0.04,1.54",
       {},
       {{"AVM", plain, {-6.35, -6.82, -5.94, 24.4, 50'000}},
        {"GP400", emulator("abc", 400, 1000), {-6.36, -6.77, -5.90, 17.3, 34'683, 0.47}},
        {"GP800", emulator("abc", 800, 1000), {-6.32, -6.72, -5.89, 18.0, 35'010, 0.45}},
        {"F", frequentist("mcmle"), {-6.31, -6.70, -5.97, 13.3, 27'500, 0.66}}}},
      {"sir",
       "sir_simulated.csv",
       "",
       "the paper's SIR model at (2, 0.5, 0.1) in a population of 100,000, simulated with R's pomp",
       {"--population", "100000"},
       {"--particles", "1000"},
       20'000,
       10'000,
       "2,0.5,0.1",
       {"--times", "52"},
       {{"PMCMC", plain, {2.00, 1.99, 2.01, 31.32, 20'000}},
        {"F", {"--method", "gaussian"}, {2.00, 1.99, 2.01, 8.87, 7'979, 0.62}}}},
  };
}

Words node_table(const PaperProblem& problem, const std::filesystem::path& folder) {
  if (problem.nodes_file.empty()) return {};
  return {"--nodes", (folder / problem.nodes_file).string()};
}

/// A school of 205 pupils whose grades 7 to 12 shrink as they rise.
void write_pupils(const std::filesystem::path& path) {
  std::ofstream file{path};
  file << "id,Grade\n";
  int id = 0;
  for (int grade = 7; const int pupils : {55, 45, 35, 30, 25, 15}) {
    for (int i = 0; i < pupils; ++i) file << ++id << ',' << grade << '\n';
    ++grade;
  }
}

/// Simulates the problem's data at the paper's estimate.
void write_stand_in(const PaperProblem& problem, const std::filesystem::path& folder) {
  if (!problem.nodes_file.empty()) write_pupils(folder / problem.nodes_file);
  const std::unique_ptr<cli::Program> program = cli::program_for(problem.problem);
  cli::Command command{program->about().name, "", ""};
  program->declare(command.options, cli::Verb::simulate);
  if (!cli::parse_arguments(command,
                            problem.model + problem.stand_in_size + node_table(problem, folder)))
    return;
  const cli::Loaded loaded = program->load(cli::Verb::simulate, best_simd());
  const cli::Simulation simulation =
      program->simulate(cli::parse_theta(problem.stand_in_theta, loaded.names), 500);
  Rng rng{1};
  // An outbreak from one case often dies at once, and so tells nothing.
  for (Vector statistics = simulation.next(rng); statistics.maxCoeff() < 100;) {
    statistics = simulation.next(rng);
  }
  std::ofstream file{folder / problem.file};
  simulation.save(file);
}

}  // namespace

std::vector<Experiment> paper_experiments(const PaperOptions& options,
                                          const std::filesystem::path& scratch) {
  std::vector<Experiment> experiments;
  std::string missing;
  for (const PaperProblem& problem : paper_problems()) {
    if (std::ranges::find(options.problems, problem.problem) == options.problems.end()) continue;
    const bool is_missing = !std::filesystem::exists(options.data / problem.file) ||
                            !std::filesystem::exists(options.data / problem.nodes_file);
    if (is_missing) {
      missing += "\n  " + problem.file +
                 (problem.nodes_file.empty() ? "" : " and " + problem.nodes_file) + ": " +
                 problem.source;
      if (options.stand_ins) write_stand_in(problem, scratch);
    }
    const std::filesystem::path& folder = is_missing ? scratch : options.data;
    const auto scaled = [&](int count) {
      return std::to_string(std::max(10L, std::lround(count * options.share)));
    };
    const Words common = Words{(folder / problem.file).string()} + node_table(problem, folder) +
                         problem.model + problem.inner +
                         Words{"--chains",   "1",
                               "--threads",  "1",
                               "--proposal", "random-walk",
                               "--warmup",   scaled(problem.burn_in),
                               "--draws",    scaled(problem.iterations - problem.burn_in)};
    for (const PaperRow& row : problem.rows) {
      experiments.push_back(
          {problem.problem, row.variant, common + row.arguments, row.published, is_missing});
    }
  }
  if (!missing.empty() && !options.stand_ins) {
    throw InputError("the paper's data belong to others, and " + options.data.string() +
                     " lacks:" + missing +
                     "\nName their folder with --data, or add --stand-in to use simulated data.");
  }
  return experiments;
}

}  // namespace daavm::compare
