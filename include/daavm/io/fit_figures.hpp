#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <string>
#include <tuple>
#include <vector>

#include "daavm/core/distributions.hpp"
#include "daavm/core/fit_result.hpp"
#include "daavm/core/gaussian.hpp"
#include "daavm/io/figure.hpp"
#include "daavm/io/svg_marks.hpp"

// The figures that every fit has, whatever its model. None grows with the number of draws.

namespace daavm::detail {

inline double normal_density(double z) {
  return std::exp(-0.5 * z * z) / std::sqrt(2 * std::numbers::pi);
}

/// A binned kernel estimate, reflected at the ends of `support`. Its width is Silverman's for
/// `ess` independent draws. It is empty if the draws are all equal.
inline Series density_series(const Matrix& draws, const Interval& support, double ess) {
  std::vector<double> sorted(draws.data(), draws.data() + draws.size());
  std::ranges::sort(sorted);
  if (sorted.empty() || !(sorted.front() < sorted.back())) return {};
  const auto n = static_cast<double>(sorted.size());
  const auto quantile = [&](double p) { return sorted[std::lround(p * (n - 1))]; };
  const double sd = std::sqrt((draws.array() - draws.mean()).square().mean());
  const double quartile_sd = (quantile(0.75) - quantile(0.25)) / 1.34;
  const double width = 0.9 * (quartile_sd > 0 ? std::min(sd, quartile_sd) : sd) *
                       std::pow(ess > 1 ? std::min(ess, n) : n, -0.2);
  const double low = std::max(support.low, quantile(0.0005) - 3 * width);
  const double high = std::min(support.high, quantile(0.9995) + 3 * width);
  if (!is_positive(width) || !is_positive(high - low)) return {};

  constexpr std::size_t bins = 160;
  const double step = (high - low) / bins;
  Series density{.label = "posterior"};
  std::vector<double> shares(bins);
  for (const double value : sorted) {
    if (value < low || value > high) continue;
    shares[std::min(bins - 1, static_cast<std::size_t>((value - low) / step))] += 1 / n;
  }
  for (std::size_t i = 0; i < bins; ++i) {
    density.x.push_back(low + (static_cast<double>(i) + 0.5) * step);
  }
  const double smoothing = std::max(width, step);
  for (const double x : density.x) {
    double sum = 0;
    for (std::size_t i = 0; i < bins; ++i) {
      const double centre = density.x[i];
      for (const double image : {centre, 2 * support.low - centre, 2 * support.high - centre}) {
        sum += shares[i] * normal_density((x - image) / smoothing);
      }
    }
    density.y.push_back(sum / smoothing);
  }
  return density;
}

/// One parameter's marginal density under `law`, at each of `x`.
inline std::vector<double> marginal_density(const Gaussian& law, Index parameter,
                                            std::vector<double> x) {
  const Interval& range = law.coordinates()[parameter];
  const double sd = std::sqrt(law.covariance()(parameter, parameter));
  for (double& value : x) {
    const double z = (range.to_free(value) - law.mean()[parameter]) / sd;
    value = range.contains(value) ? normal_density(z) / (sd * range.slope(value)) : 0;
  }
  return x;
}

inline Figure density_figure(const Fit& fit, Index parameter, double ess) {
  const std::string& name = fit.names[parameter];
  const Interval support =
      parameter < fit.support.dimension() ? fit.support[parameter] : Interval{};
  const Series posterior = density_series(fit.by_chain(parameter), support, ess);
  Figure figure{.title = name, .x_label = name, .y_label = "density"};
  if (posterior.x.empty()) figure.caption = "Every draw is the same, so there is no density.";
  figure.series = {{.mark = Series::Mark::band,
                    .x = posterior.x,
                    .y = std::vector<double>(posterior.x.size()),
                    .y_high = posterior.y},
                   posterior};
  if (fit.surrogate_draws.size() > 0) {
    Series& surrogate =
        figure.series.emplace_back(density_series(fit.surrogate_draws.col(parameter), support, 0));
    surrogate.mark = Series::Mark::dashed;
    surrogate.label = "surrogate";
    surrogate.color = 5;
  } else if (fit.approximation) {
    figure.series.push_back(
        {.mark = Series::Mark::dashed,
         .label = fit.method == "gaussian" ? "surrogate" : "Gaussian approximation",
         .x = posterior.x,
         .y = marginal_density(*fit.approximation, parameter, posterior.x),
         .color = 5});
  }
  return figure;
}

inline Figure trace_figure(const Fit& fit, Index parameter) {
  constexpr std::size_t most_chains = 7;
  constexpr std::size_t most_points = 1600;
  const std::string& name = fit.names[parameter];
  Figure figure{.title = name, .x_label = "draw", .y_label = name};
  const std::size_t shown = std::min(fit.chains.size(), most_chains);
  for (std::size_t c = 0; c < shown; ++c) {
    const ChainDraws& chain = fit.chains[c];
    Series trace{.label = "chain " + std::to_string(chain.id), .color = static_cast<int>(c)};
    const auto stride = static_cast<Index>(stride_for(chain.draws.rows(), most_points / shown));
    for (Index row = 0; row < chain.draws.rows(); row += stride) {
      trace.x.push_back(static_cast<double>(row + 1));
      trace.y.push_back(chain.draws(row, parameter));
    }
    figure.series.push_back(std::move(trace));
  }
  if (shown < fit.chains.size()) figure.caption = "The first " + std::to_string(shown) + " chains.";
  return figure;
}

/// The most correlated pairs of parameters, the strongest first.
inline std::vector<Figure> pair_figures(const Fit& fit) {
  constexpr std::size_t most_pairs = 15;
  constexpr std::size_t most_points = 800;
  const Matrix draws = fit.draws();
  const auto stride = static_cast<Index>(stride_for(draws.rows(), most_points));
  const Eigen::RowVectorXd means = draws.colwise().mean();
  std::vector<std::tuple<double, Index, Index>> pairs;
  for (Index a = 0; a < draws.cols(); ++a) {
    const Vector first = (draws.col(a).array() - means[a]).matrix().normalized();
    for (Index b = a + 1; b < draws.cols(); ++b) {
      const Vector second = draws.col(b).array() - means[b];
      const double correlation = first.dot(second) / second.norm();
      pairs.emplace_back(std::isfinite(correlation) ? correlation : 0, a, b);
    }
  }
  std::ranges::stable_sort(pairs, {},
                           [](const auto& pair) { return -std::abs(std::get<0>(pair)); });
  pairs.resize(std::min(pairs.size(), most_pairs));
  std::vector<Figure> figures;
  for (const auto& [correlation, a, b] : pairs) {
    Series cloud{.mark = Series::Mark::points};
    for (Index row = 0; row < draws.rows(); row += stride) {
      cloud.x.push_back(draws(row, a));
      cloud.y.push_back(draws(row, b));
    }
    figures.push_back({.title = "Correlation " + to_text(std::round(100 * correlation) / 100 + 0.0),
                       .x_label = fit.names[a],
                       .y_label = fit.names[b],
                       .series = {cloud}});
  }
  return figures;
}

inline Figure memory_figure(const InnerLength& inner) {
  Series memory{.label = "memory (autocorrelation)"};
  Series drift{.mark = Series::Mark::dashed, .label = "drift (standard deviations)", .color = 5};
  double top = 0.1;
  for (const InnerPoint& point : inner.curve) {
    memory.x.push_back(point.cycles);
    memory.y.push_back(point.memory);
    drift.y.push_back(point.drift);
    top = std::max({top, point.memory, point.drift});
  }
  drift.x = memory.x;
  const auto used = static_cast<double>(inner.cycles);
  return {
      .title = "The inner chain's memory",
      .caption =
          "What an auxiliary draw still holds of the data. At the length used, the "
          "fitted decays give a memory of " +
          to_text(inner.memory, 2) + " and a drift of " + to_text(inner.drift, 2) +
          ". Both should be 0.05 or less.",
      .x_label = "cycles",
      .y_label = "what remains of the data",
      .series = {
          memory, drift, {.label = "length used", .x = {used, used}, .y = {0, top}, .color = -1}}};
}

inline Figure stages_figure(const StageCounts& counts) {
  const auto total = static_cast<double>(std::max<std::int64_t>(1, counts.proposals()));
  const std::vector<std::pair<std::string, std::int64_t>> fates{
      {"ruled out", counts.outside_support},
      {"screened", counts.screened_out},
      {"rejected", counts.second_stage() - counts.accepted},
      {"accepted", counts.accepted}};
  Figure figure{.title = "Where the proposals went",
                .caption = "Of " + std::to_string(counts.proposals()) +
                           " proposals after warm-up, the prior or the data ruled out " +
                           std::to_string(fates[0].second) + " and the surrogate screened out " +
                           std::to_string(fates[1].second) + " at stage one. Stage two rejected " +
                           std::to_string(fates[2].second) + " and accepted " +
                           std::to_string(fates[3].second) + ".",
                .x_label = "outcome",
                .y_label = "percent of proposals",
                .series = {{.mark = Series::Mark::bars, .label = "before stage two"},
                           {.mark = Series::Mark::bars, .label = "at stage two", .color = 1}}};
  for (const auto& [name, count] : fates) {
    Series& stage = figure.series[figure.x_names.size() / 2];
    stage.x.push_back(static_cast<double>(figure.x_names.size()));
    stage.y.push_back(100 * static_cast<double>(count) / total);
    figure.x_names.push_back(name);
  }
  return figure;
}

}  // namespace daavm::detail
