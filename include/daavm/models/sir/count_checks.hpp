#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/sir/case_series.hpp"
#include "daavm/models/sir/options.hpp"

// Signs that counts mean something other than what the model takes them for.

namespace daavm::detail {

/// For each count, the time units since the one before it, or since the start.
inline std::vector<std::size_t> count_spans(const CaseSeries& cases) {
  std::vector<std::size_t> spans;
  for (std::size_t span = 0; const auto& count : cases.counts) {
    ++span;
    if (count) spans.push_back(std::exchange(span, 0));
  }
  return spans;
}

inline Warning running_totals_notice(const std::string& subject) {
  return {"running_totals",
          subject +
              " running totals, which are fitted as they stand; to fit their differences, use "
              "option `cumulative` with option `reports` incidence"};
}

/// Those that the reader, which does not know what is reported, has not given already.
inline std::vector<Warning> count_notices(const CaseSeries& cases, SirReports reports) {
  constexpr std::size_t fewest_rising = 5;    // Fewer rise by chance.
  constexpr std::size_t week_of_reports = 6;  // With weekends shut, one count in five is long.

  if (reports == SirReports::prevalence) {
    if (!cases.spans) return {};
    return {{"new_cases",
             "the counts are of new cases, but are fitted as those infected at the time; use "
             "option `reports` incidence"}};
  }
  if (cases.spans) return {};
  std::vector<Warning> notices;
  std::vector<std::int64_t> given;
  for (const auto& count : cases.counts) {
    if (count) given.push_back(*count);
  }
  if (given.size() >= fewest_rising && std::ranges::is_sorted(given) &&
      given.front() < given.back() &&
      std::ranges::count(cases.notices, "running_totals", &Warning::code) == 0) {
    notices.push_back(running_totals_notice("the counts never fall, so they may be"));
  }
  const std::vector<std::size_t> spans = count_spans(cases);
  const auto long_spans = static_cast<std::size_t>(
      std::ranges::count_if(spans, [](std::size_t span) { return span > 1; }));
  if (long_spans >= 2 && long_spans * (long_spans == 2 ? 2 : week_of_reports) >= spans.size()) {
    notices.push_back(
        {"long_spans",
         std::to_string(long_spans) + " of the " + std::to_string(spans.size()) +
             " counts follow times with none, and each is fitted as the new cases of one time "
             "unit; if it covers all the time since the count before, use option `spans`"});
  }
  return notices;
}

}  // namespace daavm::detail
