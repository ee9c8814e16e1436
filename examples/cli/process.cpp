#include "cli/process.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <new>
#include <string_view>

#include "cli/flags.hpp"
#include "daavm/core/errors.hpp"

namespace daavm::cli {
namespace {

constexpr int interrupted_status = 130;

// A signal handler can reach nothing but globals.
std::atomic<bool> stop_is_deferred = false;
std::atomic<bool> stop_requested = false;

extern "C" void on_stop_signal(int /*signal*/) {
  if (!stop_is_deferred || stop_requested.exchange(true)) std::_Exit(interrupted_status);
}

}  // namespace

StopGuard::StopGuard() { stop_is_deferred = true; }

StopGuard::~StopGuard() { stop_is_deferred = false; }

void StopGuard::check() {
  if (stop_requested) throw Interrupted{};
}

int run_main(const std::string& program, const std::function<void()>& body) {
  std::signal(SIGINT, on_stop_signal);
  std::signal(SIGTERM, on_stop_signal);
  std::signal(SIGXFSZ, SIG_IGN);  // A file-size limit then fails the write, as a full disk does.
  const auto report = [&](const char* message, int status) {
    std::cerr << program << ": " << with_flags(message) << '\n';
    return status;
  };
  try {
    body();
    return std::cout.flush() ? 0 : report("cannot write to standard output", 1);
  } catch (const Interrupted& stop) {
    return report(stop.what(), interrupted_status);
  } catch (const InputError& error) {
    return report(error.what(), 2);
  } catch (const std::bad_alloc&) {
    return report("out of memory", 1);
  } catch (const std::exception& error) {
    return report(error.what(), 1);
  }
}

int terminal_columns() {
  const char* kind = std::getenv("TERM");
  if (isatty(STDERR_FILENO) == 0 || (kind != nullptr && std::string_view(kind) == "dumb")) return 0;
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace daavm::cli
