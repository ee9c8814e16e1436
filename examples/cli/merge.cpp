#include "cli/merge.hpp"

#include <algorithm>
#include <filesystem>
#include <optional>

#include "cli/json.hpp"
#include "daavm/io/table.hpp"
#include "daavm/services/chain_merger.hpp"

namespace daavm::cli {
namespace {

using std::filesystem::path;

/// The folder's `chain-K` subfolders, after the folder itself if a run wrote into it.
std::vector<path> runs_in(const path& folder) {
  if (!std::filesystem::is_directory(folder))
    throw InputError(folder.string() + " is not a folder");
  std::vector<path> runs;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.is_directory() && entry.path().filename().string().starts_with("chain-")) {
      runs.push_back(entry.path());
    }
  }
  std::ranges::sort(runs);
  if (runs.empty() || std::filesystem::exists(folder / "checkpoint.bin"))
    runs.insert(runs.begin(), folder);
  return runs;
}

/// Fills in the chains' draws.
void read_draws(const path& file, StoredRun& run) {
  Fit& fit = run.record.fit;
  const std::string bytes = detail::read_bytes(file.string());
  // A spreadsheet may have saved it again in its own way. The digest tells if digits were lost.
  TableOptions options{.header = true, .row_names = false};
  if (bytes.starts_with(".chain,")) {
    options.separator = ',';
    options.decimal = '.';
  }
  const detail::Table table{bytes, file.string(), {}, options};
  constexpr int counters = 3;
  const auto parameters = static_cast<int>(fit.names.size());
  const Index length = fit.chains.front().draws.rows();
  bool matches = length > 0 && table.columns() == counters + parameters &&
                 table.rows() == static_cast<std::size_t>(length) * fit.chains.size();
  if (matches) {
    for (std::size_t row = 0; ChainDraws & chain : fit.chains) {
      chain.draws.resize(length, parameters);
      for (Index draw = 0; draw < length; ++draw, ++row) {
        for (int i = 0; i < parameters; ++i) chain.draws(draw, i) = table.number(row, counters + i);
      }
    }
    matches = digest_of_draws(fit) == run.draws_digest;
  }
  if (!matches) {
    throw InputError(file.string() +
                     " does not hold the draws that summary.json describes, as after an edit or a "
                     "spreadsheet's rounding; repeat its fit with --resume to write it again");
  }
}

}  // namespace

StoredRun read_run(const path& folder) {
  const path summary = folder / "summary.json";
  if (!std::filesystem::exists(summary)) {
    throw InputError(folder.string() + (std::filesystem::exists(folder / ".lock")
                                            ? " holds a run that has not finished; wait for it, or "
                                              "repeat its fit with --resume"
                                            : " holds no run: it has no summary.json"));
  }
  const std::string text = detail::read_bytes(summary.string());
  StoredRun run;
  try {
    run = parse_fit_json(text);
  } catch (const InputError& error) {
    throw InputError(summary.string() + " is damaged or is not a fit's summary: " + error.what());
  }
  read_draws(folder / "draws.csv", run);
  return run;
}

std::vector<path> find_runs(const std::vector<std::string>& folders) {
  std::vector<path> runs;
  for (const std::string& folder : folders)
    std::ranges::move(runs_in(folder), std::back_inserter(runs));
  return runs;
}

FitRecord merge_runs(const std::vector<path>& runs) {
  FitRecord merged = read_run(runs.at(0)).record;
  services::ChainMerger merger{std::move(merged.fit), runs[0].string()};
  for (std::size_t i = 1; i < runs.size(); ++i) {
    FitRecord other = read_run(runs[i]).record;
    merger.add(std::move(other.fit), runs[i].string());
    if (!merged.command.ends_with(other.command)) merged.command += "\n" + other.command;
  }
  merged.fit = std::move(merger).finish();
  merged.fit.warnings = with_flags(std::move(merged.fit.warnings));
  merged.title = "Chains of " + merged.program + ", merged";
  return merged;
}

}  // namespace daavm::cli
