#include "compare/trials.hpp"

#include <algorithm>

#include "cli/arguments.hpp"
#include "cli/fit_options.hpp"
#include "cli/json.hpp"
#include "cli/program.hpp"
#include "daavm/io/fit_figures.hpp"
#include "programs/programs.hpp"

namespace daavm::compare {
namespace {

/// `alone` samples the surrogate by itself.
cli::FitRecord run_fit(const Experiment& experiment, std::uint64_t seed, bool alone) {
  const std::unique_ptr<cli::Program> program = cli::program_for(experiment.problem);
  const cli::About about = program->about();
  cli::Command command{about.name + " fit", about.summary, about.fit};
  program->declare(command.options, cli::Verb::fit);
  cli::FitOptions options;
  options.declare(command.options);
  const Words arguments = experiment.arguments + Words{"--seed", std::to_string(seed)};
  if (!cli::parse_arguments(command, arguments)) return {};

  const cli::Loaded loaded = program->load(cli::Verb::fit, best_simd());
  const Prior prior = options.settle(*loaded.problem);
  detail::services::FitSettings& settings = options.settings;
  if (alone) {
    settings.method.surrogate_only = true;
    settings.run.draws = 5000;
  }
  Fit fit = loaded.problem->fit(prior, settings.run, settings.method);
  fit.warnings = cli::with_flags(std::move(fit.warnings));
  return {about.name, about.summary, command.name + " " + cli::shell_line(arguments),
          std::move(fit), loaded.notices};
}

std::vector<detail::Series> densities_of(const Fit& fit) {
  std::vector<detail::Series> densities;
  for (Index i = 0; i < std::ssize(fit.names); ++i) {
    const Matrix draws = fit.by_chain(i);
    densities.push_back(detail::density_series(draws, fit.support[i], ess_mean(draws)));
  }
  return densities;
}

}  // namespace

void add_trial(Row& row, std::uint64_t seed, bool for_figures) {
  cli::FitRecord record = run_fit(row.experiment, seed, false);
  const Summary summary = summarize(record.fit);
  double ess = detail::infinity;
  for (const ParameterSummary& parameter : summary.parameters) {
    ess = std::min(ess, std::isnan(parameter.ess_bulk) ? 0 : parameter.ess_bulk);
  }
  row.trials.push_back({seed, summary.seconds, summary.simulations, ess});
  if (row.trials.size() > 1) return;

  row.json = cli::fit_json(record, summary, {});
  row.summary = summary;
  if (for_figures) {
    row.densities = densities_of(record.fit);
    if (summary.method != "avm" && summary.method != "exact" && !summary.pooling) {
      row.surrogate_densities = densities_of(run_fit(row.experiment, seed, true).fit);
    }
  }
  record.fit.chains.clear();
  row.record = std::move(record);
}

Spread spread_of(const std::vector<double>& values) {
  const Eigen::Map<const Vector> all{values.data(), std::ssize(values)};
  return {quantile(all, 0.5), all.minCoeff(), all.maxCoeff()};
}

Spread ess_per_second(const Row& row) {
  std::vector<double> rates;
  for (const Trial& trial : row.trials) rates.push_back(trial.ess_per_second());
  return spread_of(rates);
}

Spread gain(const Row& row, const std::vector<Row>& rows) {
  const Row& baseline = *std::ranges::find_if(
      rows, [&](const Row& other) { return other.experiment.problem == row.experiment.problem; });
  std::vector<double> ratios;
  for (std::size_t i = 0; i < row.trials.size(); ++i) {
    ratios.push_back(row.trials[i].ess_per_second() / baseline.trials[i].ess_per_second());
  }
  return spread_of(ratios);
}

}  // namespace daavm::compare
