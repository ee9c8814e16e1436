#pragma once

#include <string>
#include <vector>

#include "compare/experiment.hpp"

namespace daavm::compare {

struct PaperRow {
  std::string variant;
  Words arguments;
  Published published;
};

struct PaperProblem {
  std::string problem;
  std::string file;
  std::string nodes_file;  ///< For a network.
  std::string source;
  Words model;
  Words inner;
  int iterations;
  int burn_in;
  std::string stand_in_theta;
  Words stand_in_size;
  std::vector<PaperRow> rows;
};

/// The paper's four experiments, with its settings and its results.
std::vector<PaperProblem> paper_problems();

}  // namespace daavm::compare
