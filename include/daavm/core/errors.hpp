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

}  // namespace daavm
