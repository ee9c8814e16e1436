#include "daavm/services/sir.hpp"

#include <numeric>
#include <optional>
#include <utility>

#include "cli/program.hpp"
#include "cli/table_flags.hpp"
#include "daavm/models/compartments/read_series.hpp"
#include "daavm/models/sir/read_cases.hpp"
#include "programs/model_file_choice.hpp"
#include "programs/programs.hpp"

namespace daavm::cli {
namespace {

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

  [[nodiscard]] std::vector<PrintingVerb> printing_verbs() const override {
    return {ModelFileChoice::printing_verb()};
  }

  void declare(Options& options, Verb verb) override {
    Option& file = options.add("CASES", "FILE", file_, "A table of times and counts");
    if (verb != Verb::simulate) file.required();
    if (verb == Verb::simulate)
      options.add("times", "N", times_, "The series' length, with no CASES");
    model_.declare(options, verb, settings_);
    options.add("time_column", "NAME|none", reading_.time_column,
                "The column of times or dates; with none, the rows are consecutive times");
    options.add("cases_column", "NAME", reading_.cases_column, "The column of counts");
    options.add("time_step", "X|auto", reading_.time_step,
                "The time unit; auto is 1 for numbers, and the least spacing for dates");
    options.flag("cumulative", reading_.cumulative,
                 "The counts are running totals; fit their differences");
    options.flag("spans", reading_.spans, "A count covers all the time since the count before it");
    options.flag("line_list", reading_.line_list,
                 "A row is one case; count the rows in each time unit");
    declare_table(options, reading_.table);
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
  ModelFileChoice model_;
};

}  // namespace

std::unique_ptr<Program> sir_program() { return std::make_unique<SirProgram>(); }

}  // namespace daavm::cli
