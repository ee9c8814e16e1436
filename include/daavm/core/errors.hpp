#pragma once

#include <stdexcept>
#include <string>

namespace daavm {

/// The base of every exception that the library throws.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The data, a prior or an option is unusable. The message names the cause.
class InputError : public Error {
 public:
  using Error::Error;
};

/// A model, prior or surrogate threw or returned NaN. The message gives theta.
class ModelError : public Error {
 public:
  using Error::Error;
};

/// Thrown by an inner sampler that gives up on a draw which grows without bound. A chain rejects
/// that proposal and warns, and the search for the mode steps back from it.
class RunawayError : public Error {
 public:
  using Error::Error;
};

/// For a progress callback to throw when the user asks to stop.
class Interrupted : public Error {
 public:
  Interrupted() : Error("interrupted") {}
};

/// Something that the user should know about a result. The message says what to do.
struct Warning {
  std::string code;  ///< Stable, in snake case; docs/warnings.md lists them.
  std::string message;
};

namespace detail {

/// A message blames an option as "option `time_step`", and never as a front end spells it. That
/// reads well to a C++ caller, and since it is part of the text it survives being wrapped in
/// another message, or stored. A front end rewords it with services/wording.hpp.
inline constexpr const char* option_opening = "option `";

inline std::string mention_option(const std::string& name) { return option_opening + name + '`'; }

}  // namespace detail
}  // namespace daavm
