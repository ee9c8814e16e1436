#include "cli/output.hpp"

#include <cmath>
#include <sstream>

#include "cli/json.hpp"
#include "daavm/io/csv.hpp"
#include "daavm/io/draws.hpp"

namespace daavm::cli {
namespace {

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

}  // namespace

RenderedFit render(const FitRecord& record, bool with_report) {
  const services::ModelCheck& check = record.check;
  services::Presentation shown = services::present(record, flag_of, with_report);
  RenderedFit rendered{std::move(shown.text), fit_json(record, shown.summary, shown.derived),
                       std::move(shown.html)};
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

}  // namespace daavm::cli
