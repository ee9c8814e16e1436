#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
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

/// Whether the counts rise and never fall, but for a rare and small correction.
inline bool may_be_totals(const CaseSeries& cases) {
  constexpr std::size_t fewest_rising = 5;  // Fewer rise by chance.
  constexpr std::size_t rare = 10;
  constexpr std::int64_t small = 10;
  std::vector<std::int64_t> given;
  std::size_t falls = 0;
  for (const auto& count : cases.counts) {
    if (!count) continue;
    const std::int64_t fall = given.empty() ? 0 : given.back() - *count;
    if (fall > 0 && fall * small > given.back()) return false;
    falls += fall > 0 ? 1 : 0;
    given.push_back(*count);
  }
  return given.size() >= fewest_rising && falls * rare <= given.size() &&
         given.front() < given.back();
}

/// A notice if the counts of new cases may each cover several times. `remedy` is for times that
/// have no count.
inline std::optional<Warning> long_spans_notice(const CaseSeries& cases,
                                                const std::string& remedy) {
  constexpr std::size_t week_of_reports = 6;  // With weekends shut, one count in five is long.
  const std::vector<std::size_t> spans = count_spans(cases);
  const auto long_spans = static_cast<std::size_t>(
      std::ranges::count_if(spans, [](std::size_t span) { return span > 1; }));
  if (long_spans >= 2 && long_spans * (long_spans == 2 ? 2 : week_of_reports) >= spans.size()) {
    return Warning{"long_spans",
                   std::to_string(long_spans) + " of the " + std::to_string(spans.size()) +
                       " counts follow times with none, and each is fitted as the new cases of one "
                       "time unit; if it covers all the time since the count before, " +
                       remedy};
  }
  // The times between two reports may have been filled with zeros.
  constexpr std::size_t fewest_reports = 3;
  std::size_t reports = 0, first = 0, period = 0;
  for (std::size_t t = 0; t < cases.counts.size(); ++t) {
    if (cases.counts[t].value_or(0) == 0) continue;
    if (reports++ == 0) first = t;
    period = std::gcd(period, t - first);
  }
  if (reports < fewest_reports || period < 3 || long_spans > 0) return std::nullopt;
  return Warning{"long_spans", "there are cases only every " + std::to_string(period) +
                                   " time units; if a count covers the zeros before it, write "
                                   "those as NA, and " +
                                   remedy};
}

inline Warning running_totals_notice(const std::string& subject) {
  return {"running_totals",
          subject +
              " running totals, which are fitted as they stand; to fit their differences, use "
              "option `cumulative` with option `reports` incidence"};
}

/// Those that the reader, which does not know what is reported, has not given already.
inline std::vector<Warning> count_notices(const CaseSeries& cases, SirReports reports) {
  if (reports == SirReports::prevalence) {
    if (!cases.spans) return {};
    return {{"new_cases",
             "the counts are of new cases, but are fitted as those infected at the time; use "
             "option `reports` incidence"}};
  }
  if (cases.spans) return {};
  std::vector<Warning> notices;
  if (may_be_totals(cases) &&
      std::ranges::count(cases.notices, "running_totals", &Warning::code) == 0) {
    notices.push_back(running_totals_notice("the counts keep rising, so they may be"));
  }
  if (const auto spans = long_spans_notice(cases, "use option `spans`")) notices.push_back(*spans);
  return notices;
}

}  // namespace daavm::detail
