#pragma once

#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "daavm/core/errors.hpp"
#include "daavm/core/progress.hpp"
#include "daavm/core/rng.hpp"
#include "daavm/services/results.hpp"

// What every front end works with. Eigen stays out of this header, so that they compile quickly.

namespace daavm {
class Prior;
struct Fit;
struct MethodOptions;
struct RunIdentity;
struct RunOptions;
}  // namespace daavm

namespace daavm::detail::services {

class Archive;

/// What a problem is built for. It decides the options on offer, and what is worked out at once.
enum class Verb { fit, inspect, simulate };

/// An inner sampler and its current data set. Its problem must outlive it.
struct Simulation {
  std::vector<std::string> names;     ///< Of the statistics.
  std::function<Numbers(Rng&)> next;  ///< Makes the next draw and gives its statistics.
  std::function<void(std::ostream&)>
      save;  ///< Writes the last draw as the family's reader takes it.
};

/// A model with its data, with the model's type erased. Each family's header has its factory.
class Problem {
 public:
  virtual ~Problem() = default;

  [[nodiscard]] virtual std::vector<std::string> parameter_names() const = 0;
  /// It has a marginal for each parameter.
  [[nodiscard]] virtual Prior default_prior() const = 0;
  /// What is suspect about the data, or was assumed of them.
  [[nodiscard]] virtual std::vector<Warning> notices() const { return {}; }

  /// Calls `daavm::fit` on the model.
  [[nodiscard]] virtual Fit fit(const Prior& prior, const RunOptions& run,
                                const MethodOptions& method) const = 0;

  [[nodiscard]] virtual Inspection inspect(const std::optional<Numbers>& theta, Rng& rng) const = 0;

  /// `inner` is the cycles between draws; if it is unset, the problem chooses.
  [[nodiscard]] virtual Simulation simulate(const Numbers& theta,
                                            std::optional<int> inner) const = 0;

  /// Slow work calls `report_setup(setup)` now and then, so that the user can stop it.
  [[nodiscard]] virtual ModelCheck check(const Fit& fit, const SetupOptions& setup,
                                         bool with_figures) const = 0;

  /// Whether a run with this identity had this model and these data.
  [[nodiscard]] virtual bool matches(const RunIdentity& identity) const = 0;

  /// Puts in its family's name, and all that the family needs to build it again.
  virtual void store(Archive& archive) const = 0;
};

}  // namespace daavm::detail::services
