#pragma once

#include <string>
#include <vector>

#include "release/programs/problems.hpp"

namespace released {

using Flags = std::vector<std::string>;

/// Tells whether flags are used, by what a command prints with them and without.
struct Effects : Workplace {
  /// The output, less what says how it was asked for. It is empty if the command failed.
  [[nodiscard]] std::string result(const std::string& command) const {
    const daavm::test::Outcome outcome = run(command);
    if (outcome.status != 0) {
      UNSCOPED_INFO(outcome.err);
      return "";
    }
    if (!outcome.out.starts_with('{')) return outcome.out;
    nlohmann::json json = outcome.json();
    for (const char* key : {"command", "seconds", "notices", "run"}) json.erase(key);
    return json.dump();
  }

  /// Each of `changing` must give a result of its own, and each of `keeping` that of `base`.
  void check(const std::string& base, const Flags& changing, const Flags& keeping = {}) const {
    const std::string plain = result(base);
    for (const std::string& flags : changing) {
      CAPTURE(base, flags);
      const std::string changed = result(base + " " + flags);
      CHECK((!changed.empty() && changed != plain));
    }
    for (const std::string& flags : keeping) {
      CAPTURE(base, flags);
      CHECK((result(base + " " + flags) == plain && !plain.empty()));
    }
  }

  void check_same(const std::string& command, const std::string& twin) const {
    CAPTURE(command, twin);
    const std::string found = result(command);
    CHECK((!found.empty() && found == result(twin)));
  }
};

}  // namespace released
