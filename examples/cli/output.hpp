#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "cli/results.hpp"
#include "daavm/core/fit_result.hpp"

// Results as text, JSON and HTML.

namespace daavm::cli {

/// A finished fit, and all that is shown with it.
struct FitRecord {
  std::string program;
  std::string title;
  std::string command;  ///< The shell line that reproduces it.
  Fit fit;
  std::vector<Warning> notices{};
  Extras extras{};
};

struct RenderedFit {
  std::string text;
  std::string json;
  std::string html;  ///< Empty unless it was asked for.
};

RenderedFit render(const FitRecord& record, bool with_report);

/// The statistics' own names, or else the parameters' `names` if there is one for each.
std::vector<std::string> statistic_names(const Inspection& found,
                                         const std::vector<std::string>& names);

std::string inspection_text(const Inspection& found, const std::vector<std::string>& names);
std::string inspection_json(const Inspection& found, const std::vector<std::string>& names,
                            const std::vector<Warning>& notices);

}  // namespace daavm::cli
