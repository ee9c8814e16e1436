#pragma once

#include <string>
#include <vector>

#include "cli/bayes_factors.hpp"
#include "cli/output.hpp"
#include "daavm/diagnostics/summary.hpp"

namespace daavm::cli {

/// The object of `fit --json` and summary.json. Numbers that are not finite become null.
std::string fit_json(const FitRecord& record, const Summary& summary,
                     const std::vector<ParameterSummary>& derived);

/// What summary.json says of its run. Each chain's draws have their rows and no columns.
struct StoredRun {
  FitRecord record;
  std::string draws_digest;
  double window_area = 0;  ///< A point pattern's.
};

/// Throws an `InputError` that says what is wrong with the text.
StoredRun parse_fit_json(const std::string& text);

std::string comparison_json(const std::vector<BayesFactor>& rows);

/// Tells whether a draws.csv is the one that a summary.json was written with.
std::string digest_of_draws(const Fit& fit);

}  // namespace daavm::cli
