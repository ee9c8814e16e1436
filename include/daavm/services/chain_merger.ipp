#pragma once

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>
#include <vector>

#include "daavm/core/compiled.hpp"
#include "daavm/diagnostics/warnings.hpp"
#include "daavm/io/names.hpp"
#include "daavm/services/chain_merger.hpp"

namespace daavm::detail::services {

inline void require_same_run(const Fit& first, const std::string& first_name, const Fit& other,
                             const std::string& name) {
  std::string difference = first.identity.difference(other.identity);
  if (difference.empty() && first.names != other.names) difference = "another model";
  if (difference.empty() && first.method != other.method) difference = "the method " + other.method;
  const std::string lead = name + " does not belong with " + first_name + ": it has ";
  if (!difference.empty()) throw InputError(lead + difference);
  const Index length = first.chains.front().draws.rows();
  const Index own = other.chains.front().draws.rows();
  if (own != length) {
    throw InputError(lead + std::to_string(own) + " draws a chain, not " + std::to_string(length) +
                     "; extend the shorter with option `resume` option `draws` " +
                     std::to_string(std::max(own, length)));
  }
}

/// A gap in the chains' numbers, which must be in order. A job that failed leaves one.
inline std::optional<Warning> missing_chains(const Fit& fit) {
  std::vector<std::string> gaps;
  for (int expected = 1; const ChainDraws& chain : fit.chains) {
    if (chain.id > expected) {
      gaps.push_back(chain.id == expected + 1 ? "chain " + std::to_string(expected)
                                              : "chains " + std::to_string(expected) + " to " +
                                                    std::to_string(chain.id - 1));
    }
    expected = chain.id + 1;
  }
  if (gaps.empty()) return std::nullopt;
  return Warning{"missing_chains", "the merge lacks " + join(gaps) +
                                       ". If a job failed or ran out of time, run it again: the "
                                       "chains that finish may not be typical."};
}

/// Judges convergence afresh over all the chains, and keeps one of each other warning.
inline void rework_warnings(Fit& fit) {
  const std::vector<std::string> judged_afresh{"chains_disagree", "low_ess", "stuck_chain",
                                               "missing_chains"};
  const double wanted_ess = std::min(400.0, 100.0 * static_cast<double>(fit.chains.size()));
  std::vector<Warning> kept = convergence_warnings(fit, summarize(fit).parameters, wanted_ess);
  if (const auto gap = missing_chains(fit)) kept.push_back(*gap);
  for (const Warning& warning : fit.warnings) {
    if (std::ranges::count(judged_afresh, warning.code) +
            std::ranges::count(kept, warning.code, &Warning::code) ==
        0) {
      kept.push_back(warning);
    }
  }
  fit.warnings = std::move(kept);
}

DAAVM_INLINE ChainMerger::ChainMerger(Fit first, std::string name)
    : fit_(std::move(first)), first_name_(std::move(name)) {
  for (const ChainDraws& chain : fit_.chains) homes_[chain.id] = first_name_;
}

DAAVM_INLINE void ChainMerger::add(Fit other, const std::string& name) {
  require_same_run(fit_, first_name_, other, name);
  for (ChainDraws& chain : other.chains) {
    if (!homes_.emplace(chain.id, name).second) {
      throw InputError(homes_[chain.id] + " and " + name + " both hold chain " +
                       std::to_string(chain.id) +
                       ", whose draws would count twice; give each its own option `chain_id`");
    }
    fit_.chains.push_back(std::move(chain));
  }
  // Chains of one seed share the evidence's random numbers, so a second estimate adds nothing.
  if (!fit_.log_evidence) {
    fit_.log_evidence = other.log_evidence;
    fit_.log_evidence_se = other.log_evidence_se;
  }
  fit_.setup_simulations += other.setup_simulations;
  fit_.simulations += other.simulations;
  fit_.seconds = std::max(fit_.seconds, other.seconds);
  std::ranges::move(other.warnings, std::back_inserter(fit_.warnings));
  has_grown_ = true;
}

DAAVM_INLINE Fit ChainMerger::finish() && {
  std::ranges::sort(fit_.chains, {}, &ChainDraws::id);
  if (has_grown_) rework_warnings(fit_);
  return std::move(fit_);
}

}  // namespace daavm::detail::services
