#pragma once

#include <functional>
#include <memory>
#include <string>
#include <utility>

#include "daavm/core/progress.hpp"
#include "daavm/core/stopwatch.hpp"

namespace daavm::detail {

/// Says why a set-up is slow, at its first report after it has lasted long.
class SearchWatch {
 public:
  /// Seconds. The rest of a fit takes several times that. Only tests change it.
  static inline double patience = 15;

  /// `options`, with a callback that adds the warning `slow_fit` unless a cause has been named.
  /// `cause` goes on from "since", and runs on the caller's thread while others may be at work.
  static SetupOptions over(SetupOptions options, std::function<std::string()> cause) {
    if (!options.on_progress) return options;
    options.on_progress = [tell = std::move(options.on_progress), cause = std::move(cause),
                           watch = std::make_shared<SearchWatch>()](Progress progress) {
      if (!progress.warning && !watch->has_spoken_ && watch->clock_.seconds() >= patience)
        progress.warning = {"slow_fit", "this may take minutes or more, since " + cause()};
      if (progress.warning) watch->has_spoken_ = true;
      tell(progress);
    };
    return options;
  }

 private:
  Stopwatch clock_;
  bool has_spoken_ = false;
};

}  // namespace daavm::detail
