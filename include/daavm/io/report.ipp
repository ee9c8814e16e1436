#pragma once

#include <algorithm>
#include <optional>

#include "daavm/core/compiled.hpp"
#include "daavm/io/fit_figures.hpp"
#include "daavm/io/markup.hpp"
#include "daavm/io/numbers.hpp"
#include "daavm/io/report.hpp"
#include "daavm/io/report_style.hpp"
#include "daavm/io/svg.hpp"

namespace daavm {

namespace detail {

DAAVM_INLINE std::string rounded_prior(std::string_view text) {
  std::string rounded;
  while (!text.empty()) {
    const std::string_view part =
        text.substr(0, std::max<std::size_t>(1, text.find_first_of("(,)")));
    const std::optional<double> number = parse_number(part);
    rounded += number ? to_text(*number) : std::string(part);
    text.remove_prefix(part.size());
  }
  return rounded;
}

DAAVM_INLINE std::string html_table(const TextRows& rows, std::size_t most_bytes) {
  std::string head;
  std::string body;
  for (const std::vector<std::string>& row : rows) {
    std::string cells;
    for (const std::string& cell : row) {
      cells += text_element(head.empty() || cells.empty() ? "th" : "td", cell);
    }
    const bool fits = body.size() + cells.size() <= most_bytes;
    (head.empty() ? head : body) +=
        element("tr", {}, fits ? cells : text_element("th", "(summary.json has the rest)")) + "\n";
    if (!fits) break;
  }
  return element("div", {{"class", "scroll"}},
                 element("table", {}, element("thead", {}, head) + element("tbody", {}, body)));
}

DAAVM_INLINE std::string html_section(const std::string& id, const std::string& heading,
                                      const std::string& markup) {
  return element("section", {{"id", id}}, text_element("h2", heading) + markup) + "\n";
}

DAAVM_INLINE std::string figure_section(const std::string& id, const std::string& heading,
                                        const std::string& guide,
                                        const std::vector<Figure>& figures,
                                        std::size_t most_bytes) {
  if (figures.empty()) return "";
  std::string markup;
  std::size_t left_out = 0;
  for (const Figure& figure : figures) {
    const std::string thinned = is_thinned(figure) ? " The picture is thinned to fit." : "";
    const std::string drawn = element(
        "figure", {}, to_svg(figure) + text_element("figcaption", figure.caption + thinned));
    const bool fits = markup.size() + drawn.size() <= most_bytes;
    markup += fits ? drawn + "\n" : "";
    left_out += fits ? 0 : 1;
  }
  const std::string note = left_out > 0 ? " " + std::to_string(left_out) +
                                              " figures are left out, to keep this file small."
                                        : "";
  const std::string body =
      text_element("p", guide + note) + element("div", {{"class", "figures"}}, markup);
  return element("section", {{"id", id}, {"class", "of-" + std::to_string(figures.size())}},
                 text_element("h2", heading) + body) +
         "\n";
}

inline std::string warning_list(const std::vector<Warning>& warnings) {
  std::string items;
  for (const Warning& warning : warnings) {
    items +=
        element("li", {}, text_element("code", warning.code) + ": " + escaped(warning.message));
  }
  return items.empty() ? "" : element("ul", {}, items);
}

inline std::string verdict_section(const Summary& summary, const std::vector<Warning>& notices) {
  const std::size_t count = summary.warnings.size();
  std::string verdict =
      "The run passed its checks. Whether the model suits the data is for you to judge.";
  if (count > 0) {
    verdict = "Read " +
              (count == 1 ? "this warning" : "these " + std::to_string(count) + " warnings") +
              " before you rely on the result.";
  }
  if (summary.approximate) verdict = "Approximate: these are draws of the surrogate alone.";
  std::string markup =
      element("p", {}, text_element("strong", verdict)) + warning_list(summary.warnings);
  if (!notices.empty()) markup += text_element("p", "In reading the data:") + warning_list(notices);
  const bool warned = count > 0 || summary.approximate;
  return element("section", {{"id", "verdict"}, {"class", warned ? "warned" : "passed"}}, markup);
}

inline std::string summary_section(const Fit& fit, const Summary& summary,
                                   const ReportParts& parts) {
  TextRows rows{{"parameter", "mean", "sd", "95% HPD from", "to", "MCSE", "bulk ESS", "tail ESS",
                 "R-hat", "prior"}};
  for (std::size_t i = 0; i < summary.parameters.size(); ++i) {
    rows.push_back(summary_cells(summary.parameters[i]));
    rows.back().push_back(i < fit.priors.size() ? rounded_prior(fit.priors[i]) : "");
  }
  const std::string run =
      "Method " + summary.method + ", seed " + std::to_string(fit.seed) + ": " +
      std::to_string(summary.chains) + (summary.chains == 1 ? " chain" : " chains") + " of " +
      std::to_string(summary.draws) + " draws, " + std::to_string(summary.simulations) +
      " simulations, " + fixed_text(summary.seconds, 2) + " seconds.";
  std::string markup = html_table(rows) + text_element("p", run);
  for (const std::string& line : pooling_and_evidence(summary))
    markup += text_element("p", line + ".");
  for (const std::string& remark : parts.remarks) markup += text_element("p", remark);
  return html_section("summary", "Summary", markup);
}

DAAVM_INLINE std::string html_page(const std::string& title, const std::string& body) {
  return "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
         "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n" +
         text_element("title", title) + element("style", {}, report_css) + "\n" +
         element("body", {}, body + element("script", {}, report_script)) + "\n</html>\n";
}

DAAVM_INLINE std::string report_html(const Fit& fit, const Summary& summary,
                                     const ReportParts& parts) {
  std::vector<Figure> densities;
  std::vector<Figure> traces;
  for (Index i = 0; i < std::ssize(fit.names); ++i) {
    densities.push_back(density_figure(fit, i, summary.parameters[i].ess_bulk));
    traces.push_back(trace_figure(fit, i));
  }
  std::vector<Figure> sampler;
  if (!fit.inner.curve.empty()) sampler.push_back(memory_figure(fit.inner));
  sampler.push_back(stages_figure(fit.counts()));
  std::string tables;
  for (const ReportTable& table : parts.tables) {
    tables +=
        text_element("h3", table.title) + html_table(table.rows, 200'000 / parts.tables.size());
  }

  std::string body = text_element("h1", parts.title) + verdict_section(summary, parts.notices);
  body += summary_section(fit, summary, parts);
  body += figure_section("densities", "Densities",
                         "A poor surrogate costs time, and does not change the posterior.",
                         densities, 700'000);
  body += figure_section("traces", "Traces", "The chains should overlap, and show no trend.",
                         traces, 1'000'000);
  body += figure_section("pairs", "Pairs", "The most correlated pairs of parameters, up to 15.",
                         pair_figures(fit), 300'000);
  body += figure_section("sampler", "The sampler", "", sampler, 100'000);
  body += figure_section("data", "The data", "", parts.data, 1'000'000);
  body += figure_section("check", "Does the model suit the data?",
                         "Where the data differ from what the fitted model gives, the model misses "
                         "something.",
                         parts.checks, 1'300'000);
  if (!tables.empty()) body += html_section("tables", "Tables", tables);
  if (!parts.command.empty()) {
    body += html_section("command", "To reproduce this", text_element("pre", parts.command));
  }
  return html_page(parts.title, body);
}

}  // namespace detail

DAAVM_INLINE void write_report(std::ostream& out, const Fit& fit, const std::string& title) {
  out << detail::report_html(fit, summarize(fit), {.title = title});
}

}  // namespace daavm
