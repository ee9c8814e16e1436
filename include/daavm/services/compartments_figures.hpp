#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/compartments/predictions.hpp"
#include "daavm/services/compartments_diagram.hpp"
#include "daavm/services/results.hpp"
#include "daavm/services/sir_figures.hpp"

// What a report shows of a compartment model. `model` has the forecast's rows too.

namespace daavm::detail::services {

inline const std::vector<double>& observed_values(const CompartmentModel& model, std::size_t i) {
  return model.series().columns[model.system().observations[i].column].values;
}

inline Figure over_rows(const TimeSeries& series, Figure figure) {
  for (Series& each : figure.series) each.x = series.times;
  const std::string first = to_text(series.times[0]);
  figure.x_label =
      series.labels[0] == first && series.unit == "1"
          ? "time"
          : "time, where " + first + " is " + series.labels[0] + " and the unit is " + series.unit;
  return figure;
}

inline void add_figures(const CompartmentModel& model, const Trajectories& bands, int forecast,
                        ModelCheck& result) {
  const TimeSeries& series = model.series();
  const std::string ahead =
      forecast > 0 ? " After time " + to_text(series.times[series.times.size() - 1 - forecast]) +
                         " it is a forecast."
                   : "";
  result.data = {Diagram{model.system()}.draw()};
  for (std::size_t i = 0; const NamedValues& band : bands.series) {
    const Series data{.mark = Series::Mark::points,
                      .label = "observed",
                      .y = observed_values(model, i++),
                      .color = -1};
    result.data.push_back(over_rows(
        series, {.title = "Observed " + band.name, .y_label = band.name, .series = {data}}));
    Figure predicted = with_bands(
        {.title = "Predicted " + band.name,
         .caption = "As it would be observed afresh from the hidden epidemic. About 19 in "
                    "20 of the observed values should lie in the band." +
                    ahead,
         .y_label = band.name},
        band.values);
    predicted.series.push_back(data);
    result.checks.push_back(over_rows(series, std::move(predicted)));
  }
  for (const NamedValues& band : bands.hidden) {
    result.checks.push_back(over_rows(series, with_bands({.title = "Hidden " + band.name,
                                                          .caption = "Given all the data." + ahead,
                                                          .y_label = band.name},
                                                         band.values)));
  }
}

/// Adds the columns `NAME_low`, `NAME` and `NAME_high`, from row `first` of the bands on.
inline void add_band(const std::string& name, const Matrix& band, Index first, NumberTable& table) {
  table.columns.insert(table.columns.end(), {name + "_low", name, name + "_high"});
  for (Index row = first; Numbers & values : table.values) {
    for (Index column = 0; column < band.cols(); ++column) values.push_back(band(row, column));
    ++row;
  }
}

inline std::vector<NumberTable> band_tables(const CompartmentModel& model,
                                            const Trajectories& bands, int forecast) {
  const std::vector<std::string>& labels = model.series().labels;
  const auto from_row = [&](const char* key, const char* title, Index first) {
    return NumberTable{key,
                       title,
                       {},
                       {labels.begin() + first, labels.end()},
                       std::vector<Numbers>(labels.size() - first)};
  };
  const Index first_ahead = model.times() - forecast;
  NumberTable seen = from_row("bands", "Medians and 95% bands of the predicted series", 0);
  NumberTable hidden = from_row("hidden", "Medians and 95% bands of the hidden epidemic", 0);
  NumberTable ahead = from_row("forecast", "The forecast's medians and 95% bands", first_ahead);
  for (std::size_t i = 0; const NamedValues& band : bands.series) {
    const std::string name = bands.series.size() == 1 ? "predicted" : "predicted_" + band.name;
    seen.columns.push_back(band.name);
    for (std::size_t row = 0; const double value : observed_values(model, i++))
      seen.values[row++].push_back(value);
    add_band(name, band.values, 0, seen);
    add_band(name, band.values, first_ahead, ahead);
  }
  for (const NamedValues& band : bands.hidden) add_band(band.name, band.values, 0, hidden);
  if (forecast == 0) return {hidden, seen};
  return {hidden, seen, ahead};
}

}  // namespace daavm::detail::services
