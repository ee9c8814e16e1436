#include "compare/paper.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>

#include "cli/arguments.hpp"
#include "cli/program.hpp"
#include "compare/paper_tables.hpp"
#include "daavm/services/parameters.hpp"
#include "programs/programs.hpp"

namespace daavm::compare {
namespace {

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
  const detail::services::Simulation simulation = loaded.problem->simulate(
      detail::services::parse_theta(problem.stand_in_theta, loaded.problem->parameter_names()),
      500);
  Rng rng{1};
  // An outbreak from one case often dies at once, and so tells nothing.
  for (double largest = 0; largest < 100;) largest = std::ranges::max(simulation.next(rng));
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
