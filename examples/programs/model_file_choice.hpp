#pragma once

#include <algorithm>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "cli/program.hpp"
#include "daavm/services/compartments.hpp"
#include "daavm/services/sir.hpp"

namespace daavm::cli {

/// The options of daavm-sir that choose between the built-in SIR and a model file.
class ModelFileChoice {
 public:
  /// Adds the built-in SIR's options too, so as to know which of them were given.
  void declare(Options& options, Verb verb, services::SirSettings& built_in) {
    options.add(
        "model", "FILE|NAME", source_,
        "A compartment model's file, or a shipped model such as seir; daavm-sir model lists those");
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
    if (forecast_ < 0 || forecast_ > detail::max_case_times)
      throw InputError("--forecast must lie between 0 and 1e6");
    if (!is_chosen() && !given_.contains("population")) {
      throw InputError("--population is required, or else --model; see daavm-sir fit --help");
    }
    for (const std::string& name : given_) {
      if (!is_chosen() || name == "population" || name == "substeps" || name == "particles")
        continue;
      throw InputError(flag_of(name) +
                       " is for the built-in SIR; with --model, say it in the model's file");
    }
  }

  [[nodiscard]] ModelFile read(const SirOptions& values) const {
    ModelFileOptions options;
    if (given_.contains("substeps")) options.substeps = values.substeps;
    if (given_.contains("population")) options.population = values.population;
    return services::find_model_file(source_, std::move(options));
  }

  static PrintingVerb printing_verb() {
    return {"model", "Prints a shipped model's file, or with no name lists them",
            [](const std::vector<std::string>& words) {
              if (std::ranges::count(words, "--help") + std::ranges::count(words, "-h") > 0) {
                return "Usage: daavm-sir model NAME > my.model\n\n" +
                       services::shipped_model_text("");
              }
              if (words.size() > 1) throw InputError("give one name, as in: daavm-sir model seir");
              return services::shipped_model_text(words.empty() ? "" : words[0]);
            }};
  }

 private:
  std::string source_;
  int forecast_ = 0;
  std::set<std::string> given_;
};

}  // namespace daavm::cli
