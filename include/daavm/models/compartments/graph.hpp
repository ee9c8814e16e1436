#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <vector>

#include "daavm/core/coordinates.hpp"

// A model's expressions as one graph of operations. Each value is there once, and knows what it
// changes with, so that it is worked out no more often than it must be.

namespace daavm::detail::compartments {

enum class Op {
  // Inputs. `slot` says which.
  constant,
  parameter,
  time,
  data,
  field,
  // Of one argument. `noise` is a gamma draw of mean 1, whose variance is the argument.
  noise,
  exp,
  log,
  sqrt,
  floor,
  round,
  sin,
  cos,
  tanh,
  // Of two. `share` is a part's share of a sum, and 0 if the sum is. `both` is R's `&`.
  add,
  subtract,
  multiply,
  divide,
  power,
  min,
  max,
  less,
  less_equal,
  equal,
  share,
  both,
  // Of three.
  if_else,
};

/// Bits for what a value changes with. A constant has none.
inline constexpr unsigned uses_theta = 1;
inline constexpr unsigned uses_time = 2;
inline constexpr unsigned uses_state = 4;
inline constexpr unsigned uses_noise = 8;

using NodeId = std::size_t;

struct Node {
  Op op = Op::constant;
  std::array<NodeId, 3> arguments{};  ///< Those that it lacks are node 0, a constant.
  std::size_t slot = 0;
  double value = 0;
  unsigned uses = 0;

  [[nodiscard]] bool is_input() const { return op < Op::noise; }
};

/// The meaning of each operation, and the plain twin of the vector code.
inline double apply(Op op, double a, double b, double c) {
  const auto truth = [&](bool holds) {
    return std::isunordered(a, b) ? not_a_number : holds ? 1.0 : 0.0;
  };
  // clang-format off
  switch (op) {
    case Op::exp: return std::exp(a);
    case Op::log: return std::log(a);
    case Op::sqrt: return std::sqrt(a);
    case Op::floor: return std::floor(a);
    case Op::round: return std::nearbyint(a);
    case Op::sin: return std::sin(a);
    case Op::cos: return std::cos(a);
    case Op::tanh: return std::tanh(a);
    case Op::add: return a + b;
    case Op::subtract: return a - b;
    case Op::multiply: return a * b;
    case Op::divide: return a / b;
    case Op::power: return std::pow(a, b);
    case Op::min: return a < b || std::isnan(a) ? a : b;
    case Op::max: return a > b || std::isnan(a) ? a : b;
    case Op::less: return truth(a < b);
    case Op::less_equal: return truth(a <= b);
    case Op::equal: return truth(a == b);
    case Op::share: return b > 0 ? a / b : 0;
    case Op::both: return a == 0 || b == 0 ? 0 : truth(true);
    case Op::if_else: return std::isnan(a) ? a : a == 0 ? c : b;
    default: return not_a_number;
  }
  // clang-format on
}

/// A node comes after its arguments.
class Graph {
 public:
  Graph() { constant(0); }

  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] const Node& operator[](NodeId id) const { return nodes_[id]; }

  NodeId constant(double value) { return intern({.value = value}); }

  NodeId input(Op op, std::size_t slot = 0) {
    const unsigned uses = op == Op::parameter ? uses_theta
                          : op == Op::field   ? uses_state
                                              : uses_time;
    return intern({.op = op, .slot = slot, .uses = uses});
  }

  /// Each call is a draw of its own.
  NodeId noise(NodeId variance) {
    const unsigned uses = nodes_[variance].uses | uses_state | uses_noise;
    return intern({.op = Op::noise, .arguments = {variance}, .slot = size(), .uses = uses});
  }

  NodeId make(Op op, NodeId a, NodeId b = 0, NodeId c = 0) {
    const unsigned uses = nodes_[a].uses | nodes_[b].uses | nodes_[c].uses;
    if (uses == 0) return constant(apply(op, nodes_[a].value, nodes_[b].value, nodes_[c].value));
    return intern({.op = op, .arguments = {a, b, c}, .uses = uses});
  }

  /// `id` times `factor`, with all the factors that no particle changes multiplied first. That
  /// changes the rounding, so it is for rates, and not for what is compared or rounded down.
  NodeId scaled(NodeId id, double factor) {
    constexpr int most_splits = 32;  // Shared definitions could double the factors at each level.
    struct Factor {
      Op op;
      NodeId id;
    };
    NodeId shared = constant(factor);
    std::vector<Factor> pending{{Op::multiply, id}};
    std::vector<Factor> varying;
    for (int splits = 0; !pending.empty();) {
      const Factor next = pending.back();
      pending.pop_back();
      const Node node = nodes_[next.id];
      const bool is_product = node.op == Op::multiply || node.op == Op::divide;
      if ((node.uses & uses_state) == 0) {
        shared = make(next.op, shared, next.id);
      } else if (is_product && next.op == Op::multiply && ++splits <= most_splits) {
        pending.push_back({node.op, node.arguments[1]});
        pending.push_back({Op::multiply, node.arguments[0]});
      } else {
        varying.push_back(next);
      }
    }
    for (const Factor& each : varying) shared = make(each.op, shared, each.id);
    return shared;
  }

  /// `roots` and all that they need, in order.
  [[nodiscard]] std::vector<NodeId> needed_by(const std::vector<NodeId>& roots) const {
    std::vector<char> is_needed(size());
    for (const NodeId root : roots) is_needed[root] = 1;
    std::vector<NodeId> needed;
    for (NodeId id = size(); id-- > 0;) {
      if (is_needed[id] == 0) continue;
      needed.push_back(id);
      for (const NodeId argument : nodes_[id].arguments) is_needed[argument] = 1;
    }
    return {needed.rbegin(), needed.rend()};
  }

 private:
  NodeId intern(const Node& node) {
    const auto [found, is_new] = known_.try_emplace(
        {static_cast<std::uint64_t>(node.op), node.arguments[0], node.arguments[1],
         node.arguments[2], node.slot, std::bit_cast<std::uint64_t>(node.value)},
        size());
    if (is_new) nodes_.push_back(node);
    return found->second;
  }

  std::vector<Node> nodes_;
  std::map<std::array<std::uint64_t, 6>, NodeId> known_;
};

}  // namespace daavm::detail::compartments
