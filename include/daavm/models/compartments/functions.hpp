#pragma once

#include <cstddef>
#include <numbers>
#include <optional>
#include <string_view>
#include <vector>

#include "daavm/models/compartments/graph.hpp"

// The operators and the pure functions of a model file, in terms of the graph's operations.

namespace daavm::detail::compartments {

using Arguments = std::vector<NodeId>;

inline NodeId negated(Graph& g, NodeId x) { return g.make(Op::subtract, g.constant(0), x); }
inline NodeId is_zero(Graph& g, NodeId x) { return g.make(Op::equal, x, g.constant(0)); }
inline NodeId one_minus(Graph& g, NodeId x) { return g.make(Op::subtract, g.constant(1), x); }

/// Nothing if R has the operator and a model file does not.
inline std::optional<NodeId> joined(Graph& g, std::string_view sign, NodeId a, NodeId b) {
  if (sign == "+") return g.make(Op::add, a, b);
  if (sign == "-") return g.make(Op::subtract, a, b);
  if (sign == "*") return g.make(Op::multiply, a, b);
  if (sign == "/") return g.make(Op::divide, a, b);
  if (sign == "^") return b == g.constant(2) ? g.make(Op::multiply, a, a) : g.make(Op::power, a, b);
  if (sign == "<") return g.make(Op::less, a, b);
  if (sign == ">") return g.make(Op::less, b, a);
  if (sign == "<=") return g.make(Op::less_equal, a, b);
  if (sign == ">=") return g.make(Op::less_equal, b, a);
  if (sign == "==") return g.make(Op::equal, a, b);
  if (sign == "!=") return one_minus(g, g.make(Op::equal, a, b));
  if (sign == "&") return g.make(Op::both, a, b);
  if (sign != "|") return std::nullopt;
  const NodeId not_a = is_zero(g, a);
  return one_minus(g, g.make(Op::both, not_a, is_zero(g, b)));
}

struct Function {
  static constexpr std::size_t two_or_more = 0;

  std::string_view name;
  std::size_t arity;
  NodeId (*build)(Graph&, const Arguments&);
};

template <Op Operation>
NodeId of_one(Graph& g, const Arguments& x) {
  return g.make(Operation, x[0]);
}

template <Op Operation>
NodeId folded(Graph& g, const Arguments& x) {
  NodeId result = x[0];
  for (std::size_t i = 1; i < x.size(); ++i) result = g.make(Operation, result, x[i]);
  return result;
}

inline NodeId ceiling_of(Graph& g, const Arguments& x) {
  return negated(g, g.make(Op::floor, negated(g, x[0])));
}

inline NodeId logistic_of(Graph& g, const Arguments& x) {
  const NodeId one = g.constant(1);
  return g.make(Op::divide, one, g.make(Op::add, one, g.make(Op::exp, negated(g, x[0]))));
}

inline const std::vector<Function>& functions() {
  static const std::vector<Function> table{
      {"exp", 1, of_one<Op::exp>},
      {"log", 1, of_one<Op::log>},
      {"sqrt", 1, of_one<Op::sqrt>},
      {"floor", 1, of_one<Op::floor>},
      {"round", 1, of_one<Op::round>},
      {"sin", 1, of_one<Op::sin>},
      {"cos", 1, of_one<Op::cos>},
      {"tanh", 1, of_one<Op::tanh>},
      {"min", Function::two_or_more, folded<Op::min>},
      {"max", Function::two_or_more, folded<Op::max>},
      {"pmin", Function::two_or_more, folded<Op::min>},
      {"pmax", Function::two_or_more, folded<Op::max>},
      {"pow", 2, folded<Op::power>},
      {"ceiling", 1, ceiling_of},
      {"ceil", 1, ceiling_of},
      {"plogis", 1, logistic_of},
      {"qlogis", 1,
       [](Graph& g, const Arguments& x) {
         return g.make(Op::log, g.make(Op::divide, x[0], one_minus(g, x[0])));
       }},
      {"abs", 1,
       [](Graph& g, const Arguments& x) { return g.make(Op::max, x[0], negated(g, x[0])); }},
      {"tan", 1,
       [](Graph& g, const Arguments& x) {
         const NodeId sine = g.make(Op::sin, x[0]);
         return g.make(Op::divide, sine, g.make(Op::cos, x[0]));
       }},
      {"log10", 1,
       [](Graph& g, const Arguments& x) {
         const NodeId natural = g.make(Op::log, x[0]);
         return g.make(Op::divide, natural, g.constant(std::numbers::ln10));
       }},
      {"log2", 1,
       [](Graph& g, const Arguments& x) {
         const NodeId natural = g.make(Op::log, x[0]);
         return g.make(Op::divide, natural, g.constant(std::numbers::ln2));
       }},
      {"log1p", 1,
       [](Graph& g, const Arguments& x) {
         return g.make(Op::log, g.make(Op::add, g.constant(1), x[0]));
       }},
      {"mod", 2,
       [](Graph& g, const Arguments& x) {
         const NodeId times = g.make(Op::floor, g.make(Op::divide, x[0], x[1]));
         return g.make(Op::subtract, x[0], g.make(Op::multiply, x[1], times));
       }},
      {"ifelse", 3,
       [](Graph& g, const Arguments& x) { return g.make(Op::if_else, x[0], x[1], x[2]); }}};
  return table;
}

}  // namespace daavm::detail::compartments
