#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <string_view>

#include "daavm/core/compiled.hpp"
#include "daavm/services/progress_display.hpp"

namespace daavm::detail::services {

inline constexpr std::string_view wipe_line = "\r\x1b[K";

inline std::string whole_text(double value) { return std::to_string(std::llround(value)); }

inline std::string duration_text(double seconds) {
  if (seconds < 100) return whole_text(std::ceil(seconds)) + " s";
  return seconds < 6000 ? whole_text(seconds / 60) + " min" : whole_text(seconds / 3600) + " h";
}

inline std::string phase_text(Phase phase) {
  if (phase == Phase::setup) return "set-up";
  return phase == Phase::warmup ? "warm-up" : "sampling";
}

DAAVM_INLINE ProgressDisplay::~ProgressDisplay() {
  if (columns_ > 0 && phase_) out_ << wipe_line << std::flush;
}

DAAVM_INLINE std::optional<double> ProgressDisplay::seconds_left(const Progress& progress,
                                                                 double seconds) const {
  // The fraction is judged afresh as the ESS becomes known, so the pace is that of the draws.
  const double done = progress.draws > 0
                          ? progress.fraction * static_cast<double>(progress.draws - first_draws_) /
                                static_cast<double>(progress.draws)
                          : progress.fraction - first_fraction_;
  if (!(done > 1e-6) || seconds - phase_began_ < 0.5) return std::nullopt;
  return (seconds - phase_began_) * std::max(0.0, 1 - progress.fraction) / done;
}

DAAVM_INLINE void ProgressDisplay::watch(const Progress& progress, double seconds) {
  constexpr double long_silence = 45;  // Seconds. A known cause has been named by then.
  has_sampled_ = has_sampled_ || progress.phase == Phase::sampling;
  if (progress.warning) warn(*progress.warning);
  if (seconds > long_silence && warned_.empty() && progress.phase == Phase::setup &&
      !has_sampled_) {
    warn({"slow_fit",
          "this may take minutes or more, since each simulation of these data is costly, and the "
          "set-up needs many. Raise option `threads`, or try a smaller model first."});
  }
}

DAAVM_INLINE void ProgressDisplay::show(const Progress& progress, double seconds) {
  if (phase_ != progress.phase) {
    phase_ = progress.phase;
    phase_began_ = seconds;
    first_fraction_ = progress.fraction;
    first_draws_ = progress.draws;
  } else if (seconds < next_showing_) {
    return;
  }
  next_showing_ = seconds + (columns_ > 0 ? 0.1 : std::clamp(seconds / 2, 5.0, 300.0));

  // A model's checks come after the chains, and report as the set-up does.
  std::string line =
      has_sampled_ && progress.phase == Phase::setup ? "checking" : phase_text(progress.phase);
  if (progress.fraction > 0) {
    const double fraction = std::min(progress.fraction, 1.0);
    if (columns_ >= 76) {
      constexpr std::size_t bar_width = 20;
      std::string bar(static_cast<std::size_t>(fraction * bar_width), '#');
      bar.resize(bar_width, '.');
      line += " [" + bar + "]";
    }
    line += " " + whole_text(std::floor(100 * fraction)) + "%";
  }
  if (progress.draws > 0) line += ", " + std::to_string(progress.draws) + " draws";
  if (progress.ess > 0 && std::isfinite(progress.ess)) line += ", ESS " + whole_text(progress.ess);
  if (const auto left = seconds_left(progress, seconds)) {
    line += ", " + duration_text(*left) + " left";
  } else if (seconds >= 1) {
    line += ", " + duration_text(seconds) + " so far";
  }
  if (columns_ > 0) {
    out_ << std::string(wipe_line) + line.substr(0, static_cast<std::size_t>(columns_ - 1));
  } else {
    out_ << line + "\n";
  }
  out_.flush();
}

DAAVM_INLINE void ProgressDisplay::warn(const Warning& warning) {
  if (!warned_.insert(warning.code).second) return;
  const Warning said{warning.code, worded(warning.message, spelling_)};
  if (columns_ > 0) out_ << wipe_line;
  if (on_warning) return on_warning(said);
  out_ << "Warning [" + said.code + "]: " + said.message + "\n" << std::flush;
}

}  // namespace daavm::detail::services
