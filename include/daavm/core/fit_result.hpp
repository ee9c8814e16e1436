#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "daavm/core/coordinates.hpp"
#include "daavm/core/errors.hpp"
#include "daavm/core/gaussian.hpp"
#include "daavm/core/linalg.hpp"

namespace daavm {

/// Where the proposals went. Each is in exactly one count.
struct StageCounts {
  std::int64_t outside_support = 0;  ///< Rejected at once: the prior or the data rules it out.
  std::int64_t screened_out = 0;     ///< Rejected by the surrogate, at stage one.
  std::int64_t rejected = 0;         ///< Rejected at stage two.
  std::int64_t zero_likelihood = 0;  ///< Rejected at stage two by an estimate of zero.
  std::int64_t runaway = 0;          ///< Rejected at stage two by a `RunawayError`.
  std::int64_t accepted = 0;

  [[nodiscard]] std::int64_t second_stage() const {
    return rejected + zero_likelihood + runaway + accepted;
  }
  [[nodiscard]] std::int64_t proposals() const {
    return outside_support + screened_out + second_stage();
  }

  /// The paper's Eff: the share of rejections that needed no simulation. NaN with no rejection.
  [[nodiscard]] double eff() const {
    const auto rejections = static_cast<double>(proposals() - accepted);
    return rejections > 0 ? static_cast<double>(outside_support + screened_out) / rejections
                          : detail::not_a_number;
  }

  StageCounts& operator+=(const StageCounts& other) {
    outside_support += other.outside_support;
    screened_out += other.screened_out;
    rejected += other.rejected;
    zero_likelihood += other.zero_likelihood;
    runaway += other.runaway;
    accepted += other.accepted;
    return *this;
  }
  bool operator==(const StageCounts&) const = default;
};

/// The inner chain's memory and drift after some cycles, as measured.
struct InnerPoint {
  int cycles = 0;
  double memory = 0;
  double drift = 0;
};

/// The length of the inner chain, and how much of the data an auxiliary draw still holds.
struct InnerLength {
  int cycles = 0;     ///< The length used; 0 if the model has no inner chain.
  double memory = 0;  ///< The slowest autocorrelation at that lag, from its fitted decay.
  double drift = 0;   ///< The bias of a draw in standard deviations, from its fitted decay.
  int advised = 0;    ///< The shortest length that brings both to 0.05.
  std::vector<InnerPoint> curve{};  ///< What the decays were fitted to.
  /// `cycles` is a filter's particles. If the chains' estimates are correlated, `advised` is what
  /// an estimate needs on its own. The rest is unused.
  bool counts_particles = false;
};

/// Digests of what fixes a chain's draws, apart from its number. Runs whose identities are equal
/// can be merged, and one can resume the other.
struct RunIdentity {
  std::uint64_t data = 0;
  std::uint64_t model = 0;
  std::uint64_t prior = 0;
  std::uint64_t method = 0;
  std::uint64_t seed = 0;

  /// What differs from `other`, in words; empty if nothing does.
  [[nodiscard]] std::string difference(const RunIdentity& other) const {
    if (model != other.model) return "another model";
    // A default prior can depend on the data, and a model is probed where its prior lies.
    if (data != other.data)
      return prior == other.prior ? "other data" : "other data or another prior";
    if (prior != other.prior) return "another prior";
    if (method != other.method) {
      return "another method (or algorithm, proposal, inner length, warm-up, thinning or start)";
    }
    return seed != other.seed ? "another seed" : "";
  }
};

struct ChainDraws {
  int id = 1;
  Matrix draws{};  ///< A row a draw.
  StageCounts counts{};
  StageCounts warmup_counts{};
};

/// How a pooled run was made, and what its check on fresh simulations found.
struct Pooling {
  std::string way;  ///< `reweighting` or `langevin`.
  /// If false, the run was finished by delayed acceptance, and a warning says why.
  bool passed = false;
  double discrepancy = detail::not_a_number;  ///< The check's largest, in standard errors.
  std::int64_t fresh_simulations = 0;
  /// For each parameter, the effective draws that the pool is worth. No number of draws from it has
  /// a larger ESS. Empty if the draws share no pool.
  std::vector<double> ess{};
};

/// The draws of a run, and how they were made.
struct Fit {
  std::vector<std::string> names{};
  std::vector<std::string> priors{};  ///< Each parameter's prior in words.
  Coordinates support{};
  std::vector<ChainDraws> chains{};
  /// `avm`, `gaussian`, `gp`, `subsample`, `pooled`, `exact` or `custom`.
  std::string method{};
  bool approximate = false;  ///< The draws are of a surrogate, not of the posterior.
  InnerLength inner{};
  RunIdentity identity{};
  std::uint64_t seed = 1;
  /// The surrogate if that is Gaussian, and otherwise what the set-up took the posterior to be.
  std::optional<Gaussian> approximation{};
  /// For the report of a run that has a folder: draws of a surrogate that is not Gaussian.
  Matrix surrogate_draws{};
  std::int64_t warmup = 0;
  int thin = 1;
  std::int64_t setup_simulations = 0;
  std::int64_t simulations = 0;  ///< Full-size simulations, set-up and warm-up included.
  double seconds = 0;            ///< Wall time, set-up included.
  std::vector<Warning> warnings{};
  std::optional<Pooling> pooling{};
  /// The log of the marginal likelihood, and its standard error, if they were asked for and found.
  std::optional<double> log_evidence{};
  std::optional<double> log_evidence_se{};

  /// A row a draw, chains stacked.
  [[nodiscard]] Matrix draws() const {
    Index rows = 0;
    for (const ChainDraws& chain : chains) rows += chain.draws.rows();
    Matrix stacked(rows, std::ssize(names));
    for (Index row = 0; const ChainDraws& chain : chains) {
      stacked.middleRows(row, chain.draws.rows()) = chain.draws;
      row += chain.draws.rows();
    }
    return stacked;
  }

  /// One parameter's draws, a column a chain, as the diagnostics take them.
  [[nodiscard]] Matrix by_chain(Index parameter) const {
    Matrix columns(chains.empty() ? 0 : chains.front().draws.rows(), std::ssize(chains));
    for (Index column = 0; const ChainDraws& chain : chains) {
      columns.col(column++) = chain.draws.col(parameter);
    }
    return columns;
  }

  /// Over all chains, after warm-up.
  [[nodiscard]] StageCounts counts() const {
    StageCounts total;
    for (const ChainDraws& chain : chains) total += chain.counts;
    return total;
  }

  /// Over all chains, warm-up included.
  [[nodiscard]] std::int64_t iterations() const {
    std::int64_t total = counts().proposals();
    for (const ChainDraws& chain : chains) total += chain.warmup_counts.proposals();
    return total;
  }
};

}  // namespace daavm
