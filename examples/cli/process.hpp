#pragma once

#include <functional>
#include <string>

// Signals and exit statuses.

namespace daavm::cli {

/// Runs `body` and gives the exit status: 0, 2 for an `InputError`, 130 for an interruption, and 1
/// for anything else. Ctrl-C and SIGTERM end the process at once, except under a `StopGuard`.
int run_main(const std::string& program, const std::function<void()>& body);

/// While one lives, the first Ctrl-C only asks for a stop, so that a run can save itself.
class StopGuard {
 public:
  StopGuard();
  ~StopGuard();
  StopGuard(const StopGuard&) = delete;
  StopGuard& operator=(const StopGuard&) = delete;

  /// Throws `Interrupted` if a stop has been asked for.
  static void check();
};

/// The width of the terminal on standard error, or 0 if it is not one that can redraw a line.
int terminal_columns();

}  // namespace daavm::cli
