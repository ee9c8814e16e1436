#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include "daavm/diagnostics/summary.hpp"
#include "support/catch.hpp"

namespace daavm::test {

/// Checks one parameter's mean and variance against the truth, to 4 Monte Carlo standard errors.
inline void check_moments(const Fit& fit, Index parameter, double mean, double sd) {
  const Matrix draws = fit.by_chain(parameter);
  const Matrix squares = (draws.array() - mean).square();
  CHECK_THAT(draws.mean(), WithinAbs(mean, 4 * mcse_mean(draws)));
  CHECK_THAT(squares.mean(), WithinAbs(sd * sd, 4 * mcse_mean(squares)));
}

/// The message of the warning with this code; empty if there is none.
inline std::string warning_text(const Fit& fit, const std::string& code) {
  const auto found = std::ranges::find(fit.warnings, code, &Warning::code);
  return found == fit.warnings.end() ? "" : found->message;
}

}  // namespace daavm::test
