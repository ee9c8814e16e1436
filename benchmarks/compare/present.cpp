#include "compare/present.hpp"

#include <nlohmann/json.hpp>
#include <span>
#include <sstream>

#include "cli/version.hpp"
#include "daavm/io/markup.hpp"
#include "daavm/io/report.hpp"

namespace daavm::compare {
namespace {

using detail::fixed_text;
using detail::to_text;

/// The rows of each problem in turn.
std::vector<std::span<const Row>> by_problem(const std::vector<Row>& rows) {
  std::vector<std::span<const Row>> groups;
  for (auto first = rows.begin(); first != rows.end();) {
    const auto last = std::find_if(first, rows.end(), [&](const Row& row) {
      return row.experiment.problem != first->experiment.problem;
    });
    groups.emplace_back(first, last);
    first = last;
  }
  return groups;
}

std::string heading_of(const Row& first) {
  return first.experiment.problem + (first.experiment.is_stand_in ? " (SIMULATED STAND-IN)" : "") +
         ": " + first.summary.parameters.front().name;
}

std::string rounded(double value) {
  return value >= 100 ? fixed_text(value, 0) : to_text(value, 3);
}

std::string spread_text(const Spread& spread) {
  return rounded(spread.median) +
         (spread.least < spread.most
              ? " (" + rounded(spread.least) + " to " + rounded(spread.most) + ")"
              : "");
}

std::string interval_text(double low, double high) {
  return to_text(low, 3) + " to " + to_text(high, 3);
}

detail::TextRows table_of(std::span<const Row> group, const std::vector<Row>& rows) {
  detail::TextRows table{{"variant", "mean", "95% HPD", "inner", "seconds", "simulations", "Eff",
                          "worst ESS a second", "times the first"}};
  for (const Row& row : group) {
    std::vector<double> seconds;
    std::vector<double> simulations;
    for (const Trial& trial : row.trials) {
      seconds.push_back(trial.seconds);
      simulations.push_back(static_cast<double>(trial.simulations));
    }
    const ParameterSummary& first = row.summary.parameters.front();
    table.push_back({row.experiment.variant, to_text(first.mean, 4),
                     interval_text(first.hpd_low, first.hpd_high),
                     std::to_string(row.summary.inner.cycles), spread_text(spread_of(seconds)),
                     rounded(spread_of(simulations).median), fixed_text(row.summary.eff, 2),
                     spread_text(ess_per_second(row)), spread_text(gain(row, rows))});
    if (const std::optional<Published>& paper = row.experiment.published) {
      const PublishedEstimate& estimate = paper->parameters.front();
      const double baseline = group.front().experiment.published.value_or(*paper).ess_per_time;
      table.push_back({"  published", to_text(estimate.mean),
                       interval_text(estimate.hpd_low, estimate.hpd_high), "",
                       rounded(60 * paper->minutes), rounded(paper->simulations),
                       fixed_text(paper->eff, 2), "", rounded(paper->ess_per_time / baseline)});
    }
  }
  return table;
}

/// The parameters after the first; a heading alone if there are none.
detail::TextRows other_parameters(std::span<const Row> group) {
  detail::TextRows table{{"parameter", "variant", "mean", "95% HPD"}};
  if (group.front().experiment.published) table[0] = table[0] + Words{"published", "95% HPD"};
  for (std::size_t i = 1; i < group.front().summary.parameters.size(); ++i) {
    for (const Row& row : group) {
      const ParameterSummary& ours = row.summary.parameters.at(i);
      Words line{&row == group.data() ? ours.name : "", row.experiment.variant,
                 to_text(ours.mean, 4), interval_text(ours.hpd_low, ours.hpd_high)};
      if (const std::optional<Published>& paper = row.experiment.published) {
        const PublishedEstimate& theirs = paper->parameters.at(i);
        line = line + Words{to_text(theirs.mean), interval_text(theirs.hpd_low, theirs.hpd_high)};
      }
      table.push_back(std::move(line));
    }
  }
  return table;
}

/// Which variants lost to the first, and each warning once.
Words remarks_on(std::span<const Row> group, const std::vector<Row>& rows) {
  Words losers;
  Words codes;
  Words remarks;
  for (const Row& row : group) {
    if (gain(row, rows).median < 1) losers.push_back(row.experiment.variant);
    for (const Warning& warning : row.summary.warnings) {
      if (std::ranges::find(codes, warning.code) != codes.end()) continue;
      codes.push_back(warning.code);
      remarks.push_back("Warning [" + warning.code + "], first in " + row.experiment.variant +
                        ": " + warning.message);
    }
  }
  if (!losers.empty())
    remarks.insert(remarks.begin(),
                   "Screening does not pay here for " + detail::join(losers) + ".");
  return remarks;
}

std::string closing(const std::vector<Row>& rows, double seconds) {
  double published = 0;
  for (const Row& row : rows)
    published += 60 * row.experiment.published.value_or(Published{}).minutes;
  const std::size_t seeds = rows.front().trials.size();
  std::string text = "Times include the set-up. ";
  if (seeds > 1) {
    text += "Figures with a range are medians over " + std::to_string(seeds) +
            " seeds; the posterior is the first seed's. ";
  }
  text += "All this took " + rounded(seconds) + " seconds";
  return text + (published > 0
                     ? "; the paper reports " + rounded(published / 3600) + " hours for these rows."
                     : ".");
}

/// As the paper draws them: each variant's posterior, and its surrogate dashed in the same colour.
std::vector<detail::Figure> density_figures(std::span<const Row> group) {
  std::vector<detail::Figure> figures;
  for (std::size_t i = 0; const ParameterSummary& parameter : group.front().summary.parameters) {
    detail::Figure figure{.title = parameter.name, .x_label = parameter.name, .y_label = "density"};
    for (int color = -1; const Row& row : group) {
      const auto add = [&](detail::Series series, detail::Series::Mark mark,
                           const std::string& label) {
        series.mark = mark;
        series.label = label;
        series.color = color;
        figure.series.push_back(std::move(series));
      };
      add(row.densities.at(i), detail::Series::Mark::line, row.experiment.variant);
      if (!row.surrogate_densities.empty())
        add(row.surrogate_densities.at(i), detail::Series::Mark::dashed, "");
      ++color;
    }
    figures.push_back(std::move(figure));
    ++i;
  }
  return figures;
}

}  // namespace

std::string comparison_text(const std::vector<Row>& rows, double seconds) {
  std::ostringstream text;
  for (const std::span<const Row> group : by_problem(rows)) {
    text << heading_of(group.front()) << '\n';
    detail::print_aligned(text, table_of(group, rows));
    if (const detail::TextRows others = other_parameters(group); others.size() > 1) {
      detail::print_aligned(text << '\n', others);
    }
    for (const std::string& remark : remarks_on(group, rows)) text << remark << '\n';
    text << '\n';
  }
  return text.str() + closing(rows, seconds) + "\n";
}

std::string comparison_json(const std::vector<Row>& rows, double seconds) {
  using Json = nlohmann::ordered_json;
  const auto spread_json = [](const Spread& spread) {
    return Json{{"median", spread.median}, {"min", spread.least}, {"max", spread.most}};
  };
  Json all{{"format", cli::json_format}, {"seconds", seconds}, {"rows", Json::array()}};
  for (const Row& row : rows) {
    const Experiment& experiment = row.experiment;
    Json item{{"problem", experiment.problem},
              {"variant", experiment.variant},
              {"stand_in", experiment.is_stand_in}};
    item.update(Json::parse(row.json));
    item["ess_per_second"] = spread_json(ess_per_second(row));
    item["gain"] = spread_json(gain(row, rows));
    for (const Trial& trial : row.trials) {
      item["trials"].push_back({{"seed", trial.seed},
                                {"seconds", trial.seconds},
                                {"simulations", trial.simulations},
                                {"ess", trial.ess}});
    }
    if (const std::optional<Published>& paper = experiment.published) {
      Json& published = item["published"];
      published = {{"seconds", 60 * paper->minutes},
                   {"simulations", paper->simulations},
                   {"eff", paper->eff},
                   {"ess_per_time", paper->ess_per_time}};
      for (const auto& [mean, low, high] : paper->parameters) {
        published["parameters"].push_back({{"mean", mean}, {"hpd", {low, high}}});
      }
    }
    all["rows"].push_back(std::move(item));
  }
  return all.dump(2) + "\n";
}

std::string comparison_html(const std::vector<Row>& rows, double seconds,
                            const std::string& command) {
  const std::string title = "AVM against delayed acceptance";
  std::string body =
      detail::text_element("h1", title) + detail::text_element("p", closing(rows, seconds));
  for (const std::span<const Row> group : by_problem(rows)) {
    const std::string& problem = group.front().experiment.problem;
    std::string markup = detail::html_table(table_of(group, rows));
    if (const detail::TextRows others = other_parameters(group); others.size() > 1) {
      markup += detail::html_table(others);
    }
    for (const std::string& remark : remarks_on(group, rows))
      markup += detail::text_element("p", remark);
    body += detail::html_section(problem, heading_of(group.front()), markup);
    body +=
        detail::figure_section(problem + "-densities", "Densities",
                               "Each variant's posterior, with its approximate surrogate dashed.",
                               density_figures(group), 1'000'000);
  }
  return detail::html_page(title,
                           body + detail::html_section("command", "To reproduce this",
                                                       detail::text_element("pre", command)));
}

}  // namespace daavm::compare
