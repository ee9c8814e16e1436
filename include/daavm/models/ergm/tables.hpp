#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "daavm/models/ergm/graph.hpp"

namespace daavm::detail::ergm {

/// The ends of an edge that a term looks at. In a two-mode network, the first mode sends.
enum class Ends { sender, receiver, both };

inline bool has_sender(Ends ends) { return ends != Ends::receiver; }
inline bool has_receiver(Ends ends) { return ends != Ends::sender; }

struct NodeRange {
  Node begin = 0;
  Node end = 0;
};

/// The nodes that can stand at these ends: all of them, unless there are two modes.
inline NodeRange nodes_at(Ends ends, Node first_mode, Node nodes) {
  return {ends == Ends::receiver ? first_mode : 0,
          ends == Ends::sender && first_mode > 0 ? first_mode : nodes};
}

/// Node k is a partner of the pair (a, b) if it is a's neighbour one way and b's the other.
/// The default is the two-path a -> k -> b, which serves undirected graphs too.
struct PathType {
  Direction first = Direction::out;
  Direction second = Direction::in;
  Ends pairs = Ends::both;  ///< In a two-mode network, the mode whose pairs count.
  bool operator==(const PathType&) const = default;
};

/// Log odds from the shared-partner terms of one type, by the number of partners.
struct PartnerTable {
  PathType type;
  bool edgewise = true;      ///< Only pairs that are edges count.
  bool linear = true;        ///< `gain` is constant.
  std::vector<double> own;   ///< For the new edge's own partners.
  std::vector<double> gain;  ///< For each other pair that gains a partner, by what it had.
};

/// The most by which its surroundings raise the log odds of an absent directed edge. A path is a
/// node that is the sender's neighbour one way and the receiver's another.
struct Rises {
  double reciprocal = 0;  ///< For the reverse edge.
  double a_path = 0;      ///< For each path of a kind that raises them at all.
  std::array<std::array<double, 2>, 2> by_kind{};

  void add_path(Direction sender, Direction receiver, double rise) {
    a_path =
        std::max(a_path, by_kind[static_cast<int>(sender)][static_cast<int>(receiver)] += rise);
  }

  [[nodiscard]] bool has_path(Direction sender, Direction receiver) const {
    return by_kind[static_cast<int>(sender)][static_cast<int>(receiver)] > 0;
  }
};

/// Log odds by one node's degrees. An undirected graph uses only `total`.
struct DegreeTables {
  std::vector<double> out;
  std::vector<double> in;
  std::vector<double> total;

  /// The most that any degrees give.
  [[nodiscard]] double top() const {
    return std::ranges::max(out) + std::ranges::max(in) + std::ranges::max(total);
  }
};

/// A formula's dependent terms times their coefficients, summed into a few tables. So the cost of
/// a dyad does not grow with the formula, and no term is called for it.
struct Tables {
  int max_degree = 0;  ///< No node has more edges. Each table covers 0 to this.
  DegreeTables sender;
  DegreeTables receiver;
  double reciprocal = 0;  ///< Added if the reverse edge is there.
  std::vector<PartnerTable> partners;
  /// What the terms that are not in these tables can add, at most, at a far dyad.
  double slack = 0;

  void clear(int highest_degree) {
    max_degree = highest_degree;
    const auto zero = [&](std::vector<double>& table) { table.assign(max_degree + 1, 0); };
    for (DegreeTables* side : {&sender, &receiver}) {
      zero(side->out);
      zero(side->in);
      zero(side->total);
    }
    for (PartnerTable& table : partners) {
      zero(table.own);
      zero(table.gain);
    }
    reciprocal = slack = 0;
  }

  PartnerTable& partner_table(PathType type, bool edgewise) {
    for (PartnerTable& table : partners) {
      if (table.type == type && table.edgewise == edgewise) return table;
    }
    const std::vector<double> zeros(sender.out.size());
    return partners.emplace_back(PartnerTable{type, edgewise, true, zeros, zeros});
  }
};

}  // namespace daavm::detail::ergm
