#pragma once

#include <algorithm>
#include <cmath>
#include <unsupported/Eigen/SpecialFunctions>
#include <utility>
#include <vector>

#include "daavm/diagnostics/autocovariance.hpp"
#include "daavm/diagnostics/convergence.hpp"

namespace daavm {

namespace detail {

inline bool can_diagnose(const Matrix& draws) {
  if (draws.rows() < 6 || draws.cols() < 1 || !draws.allFinite()) return false;
  for (Index chain = 0; chain < draws.cols(); ++chain) {
    const double* const first = &draws(0, chain);
    if (std::equal(first + 1, first + draws.rows(), first)) return false;
  }
  return true;
}

DAAVM_INLINE double variance(const Matrix& values) {
  if (values.size() < 2) return not_a_number;
  return (values.array() - values.mean()).square().sum() / static_cast<double>(values.size() - 1);
}

/// Each chain's halves as chains of their own. An odd chain loses its middle draw.
inline Matrix split_chains(const Matrix& draws) {
  Matrix halves(draws.rows() / 2, 2 * draws.cols());
  halves.leftCols(draws.cols()) = draws.topRows(halves.rows());
  halves.rightCols(draws.cols()) = draws.bottomRows(halves.rows());
  return halves;
}

DAAVM_INLINE double normal_quantile(double probability) {
  return Eigen::numext::ndtri(probability);
}

/// Each value replaced by the normal quantile of its rank. Ties share their mean rank.
inline Matrix rank_normalised(Matrix draws) {
  struct Repeat {
    double value;
    Index first;
    Index length;
  };
  // A chain repeats itself at each rejection, so sorting its runs is several times faster.
  std::vector<Repeat> runs;
  for (Index i = 0; i < draws.size(); ++i) {
    if (runs.empty() || runs.back().value != draws(i)) runs.push_back({draws(i), i, 0});
    ++runs.back().length;
  }
  std::sort(runs.begin(), runs.end(),
            [](const Repeat& a, const Repeat& b) { return a.value < b.value; });

  Index below = 0;
  for (auto run = runs.begin(); run != runs.end();) {
    auto end = run;
    Index ties = 0;
    for (; end != runs.end() && end->value == run->value; ++end) ties += end->length;
    const double rank = static_cast<double>(below) + static_cast<double>(ties + 1) / 2;
    const double score =
        normal_quantile((rank - 0.375) / (static_cast<double>(draws.size()) + 0.25));
    for (; run != end; ++run) std::fill_n(draws.data() + run->first, run->length, score);
    below += ties;
  }
  return draws;
}

/// Geyer's initial monotone sequence estimate, over two or more chains.
inline double effective_size(const Matrix& chains) {
  const auto length = static_cast<double>(chains.rows());
  MeanAutocovariance autocovariance{chains};
  const double within = autocovariance(0) * length / (length - 1);
  const double total = within * (length - 1) / length + variance(autocovariance.means());
  if (!(total > 0)) return not_a_number;
  const auto correlation = [&](Index lag) { return 1 - (within - autocovariance(lag)) / total; };

  double even = 1;
  double pair = even + correlation(1);
  double smallest_pair = pair;
  double sum = 0;
  Index lag = 0;
  while (lag < chains.rows() - 5 && pair > 0) {
    smallest_pair = std::min(smallest_pair, pair);
    sum += smallest_pair;
    lag += 2;
    even = correlation(lag);
    pair = even + correlation(lag + 1);
  }
  const double last = pair >= 0 || even > 0 ? even : 0;
  const double time = lag == 0 ? 2 : -1 + 2 * sum + last;
  const auto count = static_cast<double>(chains.size());
  return count / std::max(time, 1 / std::log10(count));
}

inline double scale_reduction(const Matrix& chains) {
  const auto length = static_cast<double>(chains.rows());
  MeanAutocovariance autocovariance{chains};
  const double within = autocovariance(0) * length / (length - 1);
  return std::sqrt(variance(autocovariance.means()) / within + (length - 1) / length);
}

}  // namespace detail

DAAVM_INLINE double ess_mean(const Matrix& draws) {
  if (!detail::can_diagnose(draws)) return detail::not_a_number;
  return detail::effective_size(detail::split_chains(draws));
}

DAAVM_INLINE double mcse_mean(const Matrix& draws) {
  return std::sqrt(detail::variance(draws) / ess_mean(draws));
}

DAAVM_INLINE double ess_bulk(const Matrix& draws) {
  if (!detail::can_diagnose(draws)) return detail::not_a_number;
  return detail::effective_size(detail::rank_normalised(detail::split_chains(draws)));
}

DAAVM_INLINE double ess_tail(const Matrix& draws) {
  if (!detail::can_diagnose(draws)) return detail::not_a_number;
  const auto at = [&](double probability) {
    const Matrix below = (draws.array() <= quantile(draws, probability)).cast<double>();
    return detail::effective_size(detail::split_chains(below));
  };
  const double low = at(0.05);
  const double high = at(0.95);
  return std::isnan(high) ? high : std::min(low, high);
}

DAAVM_INLINE double rhat(const Matrix& draws) {
  if (!detail::can_diagnose(draws)) return detail::not_a_number;
  const auto of = [](const Matrix& values) {
    return detail::scale_reduction(detail::rank_normalised(detail::split_chains(values)));
  };
  return std::max(of(draws), of((draws.array() - quantile(draws, 0.5)).abs()));
}

}  // namespace daavm
