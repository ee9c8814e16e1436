#pragma once

#include <string>
#include <vector>

#include "daavm/core/fit_result.hpp"
#include "daavm/services/results.hpp"

namespace daavm::detail::services {

/// A finished fit, and all that is shown with it. Its warnings and notices are already worded.
struct FitRecord {
  std::string program;
  std::string title;
  std::string command;  ///< What the user typed, which reproduces it.
  Fit fit;
  std::vector<Warning> notices{};
  ModelCheck check{};
};

}  // namespace daavm::detail::services
