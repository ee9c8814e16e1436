#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "daavm/diagnostics/summary.hpp"

namespace daavm {

DAAVM_INLINE ParameterSummary summarize(const std::string& name, const Matrix& draws) {
  const Interval hpd = hpd_interval(draws);
  return {.name = name,
          .mean = draws.size() > 0 ? draws.mean() : detail::not_a_number,
          .sd = std::sqrt(detail::variance(draws)),
          .hpd_low = hpd.low,
          .hpd_high = hpd.high,
          .mcse = mcse_mean(draws),
          .ess_bulk = ess_bulk(draws),
          .ess_tail = ess_tail(draws),
          .rhat = rhat(draws)};
}

DAAVM_INLINE Summary summarize(const Fit& fit) {
  Summary summary{.parameters = {},
                  .method = fit.method,
                  .approximate = fit.approximate,
                  .inner = fit.inner,
                  .counts = fit.counts(),
                  .chains = std::ssize(fit.chains),
                  .draws = fit.chains.empty() ? 0 : fit.chains.front().draws.rows(),
                  .iterations = fit.iterations(),
                  .simulations = fit.simulations,
                  .eff = fit.counts().eff(),
                  .seconds = fit.seconds,
                  .warnings = fit.warnings,
                  .pooling = fit.pooling,
                  .log_evidence = fit.log_evidence,
                  .log_evidence_se = fit.log_evidence_se};
  for (Index i = 0; const std::string& name : fit.names) {
    ParameterSummary& row = summary.parameters.emplace_back(summarize(name, fit.by_chain(i)));
    if (fit.pooling && i < std::ssize(fit.pooling->ess))
      row = detail::with_pool_error(row, fit.pooling->ess[i]);
    ++i;
  }
  return summary;
}

namespace detail {

DAAVM_INLINE ParameterSummary with_pool_error(ParameterSummary row, double pool_ess) {
  row.mcse = std::hypot(row.mcse, row.sd / std::sqrt(pool_ess));
  row.ess_bulk = 1 / (1 / row.ess_bulk + 1 / pool_ess);
  row.ess_tail = 1 / (1 / row.ess_tail + 1 / pool_ess);
  return row;
}

DAAVM_INLINE std::vector<std::string> pooling_and_evidence(const Summary& summary) {
  std::vector<std::string> lines;
  if (const std::optional<Pooling>& pooling = summary.pooling) {
    std::string line =
        pooling->way == "langevin" ? "Pooled by Langevin steps" : "Pooled by reweighting";
    if (!pooling->ess.empty()) {
      line += ", worth " +
              fixed_text(*std::min_element(pooling->ess.begin(), pooling->ess.end()), 0) + " draws";
    }
    line += pooling->passed ? ": passed its check" : ": set aside";
    if (pooling->fresh_simulations > 0) {
      line += ", " + fixed_text(pooling->discrepancy, 1) + " standard errors from " +
              std::to_string(pooling->fresh_simulations) + " fresh simulations";
    }
    lines.push_back(line);
  }
  if (summary.log_evidence && summary.log_evidence_se) {
    lines.push_back("Log evidence " + fixed_text(*summary.log_evidence, 2) + ", standard error " +
                    fixed_text(*summary.log_evidence_se, 2));
  }
  return lines;
}

DAAVM_INLINE std::string fixed_text(double value, int decimals) {
  if (std::isnan(value)) return "NA";
  if (decimals > 9 || std::abs(value) >= 1e12) return to_text(value, 4);
  std::array<char, 40> buffer{};
  const auto result = std::to_chars(buffer.data(), buffer.data() + buffer.size(), value,
                                    std::chars_format::fixed, decimals);
  return {buffer.data(), result.ptr};
}

DAAVM_INLINE std::vector<std::string> summary_cells(const ParameterSummary& row) {
  const int decimals = row.sd > 0 && row.sd < infinity
                           ? std::max(0, 2 - static_cast<int>(std::floor(std::log10(row.sd))))
                           : 4;
  return {row.name,
          fixed_text(row.mean, decimals),
          fixed_text(row.sd, decimals),
          fixed_text(row.hpd_low, decimals),
          fixed_text(row.hpd_high, decimals),
          fixed_text(row.mcse, decimals),
          fixed_text(row.ess_bulk, 0),
          fixed_text(row.ess_tail, 0),
          fixed_text(row.rhat, 3)};
}

DAAVM_INLINE void print_aligned(std::ostream& out,
                                const std::vector<std::vector<std::string>>& rows) {
  const auto width_of = [](const std::string& cell) {
    return static_cast<std::size_t>(std::ranges::count_if(
        cell, [](char byte) { return (static_cast<unsigned char>(byte) & 0xc0U) != 0x80U; }));
  };
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], width_of(row[i]));
  }
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - width_of(row[i]), ' ');
      out << (i == 0 ? row[i] + padding : "  " + padding + row[i]);
    }
    out << '\n';
  }
}

DAAVM_INLINE void print_parameters(std::ostream& out,
                                   const std::vector<ParameterSummary>& parameters) {
  std::vector<std::vector<std::string>> rows{
      {"", "mean", "sd", "hpd_low", "hpd_high", "mcse", "ess_bulk", "ess_tail", "rhat"}};
  for (const ParameterSummary& row : parameters) rows.push_back(summary_cells(row));
  print_aligned(out, rows);
}

}  // namespace detail

DAAVM_INLINE std::ostream& operator<<(std::ostream& out, const Summary& summary) {
  using detail::fixed_text;
  if (summary.approximate) out << "APPROXIMATE: these are draws of the surrogate alone.\n";
  detail::print_parameters(out, summary.parameters);
  out << "\nMethod " << summary.method << ": " << summary.chains
      << (summary.chains == 1 ? " chain of " : " chains of ") << summary.draws << " draws, "
      << summary.simulations << " simulations, " << fixed_text(summary.seconds, 2) << " s\n";
  if (summary.inner.counts_particles) {
    out << "Particles: " << summary.inner.cycles << '\n';
  } else if (summary.inner.cycles > 0) {
    out << "Inner length " << summary.inner.cycles << ": memory "
        << fixed_text(summary.inner.memory, 3) << ", drift " << fixed_text(summary.inner.drift, 3)
        << '\n';
  }
  const StageCounts& counts = summary.counts;
  out << "Proposals: " << counts.outside_support + counts.screened_out << " rejected at stage one, "
      << counts.second_stage() - counts.accepted << " at stage two, " << counts.accepted
      << " accepted; Eff " << fixed_text(summary.eff, 2) << '\n';
  for (const std::string& line : detail::pooling_and_evidence(summary)) out << line << '\n';
  for (const Warning& warning : summary.warnings) {
    out << "Warning [" << warning.code << "]: " << warning.message << '\n';
  }
  return out;
}

}  // namespace daavm
