#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "daavm/models/compartments/system.hpp"
#include "daavm/models/state_space/operand.hpp"
#include "daavm/simd/dispatch.hpp"
#include "daavm/simd/lane_math.hpp"

namespace daavm::detail::compartments {

/// The value of each node, for one block of particles. A value that they all share is worked out
/// once, and the others on the vector layer.
class Registers {
 public:
  /// The particles differ in whatever has a bit of `varying`. The system must outlive this.
  Registers(const System& system, unsigned varying, Simd simd)
      : graph_(system.graph), simd_(simd), operands_(graph_.size()), homes_(graph_.size()) {
    std::size_t columns = 0;
    std::vector<char> has_column(graph_.size());
    for (const Schedule* schedule : {&system.starting, &system.stepping, &system.weighing}) {
      for (const std::vector<NodeId>* nodes : {&schedule->fixed, &schedule->moving}) {
        for (const NodeId id : *nodes) {
          if ((graph_[id].uses & varying) == 0 || graph_[id].is_input() || has_column[id] != 0)
            continue;
          has_column[id] = 1;
          ++columns;
        }
      }
    }
    columns_.resize(columns);
    shared_.resize(graph_.size() * widest_lanes);
    for (NodeId id = 0; id < graph_.size(); ++id) {
      homes_[id] = has_column[id] != 0 ? columns_[--columns].data() : &shared_[id * widest_lanes];
      operands_[id] = has_column[id] != 0 ? Operand::column(homes_[id]) : Operand{homes_[id]};
    }
  }
  Registers(const Registers&) = delete;
  Registers& operator=(const Registers&) = delete;

  [[nodiscard]] Operand operator[](NodeId id) const { return operands_[id]; }

  /// Sets an input to a value that the particles share, or to a column that is kept elsewhere.
  void set(NodeId id, double value) { std::fill_n(homes_[id], widest_lanes, value); }
  void point(NodeId id, const double* column) { operands_[id] = Operand::column(column); }

  /// For a node that is drawn and not computed. It is a `BlockColumn`'s.
  [[nodiscard]] double* home(NodeId id) { return homes_[id]; }

  /// Works out a node from its arguments.
  void compute(NodeId id, Index rows) {
    const Op op = graph_[id].op;
    const auto& [first, second, third] = graph_[id].arguments;
    const Operands in{operands_[first], operands_[second], operands_[third]};
    if (operands_[id].is_shared()) return set(id, apply(op, in.a[0], in.b[0], in.c[0]));
    double* const out = homes_[id];
    const bool is_done = with_lanes(
        simd_, [=]<LaneVector L>() DAAVM_LANEWISE { return on_lanes<L>(op, in, rows, out); });
    if (is_done) return;
    for (Index i = 0; i < rows; ++i) out[i] = apply(op, in.a[i], in.b[i], in.c[i]);
  }

  /// The first row whose value is out of range, if any is.
  [[nodiscard]] std::optional<Index> first_outside(NodeId id, const Range& range,
                                                   Index rows) const {
    const Operand values = operands_[id];
    if (values.is_shared())
      return range.contains(values[0]) ? std::nullopt : std::optional<Index>{0};
    const bool is_inside = with_lanes(simd_, [=]<LaneVector L>() DAAVM_LANEWISE {
      auto inside = ~typename L::Mask{};
      for (Index i = 0; i < rows; i += L::width) {
        const L x = values.load<L>(i, rows);
        inside = inside & (range.low <= x) & (x <= range.high);
        if (range.is_whole) inside = inside & (x <= floor(x));
      }
      return inside.all();
    });
    for (Index i = 0; !is_inside && i < rows; ++i) {
      if (!range.contains(values[i])) return i;
    }
    return std::nullopt;
  }

 private:
  struct Operands {
    Operand a;
    Operand b;
    Operand c;
  };

  /// Whether the lanes' logarithm holds.
  template <LaneVector L>
  DAAVM_LANEWISE static auto is_normal(const L& x) {
    return (negligible <= x) & (x <= 1 / negligible);
  }

  /// `value`, or NaN where `a` or `b` is.
  template <LaneVector L>
  DAAVM_LANEWISE static L if_known(const L& a, const L& b, const L& value) {
    return L::select((a <= infinity) & (b <= infinity), value, not_a_number);
  }

  /// One vector of an operation. `holds` is cleared where the result must not be trusted.
  template <Op Operation, LaneVector L>
  DAAVM_LANEWISE static L one(const L& a, const L& b, const L& c, typename L::Mask& holds) {
    constexpr double largest_exponent = 700;
    if constexpr (Operation == Op::add) return a + b;
    if constexpr (Operation == Op::subtract) return a - b;
    if constexpr (Operation == Op::multiply) return a * b;
    if constexpr (Operation == Op::divide) return a / b;
    if constexpr (Operation == Op::min) return L::select(a <= infinity, min(a, b), a);
    if constexpr (Operation == Op::max) return L::select(a <= infinity, max(a, b), a);
    if constexpr (Operation == Op::less) return if_known<L>(a, b, L::select(a < b, 1, 0));
    if constexpr (Operation == Op::less_equal) return if_known<L>(a, b, L::select(a <= b, 1, 0));
    if constexpr (Operation == Op::equal) return if_known<L>(a, b, L::select(a == b, 1, 0));
    if constexpr (Operation == Op::share) return L::select(0 < b, a / b, 0);
    if constexpr (Operation == Op::both)
      return L::select((a == L{0}) | (b == L{0}), 0, if_known<L>(a, b, 1));
    if constexpr (Operation == Op::if_else) return if_known<L>(a, a, L::select(a == L{0}, c, b));
    if constexpr (Operation == Op::sqrt) return sqrt(a);
    if constexpr (Operation == Op::floor) return floor(a);
    if constexpr (Operation == Op::exp) {
      holds = holds & (a <= largest_exponent);
      return exp(a);
    }
    if constexpr (Operation == Op::log) {
      holds = holds & is_normal(a);
      return log(a);
    }
    if constexpr (Operation == Op::power) {
      // A whole power of a whole number must be exact, so that is left to the plain code.
      const auto vanishes = (a == L{0}) & (0 < b);
      const L exponent = b * log(L::select(vanishes, 1, a));
      holds = holds & (vanishes | is_normal(a)) & (exponent <= largest_exponent) & (floor(b) < b);
      return L::select(vanishes, 0, exp(exponent));
    }
  }

  template <Op Operation, LaneVector L>
  DAAVM_LANEWISE static bool each(const Operands& in, Index rows, double* out) {
    auto holds = ~typename L::Mask{};
    const auto [a, b, c] = in;
    for (Index i = 0; i < rows; i += L::width) {
      const L third = Operation == Op::if_else ? c.template load<L>(i, rows) : L{};
      one<Operation, L>(a.template load<L>(i, rows), b.template load<L>(i, rows), third, holds)
          .store(out + i);
    }
    return holds.all();
  }

  /// False if the plain code must do it.
  template <LaneVector L>
  DAAVM_LANEWISE static bool on_lanes(Op op, const Operands& in, Index rows, double* out) {
    // clang-format off
    switch (op) {
      case Op::add: return each<Op::add, L>(in, rows, out);
      case Op::subtract: return each<Op::subtract, L>(in, rows, out);
      case Op::multiply: return each<Op::multiply, L>(in, rows, out);
      case Op::divide: return each<Op::divide, L>(in, rows, out);
      case Op::power: return each<Op::power, L>(in, rows, out);
      case Op::min: return each<Op::min, L>(in, rows, out);
      case Op::max: return each<Op::max, L>(in, rows, out);
      case Op::less: return each<Op::less, L>(in, rows, out);
      case Op::less_equal: return each<Op::less_equal, L>(in, rows, out);
      case Op::equal: return each<Op::equal, L>(in, rows, out);
      case Op::share: return each<Op::share, L>(in, rows, out);
      case Op::both: return each<Op::both, L>(in, rows, out);
      case Op::if_else: return each<Op::if_else, L>(in, rows, out);
      case Op::sqrt: return each<Op::sqrt, L>(in, rows, out);
      case Op::floor: return each<Op::floor, L>(in, rows, out);
      case Op::exp: return each<Op::exp, L>(in, rows, out);
      case Op::log: return each<Op::log, L>(in, rows, out);
      default: return false;
    }
    // clang-format on
  }

  const Graph& graph_;
  Simd simd_;
  std::vector<Operand> operands_;
  std::vector<double*> homes_;  ///< Where each node's value is written.
  std::vector<BlockColumn> columns_;
  std::vector<double> shared_;
};

}  // namespace daavm::detail::compartments
