#pragma once

#include <cstddef>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include "daavm/diagnostics/summary.hpp"
#include "daavm/io/figure.hpp"

namespace daavm {

namespace detail {

/// Rows of cells. The first row and the first column are headings.
using TextRows = std::vector<std::vector<std::string>>;

struct ReportTable {
  std::string title;
  TextRows rows;
};

/// What a report shows beyond the fit itself.
struct ReportParts {
  std::string title = "Posterior";
  std::string command{};
  std::vector<Warning> notices{};  ///< What was assumed in reading the data.
  std::vector<std::string> remarks{};
  std::vector<ReportTable> tables{};
  std::vector<Figure> data{};
  std::vector<Figure> checks{};
};

/// A prior's text with its numbers to six digits.
std::string rounded_prior(std::string_view text);

/// Leaves out the rows that would take it past `most_bytes`, and says so.
std::string html_table(const TextRows& rows, std::size_t most_bytes = 300'000);

std::string html_section(const std::string& id, const std::string& heading,
                         const std::string& markup);

/// Leaves out the figures that would take it past `most_bytes`, and says so.
std::string figure_section(const std::string& id, const std::string& heading,
                           const std::string& guide, const std::vector<Figure>& figures,
                           std::size_t most_bytes);

std::string html_page(const std::string& title, const std::string& body);

/// The sections' shares of the size add up to less than 5 MB.
std::string report_html(const Fit& fit, const Summary& summary, const ReportParts& parts);

}  // namespace detail

/// Writes one HTML page that needs no network: the warnings, the summary and the figures.
void write_report(std::ostream& out, const Fit& fit, const std::string& title = "Posterior");

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/io/report.ipp"
#endif
