#include "cli/output.hpp"

#include <algorithm>
#include <sstream>

#include "cli/json.hpp"
#include "daavm/io/csv.hpp"
#include "daavm/io/names.hpp"
#include "daavm/io/report.hpp"

namespace daavm::cli {
namespace {

using detail::TextRows;

constexpr std::size_t most_printed_rows = 30;

/// A count in full, and anything else to a few digits.
std::string number_text(double value, int digits) {
  if (std::isnan(value)) return "NA";
  const bool in_full = value == std::floor(value) || (std::abs(value) > 1e4 && digits < 6);
  return in_full ? detail::csv_number(std::round(value)) : detail::to_text(value, digits);
}

struct FactText {
  std::string operator()(double value) const { return number_text(value, 6); }
  std::string operator()(bool value) const { return value ? "yes" : "no"; }
  std::string operator()(const std::string& value) const { return value; }
  std::string operator()(const std::vector<std::string>& value) const {
    return detail::join(value);
  }
};

std::vector<std::string> fact_lines(const std::vector<Fact>& facts) {
  std::vector<std::string> lines;
  for (const Fact& fact : facts) {
    std::string name = fact.key;
    std::ranges::replace(name, '_', ' ');
    lines.push_back(name + ": " + std::visit(FactText{}, fact.value));
  }
  return lines;
}

TextRows table_rows(const NumberTable& table) {
  TextRows rows{{""}};
  rows[0].insert(rows[0].end(), table.columns.begin(), table.columns.end());
  for (Index row = 0; row < table.values.rows(); ++row) {
    rows.push_back({table.rows.at(row)});
    for (const double value : table.values.row(row)) rows.back().push_back(number_text(value, 4));
  }
  return rows;
}

std::string priors_text(const Fit& fit) {
  if (fit.priors.size() > 1 &&
      std::ranges::count(fit.priors, fit.priors[0]) == std::ssize(fit.priors)) {
    return "Priors: all=" + detail::rounded_prior(fit.priors[0]) + "\n";
  }
  std::string text = "Priors:";
  for (std::size_t i = 0; i < fit.priors.size(); ++i) {
    text += " " + fit.names[i] + "=" + detail::rounded_prior(fit.priors[i]);
  }
  return text + "\n";
}

}  // namespace

RenderedFit render(const FitRecord& record, bool with_report) {
  const Extras& extras = record.extras;
  Summary summary = summarize(record.fit);
  std::vector<ParameterSummary> derived;
  for (const Derived& one : extras.derived) derived.push_back(summarize(one.name, one.by_chain));
  RenderedFit rendered{.text = {}, .json = fit_json(record, summary, derived), .html = {}};
  summary.parameters.insert(summary.parameters.end(), derived.begin(), derived.end());

  detail::ReportParts parts{.title = record.title,
                            .command = record.command,
                            .notices = record.notices,
                            .remarks = extras.remarks,
                            .data = extras.data,
                            .checks = extras.checks};
  if (!extras.facts.empty()) {
    parts.remarks.insert(parts.remarks.begin(), detail::join(fact_lines(extras.facts), "; "));
  }
  std::ostringstream text;
  for (const NumberTable& table : extras.tables) {
    parts.tables.push_back({table.title, table_rows(table)});
    if (table.rows.size() > most_printed_rows) {
      text << table.title << ": " << table.rows.size() << " rows, in --json and in the report\n";
      continue;
    }
    text << table.title << '\n';
    detail::print_aligned(text, parts.tables.back().rows);
    text << '\n';
  }
  for (const std::string& remark : parts.remarks) text << remark << '\n';
  text << priors_text(record.fit) << '\n' << summary;
  rendered.text = text.str();
  if (with_report) rendered.html = detail::report_html(record.fit, summary, parts);
  return rendered;
}

std::vector<std::string> statistic_names(const Inspection& found,
                                         const std::vector<std::string>& names) {
  return found.statistic_names.empty() && found.statistics.size() == std::ssize(names)
             ? names
             : found.statistic_names;
}

std::string inspection_text(const Inspection& found, const std::vector<std::string>& names) {
  std::ostringstream text;
  for (const std::string& line : fact_lines(found.facts)) text << line << '\n';
  const auto print = [&](const char* heading, const std::vector<std::string>& labels,
                         const Vector& values) {
    TextRows rows{{"", heading}};
    for (Index i = 0; i < values.size(); ++i)
      rows.push_back({labels.at(i), number_text(values[i], 8)});
    text << '\n';
    detail::print_aligned(text, rows);
  };
  if (found.statistics.size() > 0)
    print("statistic", statistic_names(found, names), found.statistics);
  if (found.mple) {
    print("MPLE", names, *found.mple);
  } else {
    text << "\nMPLE: none\n";
  }
  if (found.log_h) text << "\nlog h: " << number_text(*found.log_h, 10) << '\n';
  return text.str();
}

}  // namespace daavm::cli
