#pragma once

#include <concepts>
#include <exception>
#include <optional>
#include <sstream>
#include <string>
#include <thread>
#include <vector>

#include "daavm/core/progress.hpp"
#include "daavm/core/stopwatch.hpp"
#include "daavm/services/progress_display.hpp"
#include "values.h"

namespace daavm::r {

/// How R spells an option. The programs' files and JSON have other homes here.
inline std::string argument_of(const std::string& option) {
  if (option == "json") return "model_check()";
  if (option == "covariate") return "`data`";
  if (option == "radius_table" || option == "hard_core_table") return "`interaction`";
  return '`' + option + '`';
}

/// The library's only way back into R during one call. When R wants to jump, for an interrupt or
/// an error, the library is stopped first, and the jump goes on once it has let go of everything.
class Session {
 public:
  /// `listener` has the R functions `show(text)`, `warn(code, message)` and `tell(code, message)`,
  /// and the `columns` of a console that can redraw a line.
  explicit Session(SEXP listener)
      : show_(member(listener, "show")),
        warn_(member(listener, "warn")),
        tell_(member(listener, "tell")),
        display_(std::in_place, text_, static_cast<int>(number_from(member(listener, "columns"))),
                 argument_of) {
    display_->on_warning = [this](const Warning& warning) {
      flush();
      warn_(warning.code, warning.message);
    };
  }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  /// Throws `Interrupted` if R jumps out of `work`, or already wants to.
  template <std::invocable Work>
  auto in_r(const Work& work) {
    if (std::this_thread::get_id() != thread_) throw Error("only R's own thread may call R");
    if (jump_) throw Interrupted{};
    try {
      return work();
    } catch (const cpp11::unwind_exception&) {
      jump_ = std::current_exception();
      throw Interrupted{};
    }
  }

  [[nodiscard]] ProgressCallback on_progress() {
    return [this](const Progress& progress) { in_r([&] { hear(progress); }); };
  }

  void tell(const std::vector<Warning>& notices) const {
    for (const Warning& notice : notices) tell_(notice.code, notice.message);
  }

  /// Wipes the bar, or else lets R go on with its jump.
  void finish() {
    if (jump_) std::rethrow_exception(jump_);
    display_.reset();
    flush();
  }

 private:
  static constexpr double silent_seconds = 0.5;  ///< A fit that is over sooner shows nothing.

  void hear(const Progress& progress) {
    cpp11::check_user_interrupt();
    display_->watch(progress, elapsed_.seconds());
    if (elapsed_.seconds() < silent_seconds) return;
    display_->show(progress, elapsed_.seconds());
    flush();
  }

  void flush() {
    const std::string text = text_.str();
    text_.str({});
    if (!text.empty()) show_(text);
  }

  cpp11::function show_;
  cpp11::function warn_;
  cpp11::function tell_;
  std::ostringstream text_;
  std::optional<services::ProgressDisplay> display_;
  detail::Stopwatch elapsed_;
  std::thread::id thread_ = std::this_thread::get_id();
  std::exception_ptr jump_;
};

}  // namespace daavm::r
