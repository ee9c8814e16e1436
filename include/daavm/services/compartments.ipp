#pragma once

#include <algorithm>
#include <cmath>
#include <exception>
#include <filesystem>
#include <ostream>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/io/csv.hpp"
#include "daavm/models/compartments/shipped.hpp"
#include "daavm/models/compartments/timeline.hpp"
#include "daavm/services/compartments.hpp"
#include "daavm/services/compartments_figures.hpp"
#include "daavm/services/compartments_storage.hpp"
#include "daavm/services/model_problem.hpp"
#include "daavm/services/particles.hpp"

namespace daavm::detail::services {

class CompartmentProblem final : public ModelProblem<CompartmentModel> {
 public:
  CompartmentProblem(CompartmentModel compiled, const CompartmentSettings& settings, Verb verb)
      : ModelProblem(std::move(compiled), verb),
        settings_(settings),
        ahead_(model().extended(settings.forecast)) {}

  [[nodiscard]] Prior default_prior() const override { return model().default_prior(); }
  [[nodiscard]] std::vector<Warning> notices() const override { return model().notices(); }

  [[nodiscard]] Fit fit(const Prior& prior, const RunOptions& run,
                        const MethodOptions& method) const override {
    if (compartments::last_observed(system(), model().series()) < 0) {
      throw InputError("every observation is missing");
    }
    try {
      return ModelProblem::fit(prior, with_particles(run, settings_.particles), method);
    } catch (const ModelError& error) {
      std::rethrow_if_nested(error);  // A fault of the file is bad input, and gives theta itself.
      throw;
    }
  }

  [[nodiscard]] Inspection inspect(const std::optional<Numbers>& theta, Rng& rng) const override {
    const TimeSeries& series = model().series();
    Inspection found{.statistic_names = statistic_names()};
    std::vector<std::string> names;
    double missing = 0;
    for (std::size_t i = 0; const compartments::Observation& seen : system().observations) {
      const Numbers& values = observed_values(model(), i++);
      names.push_back(seen.name);
      missing += static_cast<double>(
          std::ranges::count_if(values, [](double x) { return std::isnan(x); }));
      add_statistics(values, found.statistics);
    }
    found.facts = {{"times", static_cast<double>(model().times())},
                   {"missing", missing},
                   {"first_time", series.labels.front()},
                   {"last_time", series.labels.back()},
                   {"time_unit", series.unit},
                   {"substeps", static_cast<double>(system().substeps)},
                   {"compartments", model().compartments()},
                   {"series", names},
                   {"covariates", covariate_names()}};
    if (theta) add_estimate(model(), theta_of(*theta), settings_.particles, rng, found);
    return found;
  }

  [[nodiscard]] Simulation simulate(const Numbers& values,
                                    std::optional<int> /*inner*/) const override {
    const auto last = std::make_shared<Trajectories>();
    std::vector<std::string> names = statistic_names();
    for (const std::string& name : model().compartments()) names.push_back("final_" + name);
    return {names,
            [this, theta = theta_of(values), last](Rng& rng) {
              *last = simulate_trajectories(model(), theta, rng);
              Numbers row;
              for (const NamedValues& one : last->series)
                add_statistics(columns_of(one.values)[0], row);
              for (std::size_t i = 0; i < model().compartments().size(); ++i) {
                row.push_back(last->hidden[i].values(model().times() - 1));
              }
              return row;
            },
            [this, last](std::ostream& out) { save(*last, out); }};
  }

  [[nodiscard]] ModelCheck check(const Fit& fit, const SetupOptions& setup,
                                 bool with_figures) const override {
    const Trajectories bands = trajectory_bands(ahead_, fit, setup);
    ModelCheck result{.tables = band_tables(ahead_, bands, settings_.forecast)};
    for (const auto& [name, draws] : derived_draws(model(), fit)) {
      if (std::all_of(draws.data(), draws.data() + draws.size(),
                      [](double x) { return std::isfinite(x); })) {
        result.derived.push_back({name, columns_of(draws)});
      } else {
        result.remarks.push_back(in_quotes(name) +
                                 " is NaN or infinite at some draws, so it has no summary.");
      }
    }
    if (settings_.forecast > 0 && !system().covariates.empty()) {
      result.remarks.emplace_back(
          "The forecast holds each covariate at its last value. To give others, add rows whose "
          "observations are NA.");
    }
    if (with_figures) add_figures(ahead_, bands, settings_.forecast, result);
    return result;
  }

  void store(Archive& archive) const override {
    archive.put<std::string>("family", "compartments");
    CompartmentRecipe recipe{model().file().text(), model().file().options(), model().series(),
                             settings_.particles, settings_.forecast};
    transfer(archive, recipe);
  }

 private:
  [[nodiscard]] const compartments::System& system() const { return model().system(); }

  [[nodiscard]] std::vector<std::string> covariate_names() const {
    std::vector<std::string> names;
    for (const std::size_t column : system().covariates)
      names.push_back(model().series().columns[column].name);
    return names;
  }

  [[nodiscard]] std::vector<std::string> statistic_names() const {
    std::vector<std::string> names;
    for (const compartments::Observation& seen : system().observations) {
      const std::string own = system().observations.size() == 1 ? "" : "_" + seen.name;
      names.insert(names.end(), {"total_" + seen.name, "peak_" + seen.name, "peak_time" + own});
    }
    return names;
  }

  /// Of values that are NaN where they are missing.
  void add_statistics(const Numbers& values, Numbers& statistics) const {
    double total = 0;
    std::size_t peak = 0;
    for (std::size_t row = 0; row < values.size(); ++row) {
      if (std::isnan(values[row])) continue;
      total += values[row];
      if (!(values[row] <= values[peak])) peak = row;
    }
    statistics.insert(statistics.end(), {total, values[peak], model().series().times[peak]});
  }

  void save(const Trajectories& drawn, std::ostream& out) const {
    const TimeSeries& series = model().series();
    std::vector<std::string> names{"time"};
    std::vector<const double*> columns{series.times.data()};
    for (const NamedValues& one : drawn.series) {
      names.push_back(one.name);
      columns.push_back(one.values.data());
    }
    for (const std::size_t column : system().covariates) {
      if (fold_name(series.columns[column].name) == names[0]) continue;
      names.push_back(series.columns[column].name);
      columns.push_back(series.columns[column].values.data());
    }
    out << csv_header(names);
    for (Index row = 0; row < model().times(); ++row) {
      for (std::size_t i = 0; i < columns.size(); ++i)
        out << (i > 0 ? "," : "") << csv_number(columns[i][row]);
      out << '\n';
    }
  }

  CompartmentSettings settings_;
  CompartmentModel ahead_;  ///< The model with the forecast's rows.
};

inline std::vector<std::string> shipped_names() {
  std::vector<std::string> names;
  names.reserve(shipped_models.size());
  for (const ShippedModel& model : shipped_models) names.emplace_back(model.name);
  return names;
}

DAAVM_INLINE std::string shipped_model_text(const std::string& name) {
  constexpr std::size_t name_width = 16;
  std::string list;
  for (const auto& [known, text] : shipped_models) {
    if (known == to_lower(name)) return std::string(text);
    list.append(known)
        .append(name_width - known.size(), ' ')
        .append(text.substr(2, text.find('\n') - 1));
  }
  if (name.empty()) return list;
  throw InputError("no shipped model is called " + in_quotes(name) +
                   suggest_name(name, shipped_names()));
}

DAAVM_INLINE ModelFile find_model_file(const std::string& source, ModelFileOptions options) {
  const std::vector<std::string> names = shipped_names();
  std::error_code unknown;
  const bool exists = std::filesystem::exists(source, unknown);
  const bool is_file = exists && !std::filesystem::is_directory(source, unknown);
  if (!is_file && std::ranges::count(names, to_lower(source)) > 0) {
    options.name = "the shipped model " + to_lower(source);
    return ModelFile{shipped_model_text(source), std::move(options)};
  }
  if (exists || unknown) return read_model_file(source, std::move(options));
  throw InputError("option `model`: " + in_quotes(source) +
                   " is neither a file nor a shipped model" + suggest_name(source, names));
}

DAAVM_INLINE std::unique_ptr<Problem> compartment_problem(ModelFile file, TimeSeries series,
                                                          const CompartmentSettings& settings,
                                                          Verb verb, Simd simd) {
  check_particles(settings.particles);
  series.is_to_simulate = verb == Verb::simulate;
  return std::make_unique<CompartmentProblem>(
      CompartmentModel{std::move(file), std::move(series), simd}, settings, verb);
}

DAAVM_INLINE std::unique_ptr<Problem> restore_compartments(Archive& archive) {
  CompartmentRecipe recipe;
  transfer(archive, recipe);
  return compartment_problem(ModelFile{recipe.text, recipe.options}, std::move(recipe.series),
                             {recipe.particles, recipe.forecast});
}

}  // namespace daavm::detail::services
