#pragma once

#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/ergm/partners.hpp"
#include "daavm/models/ergm/terms/degree_terms.hpp"

namespace daavm::detail::ergm {

inline constexpr PathType incoming_two_path{Direction::in, Direction::out};

/// The pairs of nodes that a term on shared partners sums over.
enum class Among { edges, dyads, non_edges };

/// Sums over pairs of nodes of weights of their number of shared partners.
class PartnerSum final : public Term {
 public:
  PartnerSum(NamedWeights named, Among among, PathType type)
      : Term({.names = std::move(named.names), .reach = among == Among::edges ? 2 : 3}),
        weights_(std::move(named.weights)),
        type_(type) {
    if (among != Among::edges) parts_.push_back({false, 1});
    if (among != Among::dyads) parts_.push_back({true, among == Among::edges ? 1.0 : -1.0});
  }

  void change(const Graph& graph, Node from, Node to, Changes& changes) const override {
    for (int statistic = 0; const Weight& weight : weights_) {
      double total = 0;
      for (const Part& part : parts_) {
        double sum = part.edgewise ? weight.at(partners(graph, type_, from, to)) : 0;
        for_each_gaining_pair(graph, type_, part.edgewise, from, to, [&](Node a, Node b) {
          sum += weight.step(partners(graph, type_, a, b));
        });
        total += part.sign * sum;
      }
      changes.add(statistic++, total);
    }
  }

  void count(const Graph& graph, std::span<double> sums, Changes&) const override {
    for (const Part& part : parts_) {
      const auto add = [&](int shared, double pairs) {
        for (int statistic = 0; const Weight& weight : weights_) {
          sums[statistic++] += part.sign * pairs * weight.at(shared);
        }
      };
      if (part.edgewise) {
        graph.for_each_edge([&](Node a, Node b) { add(partners(graph, type_, a, b), 1); });
        continue;
      }
      auto unconnected = static_cast<double>(graph.dyad_count());
      for_each_connected_pair(graph, [&](int shared) {
        add(shared, 1);
        --unconnected;
      });
      add(0, unconnected);
    }
  }

  void fold(Coefficients theta, Tables& tables) const override {
    for (const Part& part : parts_) {
      PartnerTable& table = tables.partner_table(type_, part.edgewise);
      for (int statistic = 0; const Weight& weight : weights_) {
        const double scale = part.sign * theta[statistic++];
        table.linear = table.linear && weight.is_linear();
        double own = weight.at(0);
        for (int shared = 0; shared <= tables.max_degree; ++shared) {
          const double step = weight.step(shared);
          if (part.edgewise) table.own[shared] += scale * own;
          table.gain[shared] += scale * step;
          own += step;
        }
      }
    }
  }

 private:
  /// The sum over non-edges is that over dyads less that over edges.
  struct Part {
    bool edgewise = true;
    double sign = 1;
  };

  /// Calls `visit` with the number of partners of each pair that has any.
  template <std::invocable<int> Visit>
  void for_each_connected_pair(const Graph& graph, Visit&& visit) const {
    std::vector<int> shared(static_cast<std::size_t>(graph.nodes()));
    for (Node a = 0; a < graph.nodes(); ++a) {
      const auto for_each_path = [&](const auto& reach) {
        for (const Node partner : graph.neighbours(a, type_.first)) {
          for (const Node b : graph.neighbours(partner, reversed(type_.second))) {
            if (graph.directed() ? a != b : a < b) reach(shared[b]);
          }
        }
      };
      for_each_path([](int& paths) { ++paths; });
      for_each_path([&](int& paths) {
        if (paths > 0) visit(std::exchange(paths, 0));
      });
    }
  }

  std::vector<Weight> weights_;
  PathType type_;
  std::vector<Part> parts_;
};

/// The type of path, and the term's name with that type in it if the graph is directed.
inline std::pair<PathType, std::string> path_type(const TermCall& call) {
  // dgwesp and the like are older names.
  const std::string& given = call.name();
  const std::string name = given.size() == 4 || given.size() == 6 ? given.substr(1) : given;
  if (!call.graph().directed()) return {{}, name};
  static const std::map<std::string, PathType> types{{"OTP", {}},
                                                     {"ITP", incoming_two_path},
                                                     {"OSP", {Direction::out, Direction::out}},
                                                     {"ISP", {Direction::in, Direction::in}}};
  for (const auto& [label, type] : types) {
    if (to_lower(label) == to_lower(call.text("type", "OTP"))) return {type, name + "." + label};
  }
  throw InputError(R"('type' must be "OTP", "ITP", "OSP" or "ISP")");
}

template <Among among>
TermPointer make_partner_counts(const TermCall& call) {
  const auto [type, name] = path_type(call);
  return std::make_shared<PartnerSum>(NamedWeights(name, call.counts("d", 0), Weight::exactly),
                                      among, type);
}

template <Among among>
TermPointer make_weighted_partners(const TermCall& call) {
  const auto [type, name] = path_type(call);
  const double decay = fixed_decay(call);
  return std::make_shared<PartnerSum>(
      NamedWeights(name + ".fixed." + to_text(decay, 15), Weight::geometric(decay)), among, type);
}

inline TermPointer make_closed_ties(const TermCall& call) {
  const bool cyclic = call.name() == "cyclicalties" && call.graph().directed();
  return std::make_shared<PartnerSum>(NamedWeights(call.name(), Weight::at_least(1)), Among::edges,
                                      cyclic ? incoming_two_path : PathType{});
}

inline std::vector<TermKind> partner_terms() {
  const std::vector<std::string> counts{"d", "type"};
  const std::vector<std::string> weighted{"decay", "fixed", "cutoff", "type"};
  std::vector<TermKind> kinds{
      {"transitiveties", Graphs::any, {}, make_closed_ties},
      {"cyclicalties", Graphs::any, {}, make_closed_ties},
  };
  for (const std::string older : {"", "d"}) {
    kinds.insert(
        kinds.end(),
        {{older + "esp", Graphs::any, counts, make_partner_counts<Among::edges>},
         {older + "dsp", Graphs::any, counts, make_partner_counts<Among::dyads>},
         {older + "nsp", Graphs::any, counts, make_partner_counts<Among::non_edges>},
         {older + "gwesp", Graphs::any, weighted, make_weighted_partners<Among::edges>},
         {older + "gwdsp", Graphs::any, weighted, make_weighted_partners<Among::dyads>},
         {older + "gwnsp", Graphs::any, weighted, make_weighted_partners<Among::non_edges>}});
  }
  return kinds;
}

}  // namespace daavm::detail::ergm
