#pragma once

#include <string>
#include <vector>

namespace daavm::cli {

/// One run's evidence, against the first run's.
struct BayesFactor {
  std::string run;
  double log_evidence = 0;
  double log_evidence_se = 0;
  double log_factor = 0;
  double log_factor_se = 0;
};

/// Throws an `InputError` that names a run with no evidence, or with other data than the first.
std::vector<BayesFactor> bayes_factors(const std::vector<std::string>& folders);

std::string comparison_text(const std::vector<BayesFactor>& rows);

}  // namespace daavm::cli
