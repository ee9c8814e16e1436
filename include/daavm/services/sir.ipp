#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <ostream>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/io/csv.hpp"
#include "daavm/services/model_problem.hpp"
#include "daavm/services/particles.hpp"
#include "daavm/services/sir.hpp"
#include "daavm/services/sir_figures.hpp"
#include "daavm/services/sir_storage.hpp"

namespace daavm::detail::services {

class SirProblem final : public ModelProblem<ParticleFilter<Sir>> {
 public:
  SirProblem(ParticleFilter<Sir> filter, const SirSettings& settings, Verb verb)
      : ModelProblem(std::move(filter), verb), settings_(settings) {}

  [[nodiscard]] Prior default_prior() const override { return model().process().default_prior(); }
  [[nodiscard]] std::vector<Warning> notices() const override { return cases().notices; }

  [[nodiscard]] Fit fit(const Prior& prior, const RunOptions& run,
                        const MethodOptions& method) const override {
    RunOptions options = with_particles(run, settings_.particles);
    if (run.on_progress) {
      options.on_progress = [&](Progress progress) {
        if (progress.warning) add_advice(*progress.warning);
        run.on_progress(progress);
      };
    }
    Fit result = ModelProblem::fit(prior, options, method);
    if (auto coarse = check_step(model().process(), result))
      result.warnings.push_back(std::move(*coarse));
    return result;
  }

  [[nodiscard]] Inspection inspect(const std::optional<Numbers>& theta, Rng& rng) const override {
    const Vector counts = counts_of(cases());
    Inspection found{.facts = {{"times", static_cast<double>(counts.size())},
                               {"missing", static_cast<double>(counts.array().isNaN().count())},
                               {"first_time", cases().times.front()},
                               {"last_time", cases().times.back()},
                               {"time_unit", cases().unit},
                               {"susceptible_at_start",
                                static_cast<double>(initial_susceptible(settings_.model))}},
                     .statistic_names = statistic_names(),
                     .statistics = statistics_of(counts)};
    if (theta) add_estimate(model(), theta_of(*theta), settings_.particles, rng, found);
    return found;
  }

  [[nodiscard]] Simulation simulate(const Numbers& values,
                                    std::optional<int> /*inner*/) const override {
    const auto last = std::make_shared<Vector>();
    std::vector<std::string> names = statistic_names();
    names.emplace_back("ever_infected");
    return {names,
            [this, theta = theta_of(values), last](Rng& rng) {
              const Epidemic epidemic = simulate_epidemic(model().process(), theta, rng);
              *last = epidemic.reports;
              const auto exposed = static_cast<double>(initial_susceptible(settings_.model) +
                                                       settings_.model.infected);
              Numbers row = statistics_of(*last);
              row.push_back(exposed - epidemic.path.col(Sir::susceptible).minCoeff());
              return row;
            },
            [last](std::ostream& out) {
              out << "time,cases\n";
              for (Index t = 0; t < last->size(); ++t) {
                out << t + 1 << ',' << csv_number((*last)[t]) << '\n';
              }
            }};
  }

  [[nodiscard]] ModelCheck check(const Fit& fit, const SetupOptions& setup,
                                 bool with_figures) const override {
    const EpidemicBands bands = epidemic_bands(model(), fit, setup);
    ModelCheck result{
        .derived = {{"R0", columns_of(stepped_reproduction_number(model().process(), fit))}},
        .tables = band_tables(cases(), bands),
        .remarks = {std::string("R0 is that of the process as it is stepped, ") +
                    (settings_.model.step == SirStep::binomial ? "beta dt / (1 - exp(-gamma dt))"
                                                               : "beta dt / min(gamma dt, 1)") +
                    ". The outbreak starts at R0 times the susceptible share, " +
                    to_text(settings_.model.susceptible) + "."}};
    if (with_figures) add_figures(cases(), bands, result);
    return result;
  }

  void store(Archive& archive) const override {
    archive.put<std::string>("family", "sir");
    SirSettings settings = settings_;
    transfer(archive, settings);
    store_cases(archive, cases());
  }

 private:
  /// The set-up knows no model, and so not which option loosens this one's reports.
  void add_advice(Warning& warning) const {
    if (warning.code != "many_particles") return;
    warning.message += settings_.model.noise == SirNoise::negbin
                           ? " Check option `population`, option `infected` and option `reports`."
                           : " Try option `noise` negbin.";
  }

  static std::vector<std::string> statistic_names() {
    return {"total_cases", "peak_cases", "peak_time"};
  }

  /// Of counts that are NaN where they are missing. Times are numbered from 1.
  static Numbers statistics_of(const Vector& counts) {
    Numbers known = numbers_of(counts);
    std::ranges::replace_if(
        known, [](double count) { return std::isnan(count); }, 0.0);
    const auto peak = std::ranges::max_element(known);
    return {std::accumulate(known.begin(), known.end(), 0.0), *peak,
            static_cast<double>(peak - known.begin() + 1)};
  }

  [[nodiscard]] const CaseSeries& cases() const { return model().process().cases(); }

  SirSettings settings_;
};

DAAVM_INLINE void SirSettings::declare(Options& options, Verb /*verb*/) {
  options.add("population", "N", model.population, "The number of people").required();
  options.add("infected", "N", model.infected,
              "Those infected one time unit before the first count");
  options.add("susceptible", "SHARE", model.susceptible, "The share that is susceptible then");
  options.choice("step", model.step,
                 {{"poisson", SirStep::poisson}, {"binomial", SirStep::binomial}},
                 "The law of the infections and recoveries in a substep");
  options.add("substeps", "N", model.substeps, "Substeps in each time unit");
  options.choice("reports", model.reports,
                 {{"prevalence", SirReports::prevalence}, {"incidence", SirReports::incidence}},
                 "Whether a count is of those infected, or of new infections");
  options.choice("noise", model.noise,
                 {{"binomial", SirNoise::binomial},
                  {"poisson", SirNoise::poisson},
                  {"negbin", SirNoise::negbin}},
                 "The law of a count; real series usually need negbin");
  options.add("particles", "N|auto", particles,
              "The filter's particles; auto chooses them at the mode, and is 1000 for inspect");
}

DAAVM_INLINE void SirSettings::check() const { check_particles(particles); }

DAAVM_INLINE std::unique_ptr<Problem> sir_problem(CaseSeries cases, const SirSettings& settings,
                                                  Verb verb, Simd simd) {
  settings.check();
  if (verb == Verb::simulate) std::ranges::fill(cases.counts, std::nullopt);
  while (cases.times.size() < cases.counts.size())
    cases.times.push_back(cases.time(cases.times.size()));
  cases.times.resize(cases.counts.size());
  if (cases.unit.empty()) cases.unit = "1";
  return std::make_unique<SirProblem>(
      ParticleFilter<Sir>{Sir{std::move(cases), settings.model}, simd}, settings, verb);
}

DAAVM_INLINE std::unique_ptr<Problem> restore_sir(Archive& archive) {
  SirSettings settings;
  transfer(archive, settings);
  return sir_problem(restore_cases(archive), settings);
}

}  // namespace daavm::detail::services
