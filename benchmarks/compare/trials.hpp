#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cli/output.hpp"
#include "compare/experiment.hpp"
#include "daavm/diagnostics/summary.hpp"

namespace daavm::compare {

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
  std::vector<detail::Series> densities{};            ///< One for each parameter.
  std::vector<detail::Series> surrogate_densities{};  ///< Empty with no surrogate, or no figures.
  std::string json{};                                 ///< What `fit --json` prints.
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

}  // namespace daavm::compare
