#include <filesystem>
#include <iostream>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/json.hpp"
#include "cli/merge.hpp"
#include "cli/output_folder.hpp"
#include "cli/process.hpp"
#include "cli/rstan_files.hpp"
#include "daavm/io/bytes.hpp"
#include "daavm/services/stored_problem.hpp"

namespace {

using namespace daavm;
using detail::services::Problem;
using std::filesystem::path;

constexpr const char* example =
    "daavm-potts simulate --size 32 --colors 4 --theta 0.8 --save lattice.csv\n"
    "daavm-potts fit lattice.csv --colors 4 --draws 1000 --chain-id 1 --out one\n"
    "daavm-potts fit lattice.csv --colors 4 --draws 1000 --chain-id 2 --out two\n"
    "daavm-summary one two";

/// Throws an `InputError` that says why this run cannot give the problem that it fitted.
std::unique_ptr<Problem> stored_problem(const path& run, const RunIdentity& identity) {
  const std::string file = (run / cli::problem_file).string();
  if (!std::filesystem::exists(file))
    throw InputError(run.string() + " has no " + cli::problem_file);
  const std::string bytes = detail::read_bytes(file);
  std::unique_ptr<Problem> problem;
  try {
    problem = detail::services::decode_problem(bytes);
  } catch (const InputError& error) {
    throw InputError(file + " cannot be used: " + error.what());
  }
  if (!problem->matches(identity)) throw InputError(file + " holds other data or another model");
  return problem;
}

/// The first sound copy among the runs. With none it is null, and the record gets a notice, since
/// the draws are worth merging all the same.
std::unique_ptr<Problem> find_problem(const std::vector<path>& runs, cli::FitRecord& record) {
  const std::string code = "no_model_check";
  std::erase_if(record.notices, [&](const Warning& notice) { return notice.code == code; });
  std::string first_cause;
  for (const path& run : runs) {
    try {
      return stored_problem(run, record.fit.identity);
    } catch (const InputError& error) {
      if (first_cause.empty()) first_cause = cli::with_flags(error.what());
    }
  }
  record.notices.push_back(
      {code, first_cause + ", so the merge has no derived quantities and no model check; to get "
                           "them, repeat one run's fit with --resume"});
  std::cerr << cli::notices_text({record.notices.back()});
  return nullptr;
}

void summarize_runs(const std::vector<std::string>& arguments) {
  std::vector<std::string> folders;
  std::string out;
  std::string rstan;
  bool overwrite = false;
  bool json = false;
  bool compare = false;
  cli::Command command{"daavm-summary", "Merges and summarises chains that were run apart",
                       example};
  cli::Option& positional =
      command.options.custom("DIR", "...", "A fit's --out folder, or one with chain-K subfolders",
                             [&](const std::string& folder) { folders.push_back(folder); });
  positional.required();
  positional.repeatable();
  command.options.flag("json", json, "Print the summary as one JSON object");
  command.options.add("out", "DIR", out, "Keep the merged draws, summary and report here");
  command.options.add("rstan", "DIR", rstan, "Write each chain here, for rstan's read_stan_csv");
  command.options.flag("overwrite", overwrite, "Replace an earlier merge in that folder");
  command.options.flag("compare", compare,
                       "Print Bayes factors between fits that have the evidence");
  if (!cli::parse_arguments(command, arguments)) return;
  if (compare) {
    if (!(out + rstan).empty())
      throw InputError("--compare only prints; leave out --out and --rstan");
    const std::vector<cli::BayesFactor> rows = cli::bayes_factors(folders);
    std::cout << (json ? cli::comparison_json(rows) : cli::comparison_text(rows));
    return;
  }

  const std::vector<path> runs = cli::find_runs(folders);
  cli::FitRecord record = cli::merge_runs(runs);
  record.command += "\ndaavm-summary " + cli::shell_line(arguments);
  std::optional<cli::OutputFolder> folder;
  if (!out.empty()) {
    if (std::filesystem::exists(path(out) / "checkpoint.bin")) {
      throw InputError(out + " holds a fit of its own; choose another folder for --out");
    }
    folder.emplace(out, overwrite);
  }
  if (!rstan.empty()) cli::write_rstan_files(record, rstan, overwrite);
  const std::unique_ptr<Problem> problem = find_problem(runs, record);
  if (problem)
    record.check = problem->check(record.fit, {.seed = record.fit.seed}, folder.has_value());
  const cli::RenderedFit rendered = cli::render(record, folder.has_value());
  if (folder) {
    folder->write_all(record.fit, record.program, rendered,
                      problem ? detail::services::encode_problem(*problem) : "");
  }
  std::cout << (json ? rendered.json : rendered.text);
}

}  // namespace

int main(int argc, char** argv) {
  return cli::run_main("daavm-summary", [&] { summarize_runs({argv + 1, argv + argc}); });
}
