#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/ergm/term_call.hpp"

// Terms on the triad census of Davis and Leinhardt.

namespace daavm::detail::ergm {

/// A triad's ties as bits: a -> b, b -> a, a -> c, c -> a, b -> c, c -> b, from the lowest.
inline constexpr unsigned triad_codes = 64;

inline std::string triad_type(unsigned code, bool directed) {
  if (!directed) return std::to_string(std::popcount(code & 0b010101U));
  const auto tie = [&](unsigned bit) { return static_cast<int>((code >> bit) & 1U); };
  // Each node's edges that are not returned, out less in.
  std::array<int, 3> net{};
  int mutual = 0;
  int lone = 0;
  int outsider = 0;  // The node that is not in a mutual pair, if there is just one.
  for (int pair = 0; pair < 3; ++pair) {
    const int flow = tie(2 * pair) - tie(2 * pair + 1);
    net[pair / 2] += flow;
    net[pair == 0 ? 1 : 2] -= flow;
    lone += flow * flow;
    if (tie(2 * pair) + tie(2 * pair + 1) < 2) continue;
    ++mutual;
    outsider = 2 - pair;
  }
  std::string type =
      std::to_string(mutual) + std::to_string(lone) + std::to_string(3 - mutual - lone);
  const auto [least, most] = std::ranges::minmax(net);
  if (type == "021") type += most == 2 ? 'D' : least == -2 ? 'U' : 'C';
  if (type == "030") type += most == 0 ? 'C' : 'T';
  if (type == "111" || type == "120")
    type += net[outsider] > 0 ? 'D' : net[outsider] < 0 ? 'U' : 'C';
  return type;
}

/// Each statistic is a weighted count of the triads.
class TriadSum final : public Term {
 public:
  /// What a triad of each code adds.
  using Table = std::array<Change, triad_codes>;

  TriadSum(std::vector<std::string> names, const Table& table, const Graph& graph)
      : Term({.names = std::move(names),
              .tabulated = !graph.directed(),
              .reach = 2,
              .opaque = graph.directed()}),
        table_(table),
        thirds_(graph.nodes() - 2),
        new_tie_(graph.directed() ? 1 : 3) {}

  void change(const Graph& graph, Node from, Node to, Changes& changes) const override {
    const auto ties = [&](Node a, Node b) {
      return (graph.has_edge(a, b) ? 1U : 0U) | (graph.has_edge(b, a) ? 2U : 0U);
    };
    std::array<int, triad_codes / 4> thirds{};
    const auto tally = [&](Node end, Node other, unsigned shift) {
      for (const Direction way : {Direction::out, Direction::in}) {
        for (const Node third : graph.neighbours(end, way)) {
          const unsigned own = ties(end, third);
          const unsigned others = ties(other, third);
          const bool met = (way == Direction::in && own == 3) || (end == to && others != 0);
          if (third != other && !met) ++thirds[own << shift | others << (2 - shift)];
        }
      }
    };
    tally(from, to, 0);
    tally(to, from, 2);
    thirds[0] = thirds_;
    for (unsigned rest = 1; rest < thirds.size(); ++rest) thirds[0] -= thirds[rest];
    for (unsigned rest = 0; rest < thirds.size(); ++rest) {
      if (thirds[rest] == 0) continue;
      const unsigned code = rest << 2U | ties(from, to);
      changes.add_piece(table_[code].statistic, -thirds[rest] * table_[code].value);
      const Change& after = table_[code | new_tie_];
      changes.add_piece(after.statistic, thirds[rest] * after.value);
    }
    changes.tidy();
  }

  void count(const Graph& graph, std::span<double> sums, Changes& space) const override {
    sums[table_[0].statistic] += table_[0].value * thirds_ * (thirds_ + 1) * (thirds_ + 2) / 6;
    count_by_growing(graph, sums, space);
  }

  void fold(Coefficients theta, Tables& tables) const override {
    const auto gain = [&](unsigned rest) {
      const Change& before = table_[rest << 2U];
      const Change& after = table_[rest << 2U | new_tie_];
      return theta[after.statistic] * after.value - theta[before.statistic] * before.value;
    };
    const double apart = gain(0);
    if (!shape().tabulated) {
      double most = 0;
      for (const unsigned rest : {1, 2, 3, 4, 8, 12}) most = std::max(most, gain(rest) - apart);
      tables.slack += thirds_ * apart + 2 * tables.max_degree * most;
      return;
    }
    PartnerTable& table = tables.partner_table({}, true);
    for (int count = 0; count <= tables.max_degree; ++count) {
      tables.sender.total[count] += count * (gain(3) - apart) + thirds_ * apart;
      tables.receiver.total[count] += count * (gain(3) - apart);
      table.own[count] += count * (gain(15) - 2 * gain(3) + apart);
    }
  }

 private:
  Table table_;
  Node thirds_;
  unsigned new_tie_;
};

/// One statistic, to which a triad adds as much as its type is listed.
inline TermPointer triads_among(const TermCall& call, const std::vector<std::string>& types) {
  TriadSum::Table table{};
  for (unsigned code = 0; code < triad_codes; ++code) {
    const std::string type = triad_type(code, call.graph().directed());
    table[code].value = static_cast<double>(std::ranges::count(types, type));
  }
  return std::make_shared<TriadSum>(std::vector{call.name()}, table, call.graph());
}

[[gnu::cold]] inline TermPointer make_triad_count(const TermCall& call) {
  if (call.name() == "balance") return triads_among(call, {"102", "300", "1", "3"});
  if (call.name() == "opentriad") return triads_among(call, {"2"});
  if (call.name() == "simmelian") return triads_among(call, {"300"});
  if (call.name() == "nearsimmelian") return triads_among(call, {"210"});
  // As in statnet, `intransitive` counts the two-paths that no edge closes.
  return triads_among(
      call, {"021C", "111D", "111U", "030C", "030C", "030C", "201", "201", "120C", "120C", "210"});
}

[[gnu::cold]] inline TermPointer make_triad_census(const TermCall& call) {
  std::vector<std::string> types{"0", "1", "2", "3"};
  if (call.graph().directed()) {
    types = {"003",  "012",  "102", "021D", "021U", "021C", "111D", "111U",
             "030T", "030C", "201", "120D", "120U", "120C", "210",  "300"};
  }
  Value choice = Value::number(-1);
  if (call.has("levels") || call.has("d")) {
    choice = call.value(call.has("levels") ? "levels" : "d");
    // The types are numbered from 0.
    if (choice.type == Value::Type::number && !choice.as_is) {
      for (double& number : choice.numbers) number += number >= 0 ? 1 : 0;
    }
  }
  std::vector<std::string> names;
  TriadSum::Table table{};
  for (const int chosen : chosen_levels(types, choice)) {
    for (unsigned code = 0; code < triad_codes; ++code) {
      if (triad_type(code, call.graph().directed()) != types[chosen]) continue;
      table[code] = {static_cast<int>(names.size()), 1};
    }
    names.push_back("triadcensus." + types[chosen]);
  }
  if (names.empty()) throw InputError("no type of triad is left; remove the term");
  return std::make_shared<TriadSum>(std::move(names), table, call.graph());
}

[[gnu::cold]] inline std::vector<TermKind> triad_terms() {
  return {
      {"triadcensus", Graphs::one_mode, {"d", "levels"}, make_triad_census},
      {"balance", Graphs::one_mode, {}, make_triad_count},
      {"opentriad", Graphs::undirected, {}, make_triad_count},
      {"simmelian", Graphs::directed, {}, make_triad_count},
      {"nearsimmelian", Graphs::directed, {}, make_triad_count},
      {"intransitive", Graphs::directed, {}, make_triad_count},
  };
}

}  // namespace daavm::detail::ergm
