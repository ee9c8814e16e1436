#pragma once

#include <cstdint>
#include <optional>
#include <ostream>
#include <set>
#include <string>

#include "daavm/core/progress.hpp"

namespace daavm::cli {

/// Shows a run's progress: a bar that redraws itself on a terminal, and occasional lines elsewhere.
class ProgressDisplay {
 public:
  /// `columns` is the terminal's width, or 0 for a pipe or a file.
  ProgressDisplay(std::ostream& out, int columns) : out_(out), columns_(columns) {}
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  /// Wipes the bar.
  ~ProgressDisplay();

  /// Prints why the run is slow, once that is known or the set-up has lasted long. Call it with
  /// every report, also where nothing is shown. `seconds` is the time since the run began.
  void watch(const Progress& progress, double seconds);

  void show(const Progress& progress, double seconds);

 private:
  /// Prints on a line of its own, unless one of its code was printed before.
  void warn(const Warning& warning);

  [[nodiscard]] std::optional<double> seconds_left(const Progress& progress, double seconds) const;

  std::ostream& out_;
  int columns_;
  std::optional<Phase> phase_;
  bool has_sampled_ = false;
  double phase_began_ = 0;
  double first_fraction_ = 0;  ///< Above 0 in a resumed run.
  std::int64_t first_draws_ = 0;
  double next_showing_ = 0;
  std::set<std::string> warned_;
};

/// The width of the terminal on standard error, or 0 if it is not one that can redraw a line.
int terminal_columns();

}  // namespace daavm::cli
