#pragma once

#include <cstdint>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "daavm/core/compiled.hpp"
#include "daavm/core/fit_result.hpp"
#include "daavm/core/text.hpp"
#include "daavm/diagnostics/convergence.hpp"

namespace daavm {

struct ParameterSummary {
  std::string name;
  double mean = 0;
  double sd = 0;
  double hpd_low = 0;  ///< The 95% highest posterior density interval.
  double hpd_high = 0;
  double mcse = 0;
  double ess_bulk = 0;
  double ess_tail = 0;
  double rhat = 0;
};

struct Summary {
  std::vector<ParameterSummary> parameters;
  std::string method;
  bool approximate = false;
  InnerLength inner;
  StageCounts counts;  ///< After warm-up.
  std::int64_t chains = 0;
  std::int64_t draws = 0;  ///< In each chain.
  std::int64_t iterations = 0;
  std::int64_t simulations = 0;
  double eff = 0;
  double seconds = 0;
  std::vector<Warning> warnings;
  std::optional<Pooling> pooling{};
  std::optional<double> log_evidence{};
  std::optional<double> log_evidence_se{};
};

/// The summary of one quantity's draws, a column a chain.
ParameterSummary summarize(const std::string& name, const Matrix& draws);

Summary summarize(const Fit& fit);

namespace detail {

/// `row`, allowing for the error of a pool that is worth `pool_ess` draws.
ParameterSummary with_pool_error(ParameterSummary row, double pool_ess);

/// A line on each, where the run has them.
std::vector<std::string> pooling_and_evidence(const Summary& summary);

std::string fixed_text(double value, int decimals);

/// A parameter's row of the table, to the decimals that give its sd three digits.
std::vector<std::string> summary_cells(const ParameterSummary& row);

/// Prints rows of UTF-8 cells, the first column to the left and the others to the right.
void print_aligned(std::ostream& out, const std::vector<std::vector<std::string>>& rows);

void print_parameters(std::ostream& out, const std::vector<ParameterSummary>& parameters);

}  // namespace detail

/// An aligned table, how the run went, and the warnings last.
std::ostream& operator<<(std::ostream& out, const Summary& summary);

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/diagnostics/summary.ipp"
#endif
