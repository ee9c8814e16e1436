#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/ergm/term_call.hpp"

// Dyad-independent terms that compare the attributes at an edge's two ends.

namespace daavm::detail::ergm {

class NodeMatch final : public Term {
 public:
  NodeMatch(std::vector<std::string> names, const Factor& factor, bool by_level)
      : Term({.names = std::move(names), .independent = true, .key = factor.codes}),
        by_level_(by_level) {}

  void change(const Graph&, Node from, Node to, Changes& changes) const override {
    const int common = common_level(from, to);
    if (common >= 0) changes.add(by_level_ ? common : 0, 1);
  }

  void count(const Graph&, std::span<double> sums, Changes& space) const override {
    if (by_level_) {
      for (const auto& [from, to] : space.edges) tally(common_level(from, to), sums);
      return;
    }
    sums[0] += sum_over(space.edges, [&](Node from, Node to) {
      return static_cast<int>(common_level(from, to) >= 0);
    });
  }

  [[nodiscard]] double most(Coefficients theta, KeyRange from, KeyRange to) const override {
    const auto low = static_cast<int>(std::max({from.low, to.low, 0.0}));
    const auto high = static_cast<int>(std::min(from.high, to.high));
    if (low > high) return 0;
    const double best = by_level_ ? std::ranges::max(theta.subspan(low, high - low + 1)) : theta[0];
    const bool certain = from.low == from.high && to.low == to.high;
    return certain ? best : std::max(best, 0.0);
  }

 private:
  bool by_level_;
};

class AbsoluteDifference final : public Term {
 public:
  AbsoluteDifference(const std::string& name, std::vector<double> values, double power)
      : Term({.names = {name}, .independent = true, .key = std::move(values)}), power_(power) {}

  void change(const Graph&, Node from, Node to, Changes& changes) const override {
    changes.add(0, raised(std::abs(key(from) - key(to))));
  }

  void count(const Graph&, std::span<double> sums, Changes& space) const override {
    sums[0] += sum_over(space.edges,
                        [&](Node from, Node to) { return raised(std::abs(key(from) - key(to))); });
  }

  [[nodiscard]] double most(Coefficients theta, KeyRange from, KeyRange to) const override {
    return theta[0] * raised(theta[0] > 0
                                 ? std::max(from.high - to.low, to.high - from.low)
                                 : std::max({from.low - to.high, to.low - from.high, 0.0}));
  }

 private:
  [[nodiscard]] double raised(double gap) const {
    return power_ == 1 ? gap : std::pow(gap, power_);
  }

  double power_;
};

[[gnu::cold]] inline TermPointer make_nodematch(const TermCall& call) {
  const Factor factor = call.factor("attr");
  const std::string name = "nodematch." + factor.name;
  const bool by_level = call.flag("diff");
  return std::make_shared<NodeMatch>(by_level ? factor.names(name + ".") : std::vector{name},
                                     factor, by_level);
}

[[gnu::cold]] inline TermPointer make_absdiff(const TermCall& call) {
  auto [name, values] = call.numeric_attribute();
  const double power = call.number("pow", 1);
  if (power <= 0) throw InputError("'pow' must be positive");
  return std::make_shared<AbsoluteDifference>(
      "absdiff" + (power == 1 ? "" : to_text(power, 15)) + "." + name, std::move(values), power);
}

[[gnu::cold]] inline std::vector<TermKind> pair_terms() {
  return {
      {"nodematch", Graphs::any, {"attr", "diff", "keep", "levels"}, make_nodematch},
      {"match", Graphs::any, {"attr", "diff", "keep", "levels"}, make_nodematch},
      {"absdiff", Graphs::any, {"attr", "pow"}, make_absdiff},
  };
}

}  // namespace daavm::detail::ergm
