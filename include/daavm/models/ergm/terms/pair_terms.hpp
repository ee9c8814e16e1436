#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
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

/// A statistic for some of the cells in a table of levels by levels.
class Mixing final : public Term {
 public:
  /// `cells` holds each cell's statistic or -1, row by row.
  Mixing(std::vector<std::string> names, const Factor& factor, std::vector<int> cells)
      : Term({.names = std::move(names), .independent = true, .key = factor.codes}),
        levels_(static_cast<int>(factor.labels.size())),
        cells_(std::move(cells)) {}

  void change(const Graph&, Node from, Node to, Changes& changes) const override {
    const int statistic = cell(level(from), level(to));
    if (statistic >= 0) changes.add(statistic, 1);
  }

  [[nodiscard]] double most(Coefficients theta, KeyRange from, KeyRange to) const override {
    double best = std::numeric_limits<double>::lowest();
    for (auto row = static_cast<int>(from.low); row <= from.high; ++row) {
      for (auto column = static_cast<int>(to.low); column <= to.high; ++column) {
        best = std::max(best, cell(row, column) < 0 ? 0 : theta[cell(row, column)]);
      }
    }
    return best;
  }

 private:
  [[nodiscard]] int cell(int row, int column) const {
    return std::min(row, column) < 0 ? -1 : cells_[row * levels_ + column];
  }

  int levels_;
  std::vector<int> cells_;
};

class AbsoluteDifference final : public Term {
 public:
  AbsoluteDifference(const std::string& name, std::vector<double> values, double power)
      : Term({.names = {name}, .independent = true, .key = std::move(values)}), power_(power) {}

  void change(const Graph&, Node from, Node to, Changes& changes) const override {
    changes.add(0, raised(std::abs(key(from) - key(to))));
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

inline TermPointer make_nodematch(const TermCall& call) {
  const Factor factor = call.factor("attr");
  const std::string name = "nodematch." + factor.name;
  const bool by_level = call.flag("diff");
  return std::make_shared<NodeMatch>(by_level ? factor.names(name + ".") : std::vector{name},
                                     factor, by_level);
}

/// The levels of a table with a cell for each pair of them.
inline int table_levels(const Factor& factor) {
  constexpr std::size_t most = 1000;
  if (factor.labels.size() > most) {
    throw InputError("this term takes at most " + std::to_string(most) + " levels, and " +
                     in_quotes(factor.name) + " has " + std::to_string(factor.labels.size()));
  }
  return static_cast<int>(factor.labels.size());
}

inline TermPointer make_nodemix(const TermCall& call) {
  if (call.has("b1levels") || call.has("b2levels")) {
    throw InputError("bipartite networks are not supported");
  }
  const Factor factor = call.factor("attr");
  const int levels = table_levels(factor);
  const bool directed = call.graph().directed();
  std::vector<std::pair<int, int>> pairs;
  std::vector<std::string> labels;
  for (int column = 0; column < levels; ++column) {
    for (int row = 0; row < (directed ? levels : column + 1); ++row) {
      pairs.emplace_back(row, column);
      labels.push_back(factor.labels[row] + "." + factor.labels[column]);
    }
  }
  std::vector<int> cells(static_cast<std::size_t>(levels * levels), -1);
  std::vector<std::string> names;
  for (const int chosen : call.selection(labels, "levels2", true)) {
    const auto [row, column] = pairs[chosen];
    cells[row * levels + column] = static_cast<int>(names.size());
    if (!directed) cells[column * levels + row] = static_cast<int>(names.size());
    names.push_back("mix." + factor.name + "." + labels[chosen]);
  }
  return std::make_shared<Mixing>(std::move(names), factor, std::move(cells));
}

inline TermPointer make_absdiff(const TermCall& call) {
  auto [name, values] = call.numeric_attribute();
  const double power = call.number("pow", 1);
  if (power <= 0) throw InputError("'pow' must be positive");
  return std::make_shared<AbsoluteDifference>(
      "absdiff" + (power == 1 ? "" : to_text(power, 15)) + "." + name, std::move(values), power);
}

inline TermPointer make_absdiffcat(const TermCall& call) {
  auto [name, values] = call.numeric_attribute();
  const Factor factor(name, {Value::Type::number, values});
  std::vector<double> of_level(static_cast<std::size_t>(table_levels(factor)));
  for (std::size_t node = 0; node < values.size(); ++node) {
    of_level[static_cast<std::size_t>(factor.codes[node])] = values[node];
  }
  Value table{Value::Type::number};
  for (const double row : of_level) {
    for (const double column : of_level) table.numbers.push_back(std::abs(row - column));
  }
  Factor gaps(name, table);
  gaps.keep(chosen_levels(gaps.labels, Value::number(-1)));
  gaps.keep(call.selection(gaps.labels, "levels", false));
  return std::make_shared<Mixing>(gaps.names("absdiff." + name + "."), factor,
                                  std::vector<int>(gaps.codes.begin(), gaps.codes.end()));
}

inline std::vector<TermKind> pair_terms() {
  return {
      {"nodematch", Graphs::any, {"attr", "diff", "keep", "levels"}, make_nodematch},
      {"match", Graphs::any, {"attr", "diff", "keep", "levels"}, make_nodematch},
      {"nodemix",
       Graphs::any,
       {"attr", "base", "b1levels", "b2levels", "levels", "levels2"},
       make_nodemix},
      {"absdiff", Graphs::any, {"attr", "pow"}, make_absdiff},
      {"absdiffcat", Graphs::any, {"attr", "base", "levels"}, make_absdiffcat},
  };
}

}  // namespace daavm::detail::ergm
