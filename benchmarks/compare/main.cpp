#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <random>
#include <sstream>

#include "cli/arguments.hpp"
#include "cli/fit_options.hpp"
#include "cli/process.hpp"
#include "cli/program.hpp"
#include "cli/version.hpp"
#include "compare/paper.hpp"
#include "compare/present.hpp"
#include "daavm/core/files.hpp"
#include "daavm/core/stopwatch.hpp"
#include "daavm/core/threads.hpp"
#include "daavm/io/names.hpp"
#include "programs/programs.hpp"

namespace daavm::compare {
namespace {

constexpr const char* example =
    "daavm-potts simulate --size 32 --colors 4 --theta 0.8 --save lattice.csv\n"
    "daavm-compare potts lattice.csv --colors 4";
constexpr const char* purpose = "Runs tuned AVM against each delayed-acceptance variant";

Words split_at_commas(const std::string& text) {
  Words words;
  std::istringstream stream{text};
  for (std::string word; std::getline(stream, word, ',');) words.push_back(word);
  return words;
}

/// The words of `text`, each of which must be one of `known`.
Words chosen_from(const Words& known, const std::string& text) {
  Words words = split_at_commas(text);
  for (const std::string& word : words.empty() ? Words{""} : words) {
    if (std::ranges::find(known, word) == known.end()) {
      throw InputError(detail::in_quotes(word) + " is not one of " + detail::join(known));
    }
  }
  return words;
}

struct Settings {
  int seeds = 3;
  std::uint64_t first_seed = 1;
  int at_once = 1;
  std::string out;
  bool overwrite = false;
  bool json = false;
  bool quiet = false;

  void declare(cli::Options& options) {
    options.group("Comparing");
    options.add("seeds", "N", seeds, "Run each variant with this many seeds");
    options.add("seed", "N", first_seed, "The first of them");
    options.add("out", "DIR", out, "Keep comparison.json and comparison.html here");
    options.flag("overwrite", overwrite, "Replace an earlier comparison in DIR");
    options.flag("json", json, "Print one JSON object");
    options.flag("quiet", quiet, "Show no progress");
  }
};

void run_all(const std::vector<Experiment>& experiments, const Settings& settings,
             const std::string& command) {
  if (settings.seeds < 1 || settings.seeds > 1000)
    throw InputError("--seeds must lie between 1 and 1000");
  const std::filesystem::path folder = settings.out;
  std::optional<FolderLock> lock;
  if (!folder.empty()) {
    lock.emplace(folder);
    if (!settings.overwrite && std::filesystem::exists(folder / "comparison.json")) {
      throw InputError(settings.out +
                       " holds an earlier comparison; add --overwrite, or choose another folder");
    }
  }

  const detail::Stopwatch elapsed;
  std::vector<Row> rows(experiments.size());
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i].experiment = experiments[i];
  // Seed by seed, so that a change in the machine's speed falls on all variants alike.
  for (int trial = 0; trial < settings.seeds; ++trial) {
    const std::uint64_t seed = settings.first_seed + trial;
    detail::parallel_for(std::ssize(rows), settings.at_once, [&](std::ptrdiff_t item) {
      Row& row = rows[item];
      if (!settings.quiet) {
        std::cerr << row.experiment.problem + ", " + row.experiment.variant + ", seed " +
                         std::to_string(seed) + "\n";
      }
      add_trial(row, seed, lock.has_value());
    });
  }
  const double seconds = elapsed.seconds();

  std::cout << (settings.json ? comparison_json(rows, seconds) : comparison_text(rows, seconds));
  if (lock) {
    detail::write_atomically(folder / "comparison.html", comparison_html(rows, seconds, command));
    detail::write_atomically(folder / "comparison.json", comparison_json(rows, seconds));
  }
}

/// Declares `option` in `options`, and adds each use of it to `passed`.
void pass_on(const cli::Option& option, cli::Options& options, Words& passed) {
  const bool is_named = !cli::is_positional(option.name);
  const std::string flag = cli::flag_of(option.name);
  cli::Option& added =
      options.custom(option.name, option.value, option.help, [=, &passed](const std::string& text) {
        passed.push_back(!is_named ? text : option.value.empty() ? flag : flag + "=" + text);
      });
  added.is_required = option.is_required;
  added.is_repeatable = option.is_repeatable;
}

/// A variant that ends in `-walk` keeps AVM's proposal, and so shows what its screen alone gains.
Words variants_of(const std::string& problem) {
  Words variants{"avm", "gaussian", "gaussian-walk"};
  if (problem != "sir") variants = variants + Words{"gp", "gp-walk"};
  if (problem == "potts" || problem == "points")
    variants = variants + Words{"subsample", "subsample-walk"};
  if (problem != "sir") variants.emplace_back("pooled");
  return variants;
}

void compare_on(const std::string& problem, const Words& arguments, const std::string& typed) {
  const std::unique_ptr<cli::Program> program = cli::program_for(problem);
  const cli::About about = program->about();
  cli::Command command{"daavm-compare " + problem, purpose,
                       about.simulate + "\ndaavm-compare " + problem +
                           about.fit.substr(about.fit.find(" fit ") + 4)};
  Words passed;
  cli::Options own;
  program->declare(own, cli::Verb::fit);
  command.options.group("Data and model");
  for (const cli::Option& option : own.list()) pass_on(option, command.options, passed);

  cli::Options shared;
  cli::FitOptions unused;
  unused.declare(shared);
  const Words common{"prior", "ess", "draws", "warmup", "chains", "inner", "threads", "start"};
  command.options.group("For every variant");
  for (const cli::Option& option : shared.list()) {
    if (std::ranges::find(common, option.name) != common.end())
      pass_on(option, command.options, passed);
  }

  Settings settings;
  settings.declare(command.options);
  Words variants = variants_of(problem);
  command.options.custom(
      "variants", "A,B", "Only these of " + detail::join(variants),
      [&](const std::string& text) { variants = chosen_from(variants_of(problem), text); });
  if (!cli::parse_arguments(command, arguments)) return;

  std::vector<Experiment> experiments;
  for (const std::string& variant : variants) {
    const std::size_t dash = variant.find('-');
    Words method{"--method", variant.substr(0, dash)};
    if (dash != std::string::npos) method = method + Words{"--proposal", "random-walk"};
    experiments.push_back({problem, variant, passed + method});
  }
  run_all(experiments, settings, typed);
}

/// A new folder for stand-ins, which goes when this does.
struct TemporaryFolder {
  std::filesystem::path path = std::filesystem::temp_directory_path() /
                               ("daavm-stand-in-" + std::to_string(std::random_device{}()));

  TemporaryFolder() {
    if (!std::filesystem::create_directory(path)) throw Error("cannot make " + path.string());
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }
};

void compare_with_paper(const Words& arguments, const std::string& typed) {
  cli::Command command{"daavm-compare paper",
                       "Runs every row of the paper's tables with its settings",
                       "daavm-compare paper --problems potts --stand-in"};
  const char* from_environment = std::getenv("DAAVM_DATA_DIR");
  std::string data = from_environment != nullptr ? from_environment : "../shared/data";
  PaperOptions paper;
  Settings settings{.seeds = 1, .at_once = 0, .out = ""};
  cli::Options& options = command.options;
  options.add("data", "DIR", data, "The folder of the paper's data").default_text =
      "$DAAVM_DATA_DIR, or ../shared/data";
  options.flag("stand_in", paper.stand_ins, "Simulate any data set that is missing");
  options.custom("problems", "A,B", "Only these of " + detail::join(paper.problems),
                 [&](const std::string& text) {
                   paper.problems = chosen_from(PaperOptions{}.problems, text);
                 });
  options.add("share", "X", paper.share, "Run this share of the paper's iterations");
  options.add("threads", "N", settings.at_once, "Rows that run at once").default_text =
      "one a core";
  settings.declare(options);
  if (!cli::parse_arguments(command, arguments)) return;
  if (!(paper.share > 0 && paper.share <= 100)) throw InputError("--share must lie in (0, 100]");
  if (settings.at_once < 0) throw InputError("--threads cannot be negative");

  paper.data = data;
  const TemporaryFolder scratch;
  run_all(paper_experiments(paper, scratch.path), settings, typed);
}

void dispatch(const Words& words) {
  const std::string overview = cli::help_opening({"daavm-compare", purpose, example}) +
                               "Usage: daavm-compare potts|ergm|points|sir|paper [OPTIONS]\n\n"
                               "daavm-compare PROBLEM --help lists a problem's options.\n";
  if (words.empty()) throw InputError("give a problem\n\n" + overview);
  const Words rest(words.begin() + 1, words.end());
  const std::string typed = "daavm-compare " + cli::shell_line(words);
  if (words[0] == "--help" || words[0] == "-h") {
    std::cout << overview;
  } else if (words[0] == "--version") {
    std::cout << "daavm " << cli::version << '\n';
  } else if (words[0] == "paper") {
    compare_with_paper(rest, typed);
  } else {
    compare_on(words[0], rest, typed);
  }
}

}  // namespace
}  // namespace daavm::compare

int main(int argc, char** argv) {
  return daavm::cli::run_main("daavm-compare", [&] {
    daavm::compare::dispatch({argv + 1, argv + argc});
  });
}
