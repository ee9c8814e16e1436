#pragma once

#include <string>
#include <vector>

#include "daavm/core/fit_result.hpp"
#include "daavm/services/results.hpp"

namespace daavm::cli {

/// A finished fit, and all that is shown with it. Its warnings and notices spell flags.
struct FitRecord {
  std::string program;
  std::string title;
  std::string command;  ///< The shell line that reproduces it.
  Fit fit;
  std::vector<Warning> notices{};
  detail::services::ModelCheck check{};
};

}  // namespace daavm::cli
