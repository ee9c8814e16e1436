#pragma once

#include <set>
#include <string>

#include "daavm/models/sir/case_file_options.hpp"
#include "daavm/services/compartments.hpp"
#include "daavm/services/sir.hpp"

namespace daavm::detail::services {

/// The options that choose between the built-in SIR and a model file.
class ModelFileChoice {
 public:
  /// Adds the built-in SIR's options too, so as to know which of them were given.
  void declare(Options& options, Verb verb, SirSettings& built_in) {
    options.add(
        "model", "FILE|NAME", source_,
        "A compartment model's file, or a shipped model such as sir, seir, seirs or measles");
    Options own;
    built_in.declare(own, verb);
    for (const Option& option : own.list()) {
      Option& added = options.custom(option.name, option.value, option.help,
                                     [this, option](const std::string& text) {
                                       option.set(text);
                                       given_.insert(option.name);
                                     });
      if (option.name == "population") {
        added.help += ". The built-in SIR needs it; in a model file it replaces N";
      } else {
        added.default_text = option.default_text;
      }
    }
    if (verb == Verb::fit)
      options.add("forecast", "N", forecast_, "Rows of predictive bands past the data");
  }

  [[nodiscard]] bool is_chosen() const { return !source_.empty(); }
  [[nodiscard]] int forecast() const { return forecast_; }

  void check() const {
    if (forecast_ < 0 || forecast_ > max_case_times)
      throw InputError("option `forecast` must lie between 0 and 1e6");
    if (!is_chosen() && !given_.contains("population")) {
      throw InputError("option `population` is required, or else option `model`");
    }
    for (const std::string& name : given_) {
      if (!is_chosen() || name == "population" || name == "substeps" || name == "particles")
        continue;
      throw InputError(mention_option(name) +
                       " is for the built-in SIR; with option `model`, say it in the model's file");
    }
  }

  [[nodiscard]] ModelFile read(const SirOptions& values) const {
    return find_model_file(source_, file_options(values));
  }

  [[nodiscard]] ModelFileOptions file_options(const SirOptions& values) const {
    ModelFileOptions options;
    if (given_.contains("substeps")) options.substeps = values.substeps;
    if (given_.contains("population")) options.population = values.population;
    return options;
  }

 private:
  std::string source_;
  int forecast_ = 0;
  std::set<std::string> given_;
};

/// The options that say how a table holds a series.
inline void declare_cases(Options& options, CaseFileOptions& reading) {
  options.add("time_column", "NAME|none", reading.time_column,
              "The column of times or dates; with none, the rows are consecutive times");
  options.add("cases_column", "NAME", reading.cases_column, "The column of counts");
  options.add("time_step", "X|auto", reading.time_step,
              "The time unit; auto is 1 for numbers, and the least spacing for dates");
  options.flag("cumulative", reading.cumulative,
               "The counts are running totals; fit their differences");
  options.flag("spans", reading.spans, "A count covers all the time since the count before it");
  options.flag("line_list", reading.line_list,
               "A row is one case; count the rows in each time unit");
}

}  // namespace daavm::detail::services
