#include <algorithm>
#include <filesystem>
#include <iostream>

#include "cli/fit_options.hpp"
#include "cli/output_folder.hpp"
#include "cli/process.hpp"
#include "cli/verbs.hpp"
#include "daavm/core/stopwatch.hpp"
#include "daavm/services/progress_display.hpp"
#include "daavm/services/stored_problem.hpp"

namespace daavm::cli {
namespace {

/// The command as it was typed, less what only continues or replaces a folder.
std::string reproducing_command(const Invocation& call) {
  std::vector<std::string> words = call.arguments;
  std::erase(words, "--resume");
  std::erase(words, "--overwrite");
  return call.command.name + " " + shell_line(words);
}

/// Names the first argument that is a file, which is the data's.
std::string report_title(const Invocation& call, const std::string& program) {
  for (const std::filesystem::path argument : call.arguments) {
    std::error_code unknown;
    if (is_regular_file(argument, unknown)) return program + " on " + argument.filename().string();
  }
  return program;
}

/// Runs the chains and the model's own checks, showing progress and heeding Ctrl-C.
void sample(const Problem& problem, const Prior& prior, FitOptions options,
            const std::optional<OutputFolder>& folder, FitRecord& record) {
  const StopGuard guard;
  services::ProgressDisplay display{std::cerr, terminal_columns(), flag_of};
  const detail::Stopwatch elapsed;
  RunOptions& run = options.settings.run;
  run.on_progress = [&](const Progress& progress) {
    StopGuard::check();
    display.watch(progress, elapsed.seconds());
    if (!options.quiet) display.show(progress, elapsed.seconds());
  };
  run.checkpoint.lock = false;  // `folder` holds the lock until the last file is written.
  run.checkpoint.on_save = [&](const Fit& so_far) {
    if (so_far.chains.front().draws.rows() > 0) folder->write_draws(so_far, record.program);
  };
  record.fit = problem.fit(prior, run, options.settings.method);
  record.fit.warnings = with_flags(std::move(record.fit.warnings));
  // The draws are safe before the checks start, whatever becomes of those.
  if (folder) folder->write_draws(record.fit, record.program);
  record.check = problem.check(record.fit, detail::setup_options(run), folder.has_value());
  StopGuard::check();
}

}  // namespace

void run_fit(Invocation& call) {
  FitOptions options;
  options.declare(call.command.options);
  const std::optional<Loaded> loaded = call.load();
  if (!loaded) return;
  const Prior prior = options.settle(*loaded->problem);

  const CheckpointOptions& checkpoint = options.settings.run.checkpoint;
  const auto has_checkpoint = [&] {
    return std::filesystem::exists(std::filesystem::path(checkpoint.folder) / "checkpoint.bin");
  };
  std::optional<OutputFolder> folder;
  if (!checkpoint.folder.empty()) {
    folder.emplace(checkpoint.folder,
                   checkpoint.overwrite || (checkpoint.resume && has_checkpoint()));
  }
  const std::string name = call.program.about().name;
  FitRecord record{name, report_title(call, name), reproducing_command(call), {}, loaded->notices};
  try {
    sample(*loaded->problem, prior, options, folder, record);
  } catch (const Interrupted&) {
    if (folder && has_checkpoint()) std::cerr << "To continue: " + record.command + " --resume\n";
    throw;
  }
  const RenderedFit rendered = render(record, folder.has_value());
  if (folder) {
    folder->write_all(record.fit, name, rendered, services::encode_problem(*loaded->problem));
    std::string files = "draws.csv, ";
    for (const auto& table : rendered.tables) files += table.first + ", ";
    if (!options.quiet)
      std::cerr << "Wrote " + files + "summary.json and report.html in " + checkpoint.folder + "\n";
  }
  std::cout << (options.json ? rendered.json : rendered.text);
}

}  // namespace daavm::cli
