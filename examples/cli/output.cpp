#include "cli/output.hpp"

#include <algorithm>
#include <sstream>

#include "cli/json.hpp"
#include "daavm/io/csv.hpp"
#include "daavm/io/draws.hpp"
#include "daavm/io/names.hpp"
#include "daavm/io/report.hpp"
#include "daavm/services/numbers.hpp"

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
    lines.push_back(name + ": " + std::visit(FactText{}, value_of(fact)));
  }
  return lines;
}

TextRows table_rows(const NumberTable& table) {
  TextRows rows{{""}};
  rows[0].insert(rows[0].end(), table.columns.begin(), table.columns.end());
  for (std::size_t row = 0; row < table.values.size(); ++row) {
    rows.push_back({table.rows.at(row)});
    for (const double value : table.values[row]) rows.back().push_back(number_text(value, 4));
  }
  return rows;
}

struct CellText {
  std::size_t row;

  std::string operator()(const services::Numbers& values) const {
    return std::isnan(values.at(row)) ? "NA" : detail::csv_number(values[row]);
  }
  std::string operator()(const std::vector<std::string>& values) const {
    return detail::csv_cell(values.at(row));
  }
};

std::string table_csv(const services::LongTable& table) {
  std::vector<std::string> names;
  names.reserve(table.columns.size());
  for (const auto& column : table.columns) names.push_back(column.name);
  std::string text = detail::csv_header(names);
  const std::size_t rows =
      std::visit([](const auto& values) { return values.size(); }, table.columns.at(0).values);
  for (std::size_t row = 0; row < rows; ++row) {
    for (const auto& column : table.columns) {
      text += std::visit(CellText{row}, column.values);
      text += ',';
    }
    text.back() = '\n';
  }
  return text;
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
  const services::ModelCheck& check = record.check;
  Summary summary = summarize(record.fit);
  std::vector<ParameterSummary> derived;
  for (const services::Derived& one : check.derived) {
    ParameterSummary& row =
        derived.emplace_back(summarize(one.name, services::matrix_of(one.chains)));
    if (summary.pooling && !summary.pooling->ess.empty()) {
      row = detail::with_pool_error(row, std::ranges::min(summary.pooling->ess));
    }
  }
  RenderedFit rendered{.text = {}, .json = fit_json(record, summary, derived), .html = {}};
  summary.parameters.insert(summary.parameters.end(), derived.begin(), derived.end());

  detail::ReportParts parts{.title = record.title,
                            .command = record.command,
                            .notices = record.notices,
                            .remarks = check.remarks,
                            .data = check.data,
                            .checks = check.checks};
  if (!check.facts.empty()) {
    parts.remarks.insert(parts.remarks.begin(), detail::join(fact_lines(check.facts), "; "));
  }
  std::ostringstream text;
  for (const NumberTable& table : check.tables) {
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
  for (const services::LongTable& table : check.long_tables) {
    rendered.tables.emplace_back(table.key + ".csv", table_csv(table));
  }
  return rendered;
}

void render_draws(const Fit& fit, const std::string& program, const FileSink& write) {
  std::ostringstream text;
  write_draws(text, fit);
  write("draws.csv", text.view());
  for (const ChainDraws& chain : fit.chains) {
    text.str({});
    detail::write_stan_csv(text, fit, chain, program);
    write("chain-" + std::to_string(chain.id) + ".csv", text.view());
  }
}

std::string notices_text(const std::vector<Warning>& notices) {
  std::string text;
  for (const Warning& notice : notices)
    text += "Notice [" + notice.code + "]: " + notice.message + "\n";
  return text;
}

std::string inspection_text(const Inspection& found, const std::vector<std::string>& names) {
  std::ostringstream text;
  for (const std::string& line : fact_lines(found.facts)) text << line << '\n';
  const auto print = [&](const char* heading, const std::vector<std::string>& labels,
                         const services::Numbers& values) {
    TextRows rows{{"", heading}};
    for (std::size_t i = 0; i < values.size(); ++i)
      rows.push_back({labels.at(i), number_text(values[i], 8)});
    text << '\n';
    detail::print_aligned(text, rows);
  };
  if (!found.statistics.empty()) print("statistic", found.statistic_names, found.statistics);
  if (found.mple) {
    print("MPLE", names, *found.mple);
  } else {
    text << "\nMPLE: none\n";
  }
  if (found.log_h) text << "\nlog h: " << number_text(*found.log_h, 10) << '\n';
  return text.str();
}

}  // namespace daavm::cli
