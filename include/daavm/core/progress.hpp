#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "daavm/core/errors.hpp"

namespace daavm {

enum class Phase { setup, warmup, sampling };

struct Progress {
  Phase phase = Phase::setup;
  double fraction = 0;     ///< The estimated share of this phase that is done; 0 if unknown.
  std::int64_t draws = 0;  ///< Kept so far in each chain.
  double ess = 0;          ///< A rough figure for the worst parameter so far; 0 if unknown.
  /// Why the fit will be slow, as soon as that can be seen. It is not repeated.
  std::optional<Warning> warning{};
};

/// Called on the caller's thread, at least a few times a second. To stop the run, throw
/// `Interrupted`.
using ProgressCallback = std::function<void(const Progress&)>;

/// What an estimator needs from its caller. The result does not depend on `threads`.
struct SetupOptions {
  std::uint64_t seed = 1;
  int threads = 0;  ///< 0 means one for each core that the process may use.
  ProgressCallback on_progress{};
};

namespace detail {

/// Gives the caller a chance to show progress or to stop. Call it between batches of work.
inline void report_setup(const SetupOptions& options) {
  if (options.on_progress) options.on_progress({.phase = Phase::setup});
}

/// Tells the caller now what would be of no use after a long wait.
inline void warn_early(const SetupOptions& options, const Warning& warning) {
  if (options.on_progress) options.on_progress({.phase = Phase::setup, .warning = warning});
}

}  // namespace detail
}  // namespace daavm
