#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "compare/experiment.hpp"

namespace daavm::compare {

struct PaperOptions {
  std::filesystem::path data;
  Words problems{"potts", "points", "ergm", "sir"};
  bool stand_ins = false;  ///< Simulate the data sets that `data` lacks.
  double share = 1;        ///< Of the paper's iterations.
};

/// Every row of the paper's tables, with its settings. Stand-ins are written into `scratch`.
/// Without them, missing data is an `InputError` that says where to get it.
std::vector<Experiment> paper_experiments(const PaperOptions& options,
                                          const std::filesystem::path& scratch);

}  // namespace daavm::compare
