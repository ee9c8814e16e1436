#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "daavm/models/compartments/model_file.hpp"
#include "daavm/models/compartments/time_series.hpp"
#include "daavm/services/archive.hpp"

namespace daavm::detail::services {

/// All that builds a compartment problem.
struct CompartmentRecipe {
  std::string text{};
  ModelFileOptions options{};
  TimeSeries series{};
  std::optional<int> particles{};
  int forecast = 0;
};

inline void transfer(Archive& archive, CompartmentRecipe& recipe) {
  archive.field("model", recipe.text);
  archive.field("model_name", recipe.options.name);
  archive.field("substeps", recipe.options.substeps);
  archive.field("population", recipe.options.population);
  archive.field("particles", recipe.particles);
  archive.field("forecast", recipe.forecast);
  TimeSeries& series = recipe.series;
  archive.field("times", series.times);
  archive.field("labels", series.labels);
  archive.field("unit", series.unit);
  archive.field("spans", series.spans);
  std::vector<std::string> names;
  names.reserve(series.columns.size());
  for (const TimeSeries::Column& column : series.columns) names.push_back(column.name);
  archive.field("columns", names);
  series.columns.resize(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    series.columns[i].name = names[i];
    archive.field("column " + names[i], series.columns[i].values);
  }
}

}  // namespace daavm::detail::services
