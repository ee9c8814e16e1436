#include "daavm/models/sir.hpp"

#include <memory>
#include <numeric>

#include "cli/program.hpp"
#include "daavm/fit.hpp"
#include "daavm/io/csv.hpp"
#include "programs/programs.hpp"

namespace daavm::cli {
namespace {

const std::vector<std::string> statistic_names{"total_cases", "peak_cases", "peak_time"};

/// Of counts that are NaN where they are missing. Times are numbered from 1.
Vector statistics_of(const Vector& counts) {
  const Vector known = counts.array().isNaN().select(0, counts);
  Index peak = 0;
  const double highest = known.maxCoeff(&peak);
  return Eigen::Vector3d{known.sum(), highest, static_cast<double>(peak + 1)};
}

Vector counts_of(const CaseSeries& cases) {
  return Vector::NullaryExpr(std::ssize(cases.counts), [&](Index t) {
    return cases.counts[t] ? static_cast<double>(*cases.counts[t]) : detail::not_a_number;
  });
}

Series over_time(Series::Mark mark, const std::string& label, const Vector& values, int color) {
  Series series{.mark = mark, .label = label, .y = {values.begin(), values.end()}, .color = color};
  series.x.resize(series.y.size());
  std::iota(series.x.begin(), series.x.end(), 1);
  return series;
}

Figure time_figure(const CaseSeries& cases, const std::string& title, const std::string& y_label,
                   const std::string& caption) {
  return {.title = title,
          .caption = caption,
          .x_label = cases.time(0) == "1" && cases.unit == "1"
                         ? "time"
                         : "time, where 1 is " + cases.time(0) + " and the unit is " + cases.unit,
          .y_label = y_label};
}

Figure with_bands(Figure figure, const Matrix& bands) {
  Series band = over_time(Series::Mark::band, "95% band", bands.col(0), 0);
  band.y_high.assign(bands.col(2).begin(), bands.col(2).end());
  figure.series = {band, over_time(Series::Mark::line, "median", bands.col(1), 0)};
  return figure;
}

void add_figures(const CaseSeries& cases, const EpidemicBands& bands, Extras& extras) {
  const Series data = over_time(Series::Mark::points, "reported", counts_of(cases), -1);
  extras.data = {time_figure(cases, "Reported cases", "cases", "A gap is a time with no count.")};
  extras.data.front().series = {data};
  const std::string hidden = "The hidden epidemic, given all the counts.";
  extras.checks = {
      with_bands(time_figure(cases, "Predicted counts", "cases",
                             "Counts as they would be reported afresh from the hidden epidemic. "
                             "About 19 in 20 of the reported ones should lie in the band."),
                 bands.reports),
      with_bands(time_figure(cases, "The infected", "people", hidden), bands.infected),
      with_bands(time_figure(cases, "The susceptible", "people", hidden), bands.susceptible)};
  extras.checks.front().series.push_back(data);
}

NumberTable band_table(const CaseSeries& cases, const EpidemicBands& bands) {
  NumberTable table{"bands",
                    "Medians and 95% bands of the infected, and of predicted counts",
                    {"cases", "infected_low", "infected", "infected_high", "predicted_low",
                     "predicted", "predicted_high"},
                    cases.times,
                    Matrix(bands.infected.rows(), 7)};
  table.values << counts_of(cases), bands.infected, bands.reports;
  return table;
}

class SirProgram final : public Program {
 public:
  [[nodiscard]] About about() const override {
    const std::string model = " --population 10000 --infected 10";
    return {"daavm-sir", "Fits a stochastic SIR epidemic to a series of case counts",
            "daavm-sir simulate --times 30" + model + " --theta 1.2,0.5,0.3 --save cases.csv",
            "daavm-sir fit cases.csv" + model,
            "daavm-sir inspect cases.csv" + model + " --theta 1.2,0.5,0.3"};
  }

  void declare(Options& options, Verb verb) override {
    Option& file = options.add("CASES", "FILE", file_, "A table of times and counts");
    if (verb != Verb::simulate) file.required();
    if (verb == Verb::simulate)
      options.add("--times", "N", times_, "The series' length, with no CASES");
    options.add("--population", "N", sir_.population, "The number of people").required();
    options.add("--infected", "N", sir_.infected,
                "Those infected one time unit before the first count");
    options.add("--susceptible", "SHARE", sir_.susceptible, "The share that is susceptible then");
    options.choice("--step", sir_.step,
                   {{"poisson", SirStep::poisson}, {"binomial", SirStep::binomial}},
                   "The law of the infections and recoveries in a substep");
    options.add("--substeps", "N", sir_.substeps, "Substeps in each time unit");
    options.choice("--reports", sir_.reports,
                   {{"prevalence", SirReports::prevalence}, {"incidence", SirReports::incidence}},
                   "Whether a count is of those infected, or of new infections");
    options.choice("--noise", sir_.noise,
                   {{"binomial", SirNoise::binomial},
                    {"poisson", SirNoise::poisson},
                    {"negbin", SirNoise::negbin}},
                   "The law of a count; real series usually need negbin");
    options.add("--particles", "N|auto", particles_,
                "The filter's particles; auto chooses them at the mode, and is 1000 for inspect");
    options.add("--time-column", "NAME|none", reading_.time_column,
                "The column of times or dates; with none, the rows are consecutive times");
    options.add("--cases-column", "NAME", reading_.cases_column, "The column of counts");
    options.add("--time-step", "X|auto", reading_.time_step,
                "The time unit; auto is 1 for numbers, and the least spacing for dates");
    options.table(reading_.table);
  }

  Loaded load(Verb verb, Simd simd) override {
    if (particles_.value_or(1) < 1 || particles_ > detail::max_particles) {
      throw InputError("--particles must be auto, or lie between 1 and 1e7");
    }
    if (!file_.empty() && times_) throw InputError("give CASES or --times, not both");
    CaseSeries cases =
        file_.empty() && verb == Verb::simulate ? blank_series() : read_cases(file_, reading_);
    if (verb == Verb::simulate) std::ranges::fill(cases.counts, std::nullopt);
    model_.emplace(Sir{cases, sir_}, simd);
    return {model_->parameter_names(), model_->process().default_prior().marginals(),
            cases.notices};
  }

  [[nodiscard]] Fit fit(const Prior& prior, const RunOptions& run,
                        const MethodOptions& method) const override {
    RunOptions options = run;
    if (particles_ && run.inner.value_or(*particles_) != *particles_) {
      throw InputError("--inner is another name for --particles here; give one of them");
    }
    if (particles_) options.inner = particles_;
    return daavm::fit(*model_, prior, options, method);
  }

  [[nodiscard]] Inspection inspect(const std::optional<Vector>& theta, Rng& rng) const override {
    const Vector counts = counts_of(cases());
    Inspection found{
        .facts = {{"times", static_cast<double>(counts.size())},
                  {"missing", static_cast<double>(counts.array().isNaN().count())},
                  {"first_time", cases().times.front()},
                  {"last_time", cases().times.back()},
                  {"time_unit", cases().unit},
                  {"susceptible_at_start", static_cast<double>(detail::initial_susceptible(sir_))}},
        .statistic_names = statistic_names,
        .statistics = statistics_of(counts)};
    if (!theta) return found;
    const int particles = particles_.value_or(ParticleFilter<Sir>::default_particles);
    Rng replay = rng;
    found.log_h = model_->log_h(*theta, particles, rng);
    found.facts.push_back({"particles", static_cast<double>(particles)});
    if (found.log_h == -detail::infinity) {
      found.facts.push_back({"zero_because", model_->explain_zero(*theta, particles, replay)});
    }
    return found;
  }

  [[nodiscard]] Simulation simulate(const Vector& theta,
                                    std::optional<int> /*inner*/) const override {
    const auto last = std::make_shared<Vector>();
    std::vector<std::string> names = statistic_names;
    names.emplace_back("ever_infected");
    return {names,
            [this, theta, last](Rng& rng) {
              const Epidemic epidemic = simulate_epidemic(model_->process(), theta, rng);
              *last = epidemic.reports;
              const auto exposed =
                  static_cast<double>(detail::initial_susceptible(sir_) + sir_.infected);
              Vector row(4);
              row << statistics_of(*last), exposed - epidemic.path.col(Sir::susceptible).minCoeff();
              return row;
            },
            [last](std::ostream& out) {
              out << "time,cases\n";
              for (Index t = 0; t < last->size(); ++t) {
                out << t + 1 << ',' << detail::csv_number((*last)[t]) << '\n';
              }
            }};
  }

  [[nodiscard]] Extras extras(const Fit& fit, const SetupOptions& setup,
                              bool for_report) const override {
    const EpidemicBands bands = epidemic_bands(*model_, fit, setup);
    Extras extras{
        .derived = {{"R0", reproduction_number(fit)}},
        .tables = {band_table(cases(), bands)},
        .remarks = {"R0 is beta/gamma. The outbreak starts at R0 times the susceptible share, " +
                    detail::to_text(sir_.susceptible) + "."}};
    if (for_report) add_figures(cases(), bands, extras);
    return extras;
  }

 private:
  [[nodiscard]] const CaseSeries& cases() const { return model_->process().cases(); }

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
  std::optional<int> particles_;
  SirOptions sir_;
  CaseFileOptions reading_;
  std::optional<ParticleFilter<Sir>> model_;
};

}  // namespace
}  // namespace daavm::cli

std::unique_ptr<daavm::cli::Program> daavm::cli::sir_program() {
  return std::make_unique<SirProgram>();
}
