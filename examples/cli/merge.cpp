#include "cli/merge.hpp"

#include <algorithm>
#include <filesystem>
#include <map>
#include <optional>

#include "cli/json.hpp"
#include "daavm/diagnostics/warnings.hpp"
#include "daavm/io/table.hpp"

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

void require_same_run(const Fit& first, const path& first_folder, const Fit& other,
                      const path& folder) {
  std::string difference = first.identity.difference(other.identity);
  if (difference.empty() && first.names != other.names) difference = "another model";
  if (difference.empty() && first.method != other.method) difference = "the method " + other.method;
  const std::string lead =
      folder.string() + " does not belong with " + first_folder.string() + ": it has ";
  if (!difference.empty()) throw InputError(lead + difference);
  const Index length = first.chains.front().draws.rows();
  const Index own = other.chains.front().draws.rows();
  if (own != length) {
    throw InputError(lead + std::to_string(own) + " draws a chain, not " + std::to_string(length) +
                     "; extend the shorter with --resume --draws " +
                     std::to_string(std::max(own, length)));
  }
}

/// A gap in the chains' numbers, which must be in order. A job that failed leaves one.
std::optional<Warning> missing_chains(const Fit& fit) {
  std::vector<std::string> gaps;
  for (int expected = 1; const ChainDraws& chain : fit.chains) {
    if (chain.id > expected) {
      gaps.push_back(chain.id == expected + 1 ? "chain " + std::to_string(expected)
                                              : "chains " + std::to_string(expected) + " to " +
                                                    std::to_string(chain.id - 1));
    }
    expected = chain.id + 1;
  }
  if (gaps.empty()) return std::nullopt;
  return Warning{"missing_chains", "the merge lacks " + detail::join(gaps) +
                                       ". If a job failed or ran out of time, run it again: the "
                                       "chains that finish may not be typical."};
}

/// Judges convergence afresh over all the chains, and keeps one of each other warning.
void rework_warnings(Fit& fit) {
  const std::vector<std::string> judged_afresh{"chains_disagree", "low_ess", "stuck_chain",
                                               "missing_chains"};
  const double wanted_ess = std::min(400.0, 100.0 * static_cast<double>(fit.chains.size()));
  std::vector<Warning> kept =
      detail::convergence_warnings(fit, summarize(fit).parameters, wanted_ess);
  if (const auto gap = missing_chains(fit)) kept.push_back(*gap);
  for (const Warning& warning : fit.warnings) {
    if (std::ranges::count(judged_afresh, warning.code) +
            std::ranges::count(kept, warning.code, &Warning::code) ==
        0) {
      kept.push_back(warning);
    }
  }
  fit.warnings = with_flags(std::move(kept));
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
  Fit& fit = merged.fit;
  std::map<int, path> homes;
  for (const ChainDraws& chain : fit.chains) homes[chain.id] = runs[0];
  for (std::size_t i = 1; i < runs.size(); ++i) {
    FitRecord other = read_run(runs[i]).record;
    require_same_run(fit, runs[0], other.fit, runs[i]);
    for (ChainDraws& chain : other.fit.chains) {
      if (!homes.emplace(chain.id, runs[i]).second) {
        throw InputError(homes[chain.id].string() + " and " + runs[i].string() +
                         " both hold chain " + std::to_string(chain.id) +
                         ", whose draws would count twice; give each its own --chain-id");
      }
      fit.chains.push_back(std::move(chain));
    }
    // Chains of one seed share the evidence's random numbers, so a second estimate adds nothing.
    if (!fit.log_evidence) {
      fit.log_evidence = other.fit.log_evidence;
      fit.log_evidence_se = other.fit.log_evidence_se;
    }
    fit.setup_simulations += other.fit.setup_simulations;
    fit.simulations += other.fit.simulations;
    fit.seconds = std::max(fit.seconds, other.fit.seconds);
    std::ranges::move(other.fit.warnings, std::back_inserter(fit.warnings));
    if (!merged.command.ends_with(other.command)) merged.command += "\n" + other.command;
  }
  std::ranges::sort(fit.chains, {}, &ChainDraws::id);
  if (runs.size() > 1) rework_warnings(fit);
  merged.title = "Chains of " + merged.program + ", merged";
  return merged;
}

}  // namespace daavm::cli
