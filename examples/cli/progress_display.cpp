#include "cli/progress_display.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <string>
#include <string_view>

#include "cli/flags.hpp"

namespace daavm::cli {
namespace {

constexpr std::string_view wipe_line = "\r\x1b[K";

std::string rounded(double value) { return std::to_string(std::llround(value)); }

std::string duration_text(double seconds) {
  if (seconds < 100) return rounded(std::ceil(seconds)) + " s";
  return seconds < 6000 ? rounded(seconds / 60) + " min" : rounded(seconds / 3600) + " h";
}

std::string phase_text(Phase phase) {
  if (phase == Phase::setup) return "set-up";
  return phase == Phase::warmup ? "warm-up" : "sampling";
}

}  // namespace

ProgressDisplay::~ProgressDisplay() {
  if (columns_ > 0 && phase_) out_ << wipe_line << std::flush;
}

std::optional<double> ProgressDisplay::seconds_left(const Progress& progress,
                                                    double seconds) const {
  // The fraction is judged afresh as the ESS becomes known, so the pace is that of the draws.
  const double done = progress.draws > 0
                          ? progress.fraction * static_cast<double>(progress.draws - first_draws_) /
                                static_cast<double>(progress.draws)
                          : progress.fraction - first_fraction_;
  if (!(done > 1e-6) || seconds - phase_began_ < 0.5) return std::nullopt;
  return (seconds - phase_began_) * std::max(0.0, 1 - progress.fraction) / done;
}

void ProgressDisplay::watch(const Progress& progress, double seconds) {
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

void ProgressDisplay::show(const Progress& progress, double seconds) {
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
    line += " " + rounded(std::floor(100 * fraction)) + "%";
  }
  if (progress.draws > 0) line += ", " + std::to_string(progress.draws) + " draws";
  if (progress.ess > 0 && std::isfinite(progress.ess)) line += ", ESS " + rounded(progress.ess);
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

void ProgressDisplay::warn(const Warning& warning) {
  if (!warned_.insert(warning.code).second) return;
  out_ << std::string(columns_ > 0 ? wipe_line : "") + "Warning [" + warning.code +
              "]: " + with_flags(warning.message) + "\n"
       << std::flush;
}

int terminal_columns() {
  const char* kind = std::getenv("TERM");
  if (isatty(STDERR_FILENO) == 0 || (kind != nullptr && std::string_view(kind) == "dumb")) return 0;
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace daavm::cli
