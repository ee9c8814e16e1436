// Times the particle filter of a model file.
// Usage: bench-compartments [twin|scaling|long]
//        bench-compartments DATA MODEL SUBSTEPS PARTICLES THETA [RUNS]

#include "daavm/models/compartments.hpp"

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstdio>
#include <ctime>
#include <functional>
#include <string>
#include <vector>

#include "daavm/diagnostics/summary.hpp"
#include "daavm/fit.hpp"
#include "daavm/models/sir.hpp"
#include "daavm/services/numbers.hpp"
#include "daavm/services/parameters.hpp"

namespace daavm::bench {
namespace {

/// The least processor time of each piece of work, in ms, over rounds in which they take turns.
std::vector<double> least_ms(const std::vector<std::function<void()>>& pieces, int rounds) {
  std::vector<double> least(pieces.size(), detail::infinity);
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      const std::clock_t start = std::clock();
      pieces[i]();
      least[i] =
          std::min(least[i], 1e3 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
    }
  }
  return least;
}

/// The model, with a series that it simulated at theta.
CompartmentModel on_own_data(const ModelFile& file, const Vector& theta, int times) {
  TimeSeries series{.columns = {{"cases", std::vector<double>(times, detail::not_a_number)}}};
  Rng rng;
  const Matrix cases = simulate_trajectories({file, series}, theta, rng).series[0].values;
  series.columns[0].values.assign(cases.data(), cases.data() + cases.size());
  return {file, series};
}

void time_twin() {
  const std::string text =
      "S -> I : beta * I / 1e5\nI -> R : gamma\nstart S = 1e5 - I\nstart I = 10\n"
      "cases ~ binomial(I, rho)\nbeta ~ gamma(2, 1)\ngamma ~ gamma(2, 1)\nrho ~ beta(2, 2)";
  const Vector theta = Eigen::Vector3d{0.9, 0.5, 0.1};
  std::printf("substeps particles built_in_ms file_ms ratio\n");
  for (const int substeps : {1, 7}) {
    const CompartmentModel model = on_own_data(ModelFile{text, {.substeps = substeps}}, theta, 52);
    CaseSeries cases;
    for (const double count : model.series().columns[0].values)
      cases.counts.emplace_back(std::llround(count));
    const ParticleFilter twin{Sir{
        cases,
        {.population = 100'000, .infected = 10, .step = SirStep::binomial, .substeps = substeps}}};
    auto scratch = twin.scratch();
    for (const int particles : {100, 1000}) {
      Rng rng;
      const std::vector<double> ms = least_ms({[&] { twin.log_h(theta, particles, rng, scratch); },
                                               [&] { model.log_h(theta, particles, rng); }},
                                              50);
      std::printf("%8d %9d %11.3f %7.3f %5.2f\n", substeps, particles, ms[0], ms[1], ms[1] / ms[0]);
    }
  }
}

void time_scaling() {
  const auto* measles = std::ranges::find(shipped_models, "measles", &ShippedModel::name);
  const ModelFile file{measles->text, {.population = 1'000'000}};
  const Vector theta = detail::services::vector_of({16, 1, 0.1, 0, 0.05, 200, 0.5, 20});
  const CompartmentModel brief = on_own_data(file, theta, 104);
  const CompartmentModel lengthy = on_own_data(file, theta, 1040);
  Rng rng;
  const std::vector<double> ms =
      least_ms({[&] { brief.log_h(theta, 500, rng); }, [&] { brief.log_h(theta, 5000, rng); },
                [&] { lengthy.log_h(theta, 500, rng); }},
               5);
  std::printf(
      "104 weeks, 500 particles: %.2f ms; 10 times the particles: %.1f times that; the weeks: "
      "%.1f\n",
      ms[0], ms[1] / ms[0], ms[2] / ms[0]);
}

/// Hides the seeded filter, so that a chain's estimates are independent.
class Uncorrelated : public CompartmentModel {
  using CompartmentModel::log_h_from;
};

template <std::derived_from<CompartmentModel> M>
void time_fit(const char* estimates, const M& model) {
  Fit found;
  const double ms = least_ms(
      {[&] { found = fit(model, model.default_prior(), {.ess = 1000, .threads = 1}); }}, 1)[0];
  const double ess =
      std::ranges::min(summarize(found).parameters, {}, &ParameterSummary::ess_bulk).ess_bulk;
  std::printf("%-11s %9d %5.0f %12.1f\n", estimates, found.inner.cycles, ess, 1e3 * ess / ms);
}

/// Five years of a seasonal SEIR with births and noise, in a town of 100,000.
void time_long_series() {
  const ModelFile file{
      "substeps 4\n-> S : 40\nE -> I : 0.875\nI -> R : 1.4\n"
      "S -> E : beta * (1 + a * cos(2 * pi * t / 52)) * noise(0.05) * (I + 1) / 1e5\n"
      "start S = 6000\nstart E = 40\nstart I = 40\n"
      "cases ~ negbin(rho * flow(I -> R) + 0.1, 20)\n"
      "beta ~ lognormal(3, 0.3)\na ~ beta(2, 10)\nrho ~ beta(2, 2)"};
  const CompartmentModel model = on_own_data(file, Eigen::Vector3d{22, 0.1, 0.5}, 260);
  std::printf("estimates   particles   ess ess_a_second\n");
  time_fit("independent", Uncorrelated{model});
  time_fit("correlated", model);
}

void time_file(const std::vector<std::string>& words) {
  const int runs = words.size() > 5 ? std::stoi(words[5]) : 40;
  const ModelFile file = read_model_file(words[1], {.substeps = std::stoi(words[2])});
  const CompartmentModel model{file, read_series(words[0], file)};
  const Vector theta =
      detail::services::vector_of(detail::services::parse_theta(words[4], model.parameter_names()));
  Rng rng;
  std::vector<double> estimates;
  const double ms = least_ms(
      {[&] { estimates.push_back(model.log_h(theta, std::stoi(words[3]), rng)); }}, runs)[0];
  double mean = 0;
  double variance = 0;
  for (const double value : estimates) mean += value / runs;
  for (const double value : estimates) variance += (value - mean) * (value - mean) / (runs - 1);
  std::printf("ms mean variance\n%.3f %.3f %.4f\n", ms, mean, variance);
}

}  // namespace
}  // namespace daavm::bench

int main(int argc, char** argv) {
  using namespace daavm::bench;
  const std::string part = argc > 1 ? argv[1] : "";
  if (argc >= 6) time_file({argv + 1, argv + argc});
  if (part.empty() || part == "twin") time_twin();
  if (part.empty() || part == "scaling") time_scaling();
  if (part.empty() || part == "long") time_long_series();
  return 0;
}
