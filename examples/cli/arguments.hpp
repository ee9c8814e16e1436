#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "cli/flags.hpp"

namespace daavm::cli {

struct Command {
  std::string name;     ///< `daavm-potts`, or `daavm-potts fit`.
  std::string summary;  ///< One line on what it does.
  std::string example;  ///< Shell lines that work in an empty folder. --help opens with them.
  Options options{};
};

/// Stores `arguments` through the command's options, or throws an `InputError`. Returns false if
/// they asked for the help or the version, which it has printed.
[[nodiscard]] bool parse_arguments(const Command& command, std::vector<std::string> arguments);

/// The example and the summary, with which every help text opens.
std::string help_opening(const Command& command);

/// The words as one line that a POSIX shell splits back into them.
std::string shell_line(const std::vector<std::string>& words);

}  // namespace daavm::cli
