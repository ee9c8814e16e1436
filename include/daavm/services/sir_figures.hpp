#pragma once

#include <numeric>
#include <string>

#include "daavm/models/sir/epidemic.hpp"
#include "daavm/services/results.hpp"

// What a report shows of a case series and of the hidden epidemic.

namespace daavm::detail::services {

/// NaN where a count is missing.
inline Vector counts_of(const CaseSeries& cases) {
  return Vector::NullaryExpr(std::ssize(cases.counts), [&](Index t) {
    return cases.counts[t] ? static_cast<double>(*cases.counts[t]) : not_a_number;
  });
}

inline Series over_time(Series::Mark mark, const std::string& label, const Vector& values,
                        int color) {
  Series series{.mark = mark, .label = label, .y = {values.begin(), values.end()}, .color = color};
  series.x.resize(series.y.size());
  std::iota(series.x.begin(), series.x.end(), 1);
  return series;
}

inline Figure time_figure(const CaseSeries& cases, const std::string& title,
                          const std::string& y_label, const std::string& caption) {
  return {.title = title,
          .caption = caption,
          .x_label = cases.time(0) == "1" && cases.unit == "1"
                         ? "time"
                         : "time, where 1 is " + cases.time(0) + " and the unit is " + cases.unit,
          .y_label = y_label};
}

inline Figure with_bands(Figure figure, const Matrix& bands) {
  Series band = over_time(Series::Mark::band, "95% band", bands.col(0), 0);
  band.y_high.assign(bands.col(2).begin(), bands.col(2).end());
  figure.series = {band, over_time(Series::Mark::line, "median", bands.col(1), 0)};
  return figure;
}

inline void add_figures(const CaseSeries& cases, const EpidemicBands& bands, ModelCheck& result) {
  const Series data = over_time(Series::Mark::points, "reported", counts_of(cases), -1);
  result.data = {time_figure(cases, "Reported cases", "cases", "A gap is a time with no count.")};
  result.data.front().series = {data};
  const std::string hidden = "The hidden epidemic, given all the counts.";
  result.checks = {
      with_bands(time_figure(cases, "Predicted counts", "cases",
                             "Counts as they would be reported afresh from the hidden epidemic. "
                             "About 19 in 20 of the reported ones should lie in the band."),
                 bands.reports),
      with_bands(time_figure(cases, "The infected", "people", hidden), bands.infected),
      with_bands(time_figure(cases, "The susceptible", "people", hidden), bands.susceptible)};
  result.checks.front().series.push_back(data);
}

/// The rows past the last count are a forecast, and get a table of their own too.
inline std::vector<NumberTable> band_tables(const CaseSeries& cases, const EpidemicBands& bands) {
  NumberTable table{"bands",
                    "Medians and 95% bands of the infected, and of predicted counts",
                    {"cases", "infected_low", "infected", "infected_high", "predicted_low",
                     "predicted", "predicted_high"},
                    cases.times,
                    {}};
  const Vector counts = counts_of(cases);
  for (Index t = 0; t < counts.size(); ++t) {
    Numbers& row = table.values.emplace_back(1, counts[t]);
    for (const Matrix* band : {&bands.infected, &bands.reports}) {
      for (Index column = 0; column < band->cols(); ++column) row.push_back((*band)(t, column));
    }
  }
  Index first = counts.size();
  while (first > 0 && std::isnan(counts[first - 1])) --first;
  if (first == counts.size()) return {table};
  NumberTable ahead{"forecast",
                    "The forecast's medians and 95% bands",
                    {"predicted_low", "predicted", "predicted_high"},
                    {cases.times.begin() + first, cases.times.end()},
                    {}};
  for (Index t = first; t < counts.size(); ++t)
    ahead.values.push_back({bands.reports(t, 0), bands.reports(t, 1), bands.reports(t, 2)});
  return {table, ahead};
}

}  // namespace daavm::detail::services
