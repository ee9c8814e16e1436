#pragma once

#include <optional>
#include <string>
#include <vector>

namespace daavm::compare {

using Words = std::vector<std::string>;

struct PublishedEstimate {
  double mean = 0;
  double hpd_low = 0;
  double hpd_high = 0;
};

/// A row of the paper's tables, with those of its appendix.
struct Published {
  double minutes = 0;
  double simulations = 0;
  double eff = 0;
  double ess_per_time = 0;  ///< The paper gives no unit, so only ratios within a table are shown.
  std::vector<PublishedEstimate> parameters{};
};

/// One way to fit one data set. It is a command line, so that anybody can run it alone.
struct Experiment {
  std::string problem;  ///< `potts`, `ergm`, `points` or `sir`.
  std::string variant;
  Words arguments;  ///< Those of `daavm-PROBLEM fit`, less the seed.
  std::optional<Published> published{};
  bool is_stand_in = false;  ///< The data were simulated, in place of the paper's.
};

inline Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace daavm::compare
