#include <filesystem>
#include <iostream>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/merge.hpp"
#include "cli/output_folder.hpp"
#include "cli/process.hpp"

namespace {

using namespace daavm;

constexpr const char* example =
    "daavm-potts simulate --size 32 --colors 4 --theta 0.8 --save lattice.csv\n"
    "daavm-potts fit lattice.csv --colors 4 --draws 1000 --chain-id 1 --out one\n"
    "daavm-potts fit lattice.csv --colors 4 --draws 1000 --chain-id 2 --out two\n"
    "daavm-summary one two";

void summarize_runs(const std::vector<std::string>& arguments) {
  std::vector<std::string> folders;
  std::string out;
  bool overwrite = false;
  bool json = false;
  cli::Command command{"daavm-summary", "Merges and summarises chains that were run apart",
                       example};
  cli::Option& positional =
      command.options.custom("DIR", "...", "A fit's --out folder, or one with chain-K subfolders",
                             [&](const std::string& folder) { folders.push_back(folder); });
  positional.required();
  positional.repeatable();
  command.options.flag("--json", json, "Print the summary as one JSON object");
  command.options.add("--out", "DIR", out, "Keep the merged draws, summary and report here");
  command.options.flag("--overwrite", overwrite, "Replace an earlier merge in that folder");
  if (!cli::parse_arguments(command, arguments)) return;

  cli::FitRecord record = cli::merge_runs(folders);
  record.command += "\ndaavm-summary " + cli::shell_line(arguments);
  const cli::RenderedFit rendered = cli::render(record, !out.empty());
  if (!out.empty()) {
    if (std::filesystem::exists(std::filesystem::path(out) / "checkpoint.bin")) {
      throw InputError(out + " holds a fit of its own; choose another folder for --out");
    }
    cli::OutputFolder{out, overwrite}.write_all(record, rendered);
  }
  std::cout << (json ? rendered.json : rendered.text);
}

}  // namespace

int main(int argc, char** argv) {
  return cli::run_main("daavm-summary", [&] { summarize_runs({argv + 1, argv + argc}); });
}
