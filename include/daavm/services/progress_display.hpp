#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <ostream>
#include <set>
#include <string>
#include <utility>

#include "daavm/core/progress.hpp"
#include "daavm/services/wording.hpp"

namespace daavm::detail::services {

/// Shows a run's progress: a bar that redraws itself on a terminal, and occasional lines elsewhere.
class ProgressDisplay {
 public:
  /// `columns` is the terminal's width, or 0 for a pipe or a file.
  ProgressDisplay(std::ostream& out, int columns, OptionSpelling spelling)
      : out_(out), columns_(columns), spelling_(std::move(spelling)) {}
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  /// Wipes the bar.
  ~ProgressDisplay();

  /// Prints why the run is slow, once that is known or the set-up has lasted long. Call it with
  /// every report, also where nothing is shown. `seconds` is the time since the run began.
  void watch(const Progress& progress, double seconds);

  void show(const Progress& progress, double seconds);

  /// If set, it takes the warnings, which are then not printed.
  std::function<void(const Warning&)> on_warning{};

 private:
  /// Prints on a line of its own, unless one of its code was printed before.
  void warn(const Warning& warning);

  [[nodiscard]] std::optional<double> seconds_left(const Progress& progress, double seconds) const;

  std::ostream& out_;
  int columns_;
  OptionSpelling spelling_;
  std::optional<Phase> phase_;
  bool has_sampled_ = false;
  double phase_began_ = 0;
  double first_fraction_ = 0;  ///< Above 0 in a resumed run.
  std::int64_t first_draws_ = 0;
  double next_showing_ = 0;
  std::set<std::string> warned_;
};

}  // namespace daavm::detail::services

#ifndef DAAVM_COMPILED
#include "daavm/services/progress_display.ipp"
#endif
