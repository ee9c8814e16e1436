#include "daavm/services/sir.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "cli/program.hpp"
#include "daavm/models/compartments/read_series.hpp"
#include "daavm/models/sir/read_cases.hpp"
#include "daavm/services/epidemic_settings.hpp"
#include "daavm/services/table_settings.hpp"
#include "programs/programs.hpp"

namespace daavm::cli {
namespace {

PrintingVerb model_verb() {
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

class SirProgram final : public Program {
 public:
  [[nodiscard]] About about() const override {
    const std::string model = " --population 10000 --infected 10";
    return {"daavm-sir",
            "Fits an SIR epidemic, or any compartment model, to a series of case counts",
            "daavm-sir simulate --times 30" + model + " --theta 1.2,0.5,0.3 --save cases.csv",
            "daavm-sir fit cases.csv" + model,
            "daavm-sir inspect cases.csv" + model + " --theta 1.2,0.5,0.3"};
  }

  [[nodiscard]] std::vector<PrintingVerb> printing_verbs() const override { return {model_verb()}; }

  void declare(Options& options, Verb verb) override {
    Option& file = options.add("CASES", "FILE", file_, "A table of times and counts");
    if (verb != Verb::simulate) file.required();
    if (verb == Verb::simulate)
      options.add("times", "N", times_, "The series' length, with no CASES");
    model_.declare(options, verb, settings_);
    services::declare_cases(options, reading_);
    services::declare_table(options, reading_.table);
  }

 private:
  Loaded read(Verb verb, Simd simd) override {
    model_.check();
    settings_.check();
    if (!file_.empty() && times_) throw InputError("give CASES or --times, not both");
    if (model_.is_chosen()) return read_with_model(verb, simd);
    CaseSeries cases =
        file_.empty() && verb == Verb::simulate ? blank_series() : read_cases(file_, reading_);
    cases.counts.resize(cases.counts.size() + static_cast<std::size_t>(model_.forecast()));
    return {services::sir_problem(std::move(cases), settings_, verb, simd)};
  }

  [[nodiscard]] Loaded read_with_model(Verb verb, Simd simd) const {
    ModelFile model = model_.read(settings_.model);
    TimeSeries series;
    if (file_.empty() && verb == Verb::simulate) {
      series.times.resize(blank_series().counts.size());
      std::iota(series.times.begin(), series.times.end(), 1.0);
    } else {
      series = read_series(file_, model, reading_);
    }
    return {services::compartment_problem(std::move(model), std::move(series),
                                          {settings_.particles, model_.forecast()}, verb, simd)};
  }

  [[nodiscard]] CaseSeries blank_series() const {
    if (!times_) throw InputError("give CASES, or the length of the series as --times N");
    if (*times_ < 1 || *times_ > detail::max_case_times) {
      throw InputError("--times must lie between 1 and 1e6");
    }
    CaseSeries cases;
    cases.counts.resize(static_cast<std::size_t>(*times_));
    return cases;
  }

  std::string file_;
  std::optional<int> times_;
  CaseFileOptions reading_;
  services::SirSettings settings_;
  services::ModelFileChoice model_;
};

}  // namespace

std::unique_ptr<Program> sir_program() { return std::make_unique<SirProgram>(); }

}  // namespace daavm::cli
