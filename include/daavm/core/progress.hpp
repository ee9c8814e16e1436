#pragma once

#include <cstdint>
#include <functional>

namespace daavm {

enum class Phase { setup, warmup, sampling };

struct Progress {
  Phase phase = Phase::setup;
  double fraction = 0;     ///< The estimated share of this phase that is done; 0 if unknown.
  std::int64_t draws = 0;  ///< Kept so far in each chain.
  double ess = 0;          ///< A rough figure for the worst parameter so far; 0 if unknown.
};

/// Called on the caller's thread, at least a few times a second. To stop the run, throw
/// `Interrupted`.
using ProgressCallback = std::function<void(const Progress&)>;

/// What an estimator needs from its caller. The result does not depend on `threads`.
struct SetupOptions {
  std::uint64_t seed = 1;
  int threads = 0;  ///< 0 means one a core.
  ProgressCallback on_progress{};
};

namespace detail {

/// Gives the caller a chance to show progress or to stop. Call it between batches of work.
inline void report_setup(const SetupOptions& options) {
  if (options.on_progress) options.on_progress({.phase = Phase::setup});
}

}  // namespace detail
}  // namespace daavm
