#pragma once

namespace daavm::detail {

/// The log of a constant, and that log's Monte Carlo variance.
struct LogEstimate {
  double value = 0;
  double variance = 0;
};

}  // namespace daavm::detail
