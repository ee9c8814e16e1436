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
#include "daavm/models/ergm/reachability.hpp"
#include "daavm/models/ergm/sweep_settings.hpp"
#include "daavm/models/ergm/terms/node_terms.hpp"
#include "daavm/models/ergm/unknown_ties.hpp"

namespace daavm::detail::ergm {

/// All that a model works out once.
struct Setup : BoundFormula {
  Network network;
  CoefficientLayout layout;
  SampleSpace space;
  Blocks blocks;
  OpenDyads unknown;
  SweepSettings sweep;
  std::optional<PseudoLikelihood> pseudo;

  /// With `must_differ`, statistics whose coefficients cannot be told apart are an error.
  Setup(Network observed, const Formula& formula, const ErgmOptions& options,
        bool must_differ = true)
      : BoundFormula(formula, observed),
        network(std::move(observed)),
        layout{free, fixed_coefficients(options.offset_coefficients), curves},
        space(sample_space(options.constraints, network)),
        blocks(terms, network.graph().nodes(), space),
        unknown(network, space, blocks) {
    require_within(space, unknown.completion, network);
    sweep.simd = require_simd(options.simd);
    if (!terms.independent()) {
      sweep.max_two_paths = options.max_two_paths.value_or(default_max_two_paths(network.graph()));
    }
    if (!options.simulation_only) prepare_fit(must_differ);
  }

  /// Whether the dyads are independent, so that one sweep is an exact draw.
  [[nodiscard]] bool independent() const { return terms.independent() && !space.couples_dyads(); }

  /// A warning if an offset of minus infinity may cut the chain off from some of the graphs.
  [[nodiscard]] std::vector<Warning> doubts() const {
    for (const TermList::Entry& entry : terms.entries()) {
      const TermShape& shape = entry.term->shape();
      for (std::size_t at = 0; at < shape.names.size(); ++at) {
        if (entry.own(layout.fixed)[at] != forbidding) continue;
        if (stays_joined(space, shape.independent, shape.names[at])) continue;
        return {{"split_space",
                 "with -Inf on " + shape.names[at] +
                     ", the sampler may not reach every allowed network, and the result would then "
                     "be wrong. Compare it with that of a finite coefficient, such as -5."}};
      }
    }
    return {};
  }

 private:
  /// Stands for minus infinity, which would give NaN where it meets a zero.
  static constexpr double forbidding = -1e6;

  /// With the edges fixed, an intercept that is fitted and then held stands for their number.
  void prepare_fit(bool must_differ) {
    TermList fitted = terms;
    CoefficientLayout own = layout;
    std::vector<std::string> names = parameter_names;
    if (space.fixes_edges) {
      own.free.push_back(fitted.size());
      own.fixed.push_back(0);
      fitted.add(std::make_shared<Edges>("edges", 1));
      names.emplace_back("the fixed number of edges");
    }
    SampleSpace conditional = space;
    if (space.fixes_edges) conditional.out = conditional.in = {};
    DyadGroups groups = DyadGrouper(fitted, unknown.completion, conditional, unknown.rows).run();
    if (must_differ) {
      require_varying_statistics(terms, layout, space);
      require_independent_statistics(fitted, own, names, unknown.completion, space, groups);
    }
    if (space.fixes_edges) {
      own.fixed.back() = PseudoLikelihood(groups, own).mode()[std::ssize(free)];
      own.free.pop_back();
    }
    pseudo.emplace(std::move(groups), std::move(own));
  }

  [[nodiscard]] std::vector<double> fixed_coefficients(const std::vector<double>& given) const {
    std::vector<std::string> names;
    for (const int at : offsets) names.push_back("offset(" + terms.names()[at] + ")");
    if (given.size() != offsets.size()) {
      throw InputError("option `offset_coef` has " + std::to_string(given.size()) +
                       " values, but the formula needs " + std::to_string(offsets.size()) +
                       (names.empty() ? "" : ": " + join(names)));
    }
    std::vector<double> sums;
    Changes changes;
    terms.count(network.graph(), sums, changes);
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
