#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/ergm/term_call.hpp"

namespace daavm::detail::ergm {

/// The two-paths between nodes of one mode and one level (Bomiriya and others, 2014). A pair counts
/// as its partners to the power `alpha`; or an edge as half its two-paths to the power `beta`.
class TwoModeMatch final : public Term {
 public:
  TwoModeMatch(std::vector<std::string> names, const Factor& factor, bool by_level, Ends mode,
               double alpha, double beta)
      : Term({.names = std::move(names), .tabulated = false, .key = factor.codes, .opaque = true}),
        by_level_(by_level),
        mode_(mode),
        alpha_(alpha),
        beta_(beta) {}

  void change(const Graph& graph, Node from, Node to, Changes& changes) const override {
    const Node end = mode_ == Ends::sender ? from : to;
    if (level(end) < 0) return;
    double gain = 0;
    int matches = 0;
    for (const Node other : graph.neighbours(from + to - end)) {
      if (level(other) != level(end)) continue;
      ++matches;
      if (alpha_ == 1) continue;
      const int shared = graph.shared_partners(end, other);
      gain += raised(shared + 1, alpha_) - raised(shared, alpha_);
    }
    if (alpha_ == 1) {
      gain = ((matches + 1) * raised(matches, beta_) - matches * raised(matches - 1, beta_)) / 2;
    }
    changes.add(by_level_ ? level(end) : 0, gain);
  }

  void count(const Graph& graph, std::span<double> sums, Changes& space) const override {
    count_by_growing(graph, sums, space);
  }

  void fold(Coefficients theta, Tables& tables) const override {
    tables.slack += std::max(0.0, std::ranges::max(theta)) * tables.max_degree;
  }

  void digest(Hash& hash) const override {
    Term::digest(hash);
    hash.add(alpha_).add(beta_);
  }

 private:
  static double raised(int count, double power) {
    return count <= 0 ? 0 : power == 1 ? count : std::pow(count, power);
  }

  bool by_level_;
  Ends mode_;
  double alpha_;
  double beta_;
};

[[gnu::cold]] inline TermPointer make_two_mode_match(const TermCall& call) {
  if (call.has("byb1attr") || call.has("byb2attr")) {
    throw InputError("a split by an attribute of the other mode is not supported");
  }
  const double alpha = call.number("alpha", 1);
  const double beta = call.number("beta", 1);
  if (std::min(alpha, beta) < 0 || std::max(alpha, beta) != 1) {
    throw InputError("one of 'alpha' and 'beta' may lie between 0 and 1, and the other must be 1");
  }
  const Factor factor = call.factor("attr");
  const std::string name = call.name() + "." + factor.name;
  const bool by_level = call.flag("diff");
  return std::make_shared<TwoModeMatch>(by_level ? factor.names(name + ".") : std::vector{name},
                                        factor, by_level, call.mode(), alpha, beta);
}

[[gnu::cold]] inline std::vector<TermKind> two_mode_match_terms() {
  return {{"b1nodematch",
           Graphs::first_mode,
           {"attr", "diff", "keep", "alpha", "beta", "byb2attr", "levels"},
           make_two_mode_match},
          {"b2nodematch",
           Graphs::second_mode,
           {"attr", "diff", "keep", "alpha", "beta", "byb1attr", "levels"},
           make_two_mode_match}};
}

}  // namespace daavm::detail::ergm
