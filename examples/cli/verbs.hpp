#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/program.hpp"

namespace daavm::cli {

/// One use of a verb. Its command holds the program's options, and the verb adds its own.
struct Invocation {
  Program& program;
  Verb verb;
  Command command;
  std::vector<std::string> arguments;  ///< Those after the verb.

  /// Parses the arguments and reads the data. It is empty if the user only asked for help.
  std::optional<Loaded> load();
};

void run_fit(Invocation& call);
void run_inspect(Invocation& call);
void run_simulate(Invocation& call);

}  // namespace daavm::cli
