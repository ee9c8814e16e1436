#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cli/flags.hpp"
#include "daavm/services/presentation.hpp"
#include "daavm/services/problem.hpp"

// Results as text, CSV, JSON and HTML.

namespace daavm::cli {

using services::Fact;
using services::FitRecord;
using services::Inspection;
using services::NumberTable;

struct RenderedFit {
  std::string text;
  std::string json;
  std::string html;                                           ///< Empty unless it was asked for.
  std::vector<std::pair<std::string, std::string>> tables{};  ///< A file's name, and its CSV.
};

RenderedFit render(const FitRecord& record, bool with_report);

using FileSink = std::function<void(const std::string& name, std::string_view bytes)>;

/// Makes draws.csv and then each chain's file.
void render_draws(const Fit& fit, const std::string& program, const FileSink& write);

std::string notices_text(const std::vector<Warning>& notices);

std::string inspection_json(const Inspection& found, const std::vector<std::string>& names,
                            const std::vector<Warning>& notices);

}  // namespace daavm::cli
