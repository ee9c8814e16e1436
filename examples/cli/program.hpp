#pragma once

#include <functional>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "cli/options.hpp"
#include "cli/results.hpp"
#include "daavm/core/distributions.hpp"
#include "daavm/core/fit_result.hpp"
#include "daavm/core/prior.hpp"
#include "daavm/sampler/options.hpp"
#include "daavm/simd/processor.hpp"

// The command line that the models' programs share. A program derives from `Program`, and
// programs/programs.hpp lists it.

namespace daavm {
struct MethodOptions;
}

namespace daavm::cli {

enum class Verb { fit, inspect, simulate };

/// The examples are shell lines. `simulate` works in an empty folder and saves a data set, and
/// the other two read it.
struct About {
  std::string name;     ///< `daavm-potts`
  std::string summary;  ///< One line.
  std::string simulate;
  std::string fit;
  std::string inspect;
};

/// What the shared command line must know of a model that has been read.
struct Loaded {
  std::vector<std::string> names;
  std::vector<Marginal> priors;    ///< The default for each parameter. Only `fit` needs them.
  std::vector<Warning> notices{};  ///< What was assumed in reading.
};

/// An inner sampler and its current data set.
struct Simulation {
  std::vector<std::string> names;           ///< Of the statistics.
  std::function<Vector(Rng&)> next;         ///< Makes the next draw and gives its statistics.
  std::function<void(std::ostream&)> save;  ///< Writes the last draw as `fit` would read it.
};

class Program {
 public:
  virtual ~Program() = default;

  [[nodiscard]] virtual About about() const = 0;

  /// Adds the data and model options of this verb.
  virtual void declare(Options& options, Verb verb) = 0;

  /// Reads the data and builds the model, once the options are stored. The rest follow this.
  virtual Loaded load(Verb verb, Simd simd) = 0;

  /// Calls `daavm::fit` on the model.
  [[nodiscard]] virtual Fit fit(const Prior& prior, const RunOptions& run,
                                const MethodOptions& method) const = 0;

  [[nodiscard]] virtual Inspection inspect(const std::optional<Vector>& theta, Rng& rng) const = 0;

  /// `inner` is the cycles between draws; if it is unset, the program chooses.
  [[nodiscard]] virtual Simulation simulate(const Vector& theta,
                                            std::optional<int> inner) const = 0;

  /// Figures are wanted only `for_report`. Slow work should call `detail::report_setup(setup)`
  /// now and then, so that Ctrl-C stops it.
  [[nodiscard]] virtual Extras extras(const Fit& fit, const SetupOptions& setup,
                                      bool for_report) const = 0;
};

/// Parses the arguments, runs their verb, and returns the exit status.
int run(Program& program, int argc, const char* const* argv);

}  // namespace daavm::cli
