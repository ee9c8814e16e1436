#include "cli/program.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <sstream>

#include "cli/output.hpp"
#include "cli/process.hpp"
#include "cli/verbs.hpp"
#include "cli/version.hpp"
#include "daavm/core/files.hpp"
#include "daavm/io/csv.hpp"
#include "daavm/io/names.hpp"
#include "daavm/services/parameters.hpp"
#include "daavm/services/settings.hpp"

namespace daavm::cli {
namespace {

struct VerbEntry {
  std::string_view name;
  std::string_view summary;
  Verb verb;
  std::string About::*example;
  void (*run)(Invocation&);
};

constexpr std::array<VerbEntry, 3> verbs{{
    {"fit", "Samples the posterior, and prints its summary and any warnings", Verb::fit,
     &About::fit, run_fit},
    {"inspect", "Says what it read, and gives its statistics and the MPLE", Verb::inspect,
     &About::inspect, run_inspect},
    {"simulate", "Runs the inner sampler, and prints a CSV row of statistics for each draw",
     Verb::simulate, &About::simulate, run_simulate},
}};

std::string overview(const Program& program) {
  const About about = program.about();
  std::string text = help_opening({about.name, about.summary, about.simulate + "\n" + about.fit});
  text += "Usage: " + about.name + " VERB [FILE] [OPTIONS]\n\nVerbs:\n";
  const auto list = [&](std::string_view name, std::string_view summary) {
    text +=
        "  " + std::string(name) + std::string(10 - name.size(), ' ') + std::string(summary) + "\n";
  };
  for (const VerbEntry& entry : verbs) list(entry.name, entry.summary);
  for (const PrintingVerb& verb : program.printing_verbs()) list(verb.name, verb.summary);
  return text + "\n" + about.name + " VERB --help lists a verb's options.\n";
}

void dispatch(Program& program, const std::vector<std::string>& words) {
  const About about = program.about();
  if (words.empty()) throw InputError("give a verb\n\n" + overview(program));
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") {
    std::cout << overview(program);
    return;
  }
  if (words[0] == "--version") {
    std::cout << "daavm " << version << '\n';
    return;
  }
  for (const PrintingVerb& verb : program.printing_verbs()) {
    if (verb.name != words[0]) continue;
    std::cout << verb.text({words.begin() + 1, words.end()});
    return;
  }
  const auto* entry = std::ranges::find(verbs, words[0], &VerbEntry::name);
  if (entry == verbs.end()) {
    throw InputError("the verb comes first, and " + detail::in_quotes(words[0]) + " is not one" +
                     detail::suggest_name(words[0], {"fit", "inspect", "simulate"}));
  }
  const std::string making_data = entry->verb == Verb::simulate ? "" : about.simulate + "\n";
  Invocation call{program,
                  entry->verb,
                  {about.name + " " + words[0], std::string(entry->summary),
                   making_data + about.*entry->example},
                  {words.begin() + 1, words.end()}};
  call.command.options.group("Data and model");
  program.declare(call.command.options, entry->verb);
  entry->run(call);
}

/// A device or a pipe is written to, and a file is replaced whole.
void save_file(const std::filesystem::path& path, std::string_view bytes) {
  if (!std::filesystem::exists(std::filesystem::symlink_status(path)) ||
      std::filesystem::is_regular_file(std::filesystem::symlink_status(path))) {
    detail::write_atomically(path, bytes);
  } else if (!(std::ofstream(path, std::ios::binary) << bytes << std::flush)) {
    throw Error("cannot write " + path.string() + ": " + detail::last_system_error());
  }
}

/// A saved file is in the program's own form, which the options for the user's file would misread.
std::vector<Warning> saved_form_notices(const Invocation& call, const std::string& file) {
  const bool stays_a_matrix = std::ranges::any_of(
      call.arguments, [](const std::string& word) { return word.ends_with("incidence"); });
  std::vector<std::string> dropped;
  for (const std::string flag : {"--separator", "--header", "--row-names", "--decimal", "--skip",
                                 "--layout", "--format", "--weight-column", "--time-column",
                                 "--cases-column", "--time-step", "--cumulative", "--line-list"}) {
    const auto is_it = [&](const std::string& word) {
      return word.substr(0, word.find('=')) == flag;
    };
    if (std::ranges::any_of(call.arguments, is_it) && !(flag == "--format" && stays_a_matrix))
      dropped.push_back(flag);
  }
  std::vector<std::string> changes;
  if (!dropped.empty()) changes.push_back("without " + detail::join(dropped));
  if (const std::string added = call.program.options_for_saved(); !added.empty())
    changes.push_back("with " + added);
  if (changes.empty()) return {};
  return {{"saved_form", file + " is in another form than the file that was read; read it " +
                             detail::join(changes, " and ")}};
}

}  // namespace

Loaded Program::load(Verb verb, Simd simd) {
  Loaded loaded = read(verb, simd);
  std::ranges::copy(loaded.problem->notices(), std::back_inserter(loaded.notices));
  loaded.notices = with_flags(std::move(loaded.notices));
  return loaded;
}

std::optional<Loaded> Invocation::load() {
  Simd simd = best_simd();
  services::declare_simd(command.options, simd);
  if (!parse_arguments(command, arguments)) return std::nullopt;
  Loaded loaded = program.load(verb, detail::require_simd(simd));
  std::cerr << notices_text(loaded.notices);
  return loaded;
}

void run_inspect(Invocation& call) {
  services::InspectSettings settings;
  bool json = false;
  settings.declare(call.command.options);
  call.command.options.flag("json", json, "Print one JSON object");
  const std::optional<Loaded> loaded = call.load();
  if (!loaded) return;

  const std::vector<std::string> names = loaded->problem->parameter_names();
  std::optional<services::Numbers> theta;
  if (settings.theta) theta = services::parse_theta(*settings.theta, names);
  Rng rng{settings.seed};
  const Inspection found = loaded->problem->inspect(theta, rng);
  std::cout << (json ? inspection_json(found, names, loaded->notices)
                     : inspection_text(found, names, flag_of));
}

void run_simulate(Invocation& call) {
  services::SimulateSettings settings;
  std::string save;
  settings.declare(call.command.options);
  call.command.options.add("save", "FILE", save,
                           "Keep the last data set, in the form that fit reads");
  const std::optional<Loaded> loaded = call.load();
  if (!loaded) return;
  settings.check();
  if (!save.empty() &&
      (std::filesystem::is_directory(save) ||
       !std::filesystem::is_directory(std::filesystem::absolute(save).parent_path()))) {
    throw InputError("--save: " + detail::in_quotes(save) +
                     " is not a file in a folder that exists");
  }

  const Problem& problem = *loaded->problem;
  const services::Simulation simulation = problem.simulate(
      services::parse_theta(settings.theta, problem.parameter_names()), settings.inner);
  Rng rng{settings.seed};
  for (std::int64_t draw = 0; draw < settings.draws && std::cout; ++draw) {
    std::vector<std::string> cells;
    for (const double value : simulation.next(rng)) cells.push_back(detail::csv_number(value));
    if (draw == 0) std::cout << detail::csv_header(simulation.names);
    std::cout << detail::join(cells, ",") << '\n';
  }
  if (save.empty() || !std::cout.flush()) return;
  std::ostringstream data;
  simulation.save(data);
  save_file(save, data.view());
  std::cerr << notices_text(saved_form_notices(call, save));
}

int run(Program& program, int argc, const char* const* argv) {
  return run_main(program.about().name, [&] { dispatch(program, {argv + 1, argv + argc}); });
}

}  // namespace daavm::cli
