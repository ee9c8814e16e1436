#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "daavm/core/compiled.hpp"
#include "daavm/core/errors.hpp"
#include "daavm/core/fit_result.hpp"
#include "daavm/core/linalg.hpp"
#include "daavm/core/progress.hpp"
#include "daavm/sampler/proposal.hpp"

namespace daavm {

/// How the auxiliary draw cancels the normalising constant.
enum class Algorithm { exchange, moller };

/// Where a run saves itself as it goes.
struct CheckpointOptions {
  std::string folder{};    ///< Nothing is saved if this is empty.
  bool resume = false;     ///< Continue the run in `folder`, or start one if it holds none.
  bool overwrite = false;  ///< Replace the run in `folder`.
  double seconds = 5;      ///< The time between saves. It has no effect on the draws.
  bool lock = true;        ///< Turn this off if you hold the folder's `FolderLock` yourself.
  /// Called after each save but the last, with the draws that all chains have reached.
  std::function<void(const Fit&)> on_save{};
};

/// Whatever is left unset is chosen for you.
struct RunOptions {
  std::optional<std::int64_t> draws{};   ///< Kept in each chain. If unset, `ess` ends the run.
  double ess = 400;                      ///< The bulk and tail ESS that every parameter must reach.
  std::optional<std::int64_t> warmup{};  ///< Iterations in each chain that tune the proposal.
  int thin = 1;
  int chains = 4;
  std::optional<int> inner{};  ///< Cycles of the inner sampler in each auxiliary draw.
  std::uint64_t seed = 1;
  int threads = 0;  ///< 0 means one a core. The draws do not depend on it.
  Algorithm algorithm = Algorithm::exchange;
  ProposalKind proposal = ProposalKind::automatic;
  std::optional<Vector> start{};  ///< Where the search for the posterior begins.
  int first_chain = 1;            ///< Chains are numbered from here, and a number fixes a stream.
  /// The cap on a run that aims at `ess`, in iterations of each chain. If unset, it is 400 times
  /// the parameters times `ess`, shared between the chains.
  std::optional<std::int64_t> max_iterations{};
  CheckpointOptions checkpoint{};
  ProgressCallback on_progress{};
  bool evidence = false;  ///< Also estimate the marginal likelihood. The draws do not change.
};

namespace detail {

void validate(const RunOptions& options);

inline SetupOptions setup_options(const RunOptions& options) {
  return {.seed = options.seed, .threads = options.threads, .on_progress = options.on_progress};
}

}  // namespace detail
}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/sampler/options.ipp"
#endif
