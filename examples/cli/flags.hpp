#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "daavm/services/option_table.hpp"
#include "daavm/services/wording.hpp"

// How the command line spells the options of the services' table, and its own.

namespace daavm::cli {

namespace services = detail::services;
using services::Option;
using services::Options;

/// An option that is named in capitals, such as `LATTICE`, is given by position.
inline bool is_positional(const std::string& name) { return name[0] >= 'A' && name[0] <= 'Z'; }

/// `--time-step` for `time_step`.
inline std::string flag_of(std::string name) {
  std::ranges::replace(name, '_', '-');
  return is_positional(name) ? name : "--" + name;
}

inline std::string with_flags(std::string_view message) {
  return services::worded(message, flag_of);
}

inline std::vector<Warning> with_flags(std::vector<Warning> warnings) {
  for (Warning& warning : warnings) warning.message = with_flags(warning.message);
  return warnings;
}

}  // namespace daavm::cli
