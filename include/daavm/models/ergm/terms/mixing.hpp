#pragma once

#include <algorithm>
#include <limits>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/ergm/term_call.hpp"

// Dyad-independent terms on a table of levels by levels.

namespace daavm::detail::ergm {

/// A statistic for some of the cells.
class Mixing final : public Term {
 public:
  /// `cells` holds each cell's statistic or -1, row by row.
  Mixing(std::vector<std::string> names, std::vector<double> codes, int levels,
         std::vector<int> cells)
      : Term({.names = std::move(names), .independent = true, .key = std::move(codes)}),
        levels_(levels),
        cells_(std::move(cells)) {}

  [[nodiscard]] int statistic(Node from, Node to) const { return cell(level(from), level(to)); }

  void change(const Graph&, Node from, Node to, Changes& changes) const override {
    if (const int which = statistic(from, to); which >= 0) changes.add(which, 1);
  }

  void count(const Graph&, std::span<double> sums, Changes& space) const override {
    for (const auto& [from, to] : space.edges) tally(statistic(from, to), sums);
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

inline int table_levels(const Factor& factor) {
  constexpr std::size_t most = 1000;
  if (factor.labels.size() > most) {
    throw InputError("this term takes at most " + std::to_string(most) + " levels, and " +
                     in_quotes(factor.name) + " has " + std::to_string(factor.labels.size()));
  }
  return static_cast<int>(factor.labels.size());
}

/// The levels of the nodes at one end of an edge.
inline Factor mixing_side(const TermCall& call, const std::string& parameter, Ends end) {
  const std::string own = end == Ends::sender ? "b1levels" : "b2levels";
  if (call.has(own) && call.network().first_mode() == 0) {
    throw InputError(in_quotes(own) + " needs a two-mode network; use option `bipartite`");
  }
  return call.over(end).factor(parameter, false, call.has(own) ? own : "levels");
}

/// The cells that `levels2` picks, for `nodemix`, `mm` and the constraint `blocks`.
inline std::shared_ptr<const Mixing> mixing_table(const TermCall& call) {
  const bool is_mm = call.name() == "mm";
  const Factor rows = mixing_side(call, is_mm ? "attrs" : "attr", Ends::sender);
  const Factor columns = mixing_side(call, is_mm ? "attrs" : "attr", Ends::receiver);
  const int height = table_levels(rows);
  const int width = table_levels(columns);
  const bool symmetric = !call.graph().directed() && call.network().first_mode() == 0;
  std::vector<std::pair<int, int>> pairs;
  std::vector<std::string> labels;
  for (int column = 0; column < width; ++column) {
    for (int row = 0; row < (symmetric ? column + 1 : height); ++row) {
      pairs.emplace_back(row, column);
      labels.push_back(rows.labels[row] + "." + columns.labels[column]);
    }
  }
  std::vector<int> chosen;
  const Value choice = call.has("levels2") ? call.value("levels2") : Value{};
  if (choice.type == Value::Type::logical && std::ssize(choice.numbers) == height * width) {
    // A whole matrix, such as diag(TRUE, 2).
    for (int at = 0; const auto& [row, column] : pairs) {
      if (choice.numbers[column * height + row] != 0) chosen.push_back(at);
      ++at;
    }
    if (chosen.empty()) throw InputError("'levels2' picks no cell; remove the term");
  } else {
    chosen = call.selection(labels, "levels2", true);
  }

  const int levels = std::max(height, width);
  std::vector<int> cells(static_cast<std::size_t>(levels * levels), -1);
  std::vector<std::string> names;
  for (const int at : chosen) {
    const auto [row, column] = pairs[at];
    cells[row * levels + column] = static_cast<int>(names.size());
    if (symmetric) cells[column * levels + row] = static_cast<int>(names.size());
    names.push_back(is_mm ? "mm[" + rows.name + "=" + rows.labels[row] + "," + rows.name + "=" +
                                columns.labels[column] + "]"
                          : "mix." + rows.name + "." + labels[at]);
  }
  std::vector<double> codes = columns.codes;
  std::copy_n(rows.codes.begin(), call.network().first_mode(), codes.begin());
  return std::make_shared<Mixing>(std::move(names), std::move(codes), levels, std::move(cells));
}

[[gnu::cold]] inline TermPointer make_mixing(const TermCall& call) {
  if (call.has("attrs") && call.expression("attrs").is_chain_of("~")) {
    throw InputError("a table of two attributes is not supported; use an interaction, with ':'");
  }
  return mixing_table(call);
}

[[gnu::cold]] inline TermPointer make_absdiffcat(const TermCall& call) {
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
  return std::make_shared<Mixing>(gaps.names("absdiff." + name + "."), factor.codes,
                                  table_levels(factor),
                                  std::vector<int>(gaps.codes.begin(), gaps.codes.end()));
}

[[gnu::cold]] inline std::vector<TermKind> mixing_terms() {
  return {
      {"nodemix",
       Graphs::any,
       {"attr", "base", "b1levels", "b2levels", "levels", "levels2"},
       make_mixing},
      {"mm", Graphs::any, {"attrs", "levels", "levels2"}, make_mixing},
      {"absdiffcat", Graphs::any, {"attr", "base", "levels"}, make_absdiffcat},
  };
}

}  // namespace daavm::detail::ergm
