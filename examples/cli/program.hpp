#pragma once

#include <memory>
#include <string>
#include <vector>

#include "cli/flags.hpp"
#include "daavm/services/problem.hpp"
#include "daavm/simd/processor.hpp"

// The command line that the models' programs share. A program derives from `Program`, and
// programs/programs.hpp lists it.

namespace daavm::cli {

using services::Problem;
using services::Verb;

/// The examples are shell lines. `simulate` works in an empty folder and saves a data set, and
/// the other two read it.
struct About {
  std::string name;     ///< `daavm-potts`
  std::string summary;  ///< One line.
  std::string simulate;
  std::string fit;
  std::string inspect;
};

struct Loaded {
  std::unique_ptr<Problem> problem;
  std::vector<Warning> notices{};  ///< What was assumed in reading.
};

/// A verb of one program alone, which needs no data and only prints.
struct PrintingVerb {
  std::string name;
  std::string summary;
  std::string (*text)(const std::vector<std::string>& arguments);
};

/// Turns one family's arguments and files into a problem.
class Program {
 public:
  virtual ~Program() = default;

  [[nodiscard]] virtual About about() const = 0;
  [[nodiscard]] virtual std::vector<PrintingVerb> printing_verbs() const { return {}; }

  /// Adds the data and model options of this verb.
  virtual void declare(Options& options, Verb verb) = 0;

  /// The options that a saved data set needs and the loaded one did not, as they are typed.
  [[nodiscard]] virtual std::string options_for_saved() const { return {}; }

  /// Call it once the options are stored. The notices are the files' and then the problem's.
  Loaded load(Verb verb, Simd simd);

 private:
  virtual Loaded read(Verb verb, Simd simd) = 0;
};

/// Parses the arguments, runs their verb, and returns the exit status.
int run(Program& program, int argc, const char* const* argv);

}  // namespace daavm::cli
