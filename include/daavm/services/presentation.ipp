#pragma once

#include <algorithm>
#include <cmath>
#include <sstream>

#include "daavm/core/compiled.hpp"
#include "daavm/io/csv.hpp"
#include "daavm/io/names.hpp"
#include "daavm/io/report.hpp"
#include "daavm/services/numbers.hpp"
#include "daavm/services/presentation.hpp"

namespace daavm::detail::services {

inline constexpr std::size_t most_printed_rows = 30;

/// A count in full, and anything else to a few digits.
inline std::string figure_text(double value, int digits) {
  if (std::isnan(value)) return "NA";
  const bool in_full = value == std::floor(value) || (std::abs(value) > 1e4 && digits < 6);
  return in_full ? csv_number(std::round(value)) : to_text(value, digits);
}

struct FactText {
  std::string operator()(double value) const { return figure_text(value, 6); }
  std::string operator()(bool value) const { return value ? "yes" : "no"; }
  std::string operator()(const std::string& value) const { return value; }
  std::string operator()(const std::vector<std::string>& value) const { return join(value); }
};

inline std::vector<std::string> fact_lines(const std::vector<Fact>& facts,
                                           const OptionSpelling& spelling) {
  std::vector<std::string> lines;
  for (const Fact& fact : facts) {
    std::string name = fact.key;
    std::ranges::replace(name, '_', ' ');
    lines.push_back(name + ": " + std::visit(FactText{}, value_of(fact, spelling)));
  }
  return lines;
}

inline TextRows table_rows(const NumberTable& table) {
  TextRows rows{{""}};
  rows[0].insert(rows[0].end(), table.columns.begin(), table.columns.end());
  for (std::size_t row = 0; row < table.values.size(); ++row) {
    rows.push_back({table.rows.at(row)});
    for (const double value : table.values[row]) rows.back().push_back(figure_text(value, 4));
  }
  return rows;
}

inline std::string priors_text(const Fit& fit) {
  if (fit.priors.size() > 1 &&
      std::ranges::count(fit.priors, fit.priors[0]) == std::ssize(fit.priors)) {
    return "Priors: all=" + rounded_prior(fit.priors[0]) + "\n";
  }
  std::string text = "Priors:";
  for (std::size_t i = 0; i < fit.priors.size(); ++i) {
    text += " " + fit.names[i] + "=" + rounded_prior(fit.priors[i]);
  }
  return text + "\n";
}

DAAVM_INLINE Presentation present(const FitRecord& record, const OptionSpelling& spelling,
                                  bool with_report) {
  const ModelCheck& check = record.check;
  Summary summary = summarize(record.fit);
  std::vector<ParameterSummary> derived;
  for (const Derived& one : check.derived) {
    ParameterSummary& row = derived.emplace_back(summarize(one.name, matrix_of(one.chains)));
    if (summary.pooling && !summary.pooling->ess.empty()) {
      row = with_pool_error(row, std::ranges::min(summary.pooling->ess));
    }
  }
  Presentation shown{summary, derived};
  summary.parameters.insert(summary.parameters.end(), derived.begin(), derived.end());

  ReportParts parts{.title = record.title,
                    .command = record.command,
                    .notices = record.notices,
                    .remarks = check.remarks,
                    .data = check.data,
                    .checks = check.checks};
  if (!check.facts.empty()) {
    parts.remarks.insert(parts.remarks.begin(), join(fact_lines(check.facts, spelling), "; "));
  }
  std::ostringstream text;
  for (const NumberTable& table : check.tables) {
    parts.tables.push_back({table.title, table_rows(table)});
    if (table.rows.size() > most_printed_rows) {
      text << table.title << ": " << table.rows.size() << " rows, in " << spelling("json")
           << " and in the report\n";
      continue;
    }
    text << table.title << '\n';
    print_aligned(text, parts.tables.back().rows);
    text << '\n';
  }
  for (const std::string& remark : parts.remarks) text << remark << '\n';
  text << priors_text(record.fit) << '\n' << summary;
  shown.text = text.str();
  if (with_report) shown.html = report_html(record.fit, summary, parts);
  return shown;
}

DAAVM_INLINE std::string inspection_text(const Inspection& found,
                                         const std::vector<std::string>& names,
                                         const OptionSpelling& spelling) {
  std::ostringstream text;
  for (const std::string& line : fact_lines(found.facts, spelling)) text << line << '\n';
  const auto print = [&](const char* heading, const std::vector<std::string>& labels,
                         const Numbers& values) {
    TextRows rows{{"", heading}};
    for (std::size_t i = 0; i < values.size(); ++i)
      rows.push_back({labels.at(i), figure_text(values[i], 8)});
    text << '\n';
    print_aligned(text, rows);
  };
  if (!found.statistics.empty()) print("statistic", found.statistic_names, found.statistics);
  if (found.mple) {
    print("MPLE", names, *found.mple);
  } else {
    text << "\nMPLE: none\n";
  }
  if (found.log_h) text << "\nlog h: " << figure_text(*found.log_h, 10) << '\n';
  return text.str();
}

}  // namespace daavm::detail::services
