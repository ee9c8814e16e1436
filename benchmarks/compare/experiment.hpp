#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "cli/output.hpp"
#include "daavm/diagnostics/summary.hpp"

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

/// What one seed gave. Times include the set-up.
struct Trial {
  std::uint64_t seed = 1;
  double seconds = 0;
  std::int64_t simulations = 0;
  double ess = 0;  ///< The worst parameter's bulk ESS.

  [[nodiscard]] double ess_per_second() const { return ess / seconds; }
};

struct Row {
  Experiment experiment;
  std::vector<Trial> trials{};
  /// Of the first seed. Its draws are dropped once the densities have been made.
  cli::FitRecord record{};
  Summary summary{};
  std::vector<cli::Series> densities{};            ///< One for each parameter.
  std::vector<cli::Series> surrogate_densities{};  ///< Empty with no surrogate, or no figures.
  std::string json{};                              ///< What `fit --json` prints.
};

/// Fits with one more seed. The first also fills in the row, with densities if `for_figures`.
void add_trial(Row& row, std::uint64_t seed, bool for_figures);

/// The median of some figures, and their range.
struct Spread {
  double median = 0;
  double least = 0;
  double most = 0;
};

Spread spread_of(const std::vector<double>& values);
Spread ess_per_second(const Row& row);
/// The row's ESS a second over that of its problem's first row, seed by seed.
Spread gain(const Row& row, const std::vector<Row>& rows);

inline Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace daavm::compare
