#include "cli/bayes_factors.hpp"

#include <cmath>
#include <sstream>

#include "cli/json.hpp"
#include "cli/merge.hpp"

namespace daavm::cli {
namespace {

/// A folder of chains that were run apart stands for the first that has the evidence.
StoredRun run_with_evidence(const std::string& folder) {
  for (const std::filesystem::path& path : find_runs({folder})) {
    StoredRun run = read_run(path);
    if (run.record.fit.log_evidence) return run;
    for (const Warning& warning : run.record.fit.warnings) {
      if (warning.code == "no_evidence") throw InputError(folder + ": " + warning.message);
    }
  }
  throw InputError(folder + " has no evidence; repeat its fit with --resume --evidence");
}

}  // namespace

std::vector<BayesFactor> bayes_factors(const std::vector<std::string>& folders) {
  if (folders.size() < 2) throw InputError("--compare needs two runs or more");
  const StoredRun first = run_with_evidence(folders.front());
  const Fit& base = first.record.fit;
  std::vector<BayesFactor> rows{{folders.front(), *base.log_evidence, *base.log_evidence_se}};
  for (std::size_t i = 1; i < folders.size(); ++i) {
    const StoredRun run = run_with_evidence(folders[i]);
    const Fit& fit = run.record.fit;
    // A pattern's window is part of its data: it says where there were no points.
    if (run.record.program != first.record.program || fit.identity.data != base.identity.data ||
        run.window_area != first.window_area) {
      throw InputError(folders[i] + " was fitted to different data from " + folders.front() +
                       ", and a Bayes factor compares models of the same data");
    }
    rows.push_back({folders[i], *fit.log_evidence, *fit.log_evidence_se,
                    *fit.log_evidence - *base.log_evidence,
                    std::hypot(*fit.log_evidence_se, *base.log_evidence_se)});
  }
  return rows;
}

std::string comparison_text(const std::vector<BayesFactor>& rows) {
  using detail::fixed_text;
  std::vector<std::vector<std::string>> cells{
      {"", "log_evidence", "se", "log_bayes_factor", "se", "bayes_factor"}};
  for (const BayesFactor& row : rows) {
    cells.push_back({row.run, fixed_text(row.log_evidence, 2), fixed_text(row.log_evidence_se, 2),
                     fixed_text(row.log_factor, 2), fixed_text(row.log_factor_se, 2),
                     detail::to_text(std::exp(row.log_factor), 3)});
  }
  std::ostringstream text;
  detail::print_aligned(text, cells);
  text << "\nEach Bayes factor is against " << rows.front().run
       << "; above 1, it favours its own row.\n";
  return text.str();
}

}  // namespace daavm::cli
