#pragma once

#include <cmath>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/ergm/dependence.hpp"
#include "daavm/models/ergm/formula.hpp"
#include "daavm/models/ergm/options.hpp"
#include "daavm/models/ergm/pseudo_likelihood.hpp"
#include "daavm/models/ergm/sweep.hpp"

namespace daavm::detail::ergm {

/// All that a model works out once.
struct Setup : BoundFormula {
  Network network;
  CoefficientLayout layout;
  Blocks blocks;
  SweepSettings sweep;
  std::optional<PseudoLikelihood> pseudo;

  Setup(Network observed, const Formula& formula, const ErgmOptions& options)
      : BoundFormula(formula, observed),
        network(std::move(observed)),
        layout{free, fixed_coefficients(options.offset_coefficients)},
        blocks(terms, network.graph().nodes()) {
    const Graph& graph = network.graph();
    sweep.simd = require_simd(options.simd);
    if (!terms.independent()) {
      sweep.max_two_paths = options.max_two_paths.value_or(default_max_two_paths(graph));
    }
    if (options.simulation_only) return;
    pseudo.emplace(DyadGrouper(terms, graph).run(), layout);
    require_independent_statistics(terms, free, graph, pseudo->groups());
  }

 private:
  /// Stands for minus infinity, which would give NaN where it meets a zero.
  static constexpr double forbidding = -1e6;

  [[nodiscard]] std::vector<double> fixed_coefficients(const std::vector<double>& given) const {
    std::vector<std::string> names;
    for (const int at : offsets) names.push_back("offset(" + terms.names()[at] + ")");
    if (given.size() != offsets.size()) {
      throw InputError("option `offset_coef` has " + std::to_string(given.size()) +
                       " values, but the formula needs " + std::to_string(offsets.size()) +
                       (names.empty() ? "" : ": " + join(names)));
    }
    std::vector<double> sums;
    Changes space;
    terms.count(network.graph(), sums, space);
    for (std::size_t at = 0; at < sums.size(); ++at) {
      if (!std::isfinite(sums[at])) throw InputError(terms.names()[at] + " is too large to count");
    }
    std::vector<double> fixed(sums.size());
    for (std::size_t at = 0; at < given.size(); ++at) {
      const bool forbids = given[at] == -std::numeric_limits<double>::infinity();
      if (!forbids && !std::isfinite(given[at])) {
        throw InputError("the coefficient of " + names[at] + " must be a number or -Inf");
      }
      if (forbids && sums[offsets[at]] != 0) {
        throw InputError("a coefficient of -Inf needs " + names[at] + " to be 0 in the data, " +
                         "but it is " + to_text(sums[offsets[at]]));
      }
      fixed[offsets[at]] = forbids ? forbidding : given[at];
    }
    return fixed;
  }
};

}  // namespace daavm::detail::ergm
