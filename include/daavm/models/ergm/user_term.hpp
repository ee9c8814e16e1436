#pragma once

#include <algorithm>
#include <concepts>
#include <limits>
#include <string>
#include <utility>

#include "daavm/core/near_misses.hpp"
#include "daavm/models/ergm/term.hpp"

namespace daavm {

/// A statistic of your own. `change(graph, from, to)` is what it gains when that edge is added to
/// a graph that lacks it, and the statistic of the empty graph is taken as 0.
///
/// Two more members are optional. `change_range()` returns a pair that bounds every change, and
/// lets a sweep skip dyads. `dyad_independent()` says that the change ignores the graph.
template <class T>
concept ErgmTerm = std::copy_constructible<T> &&
    requires(const T& term, const Graph& graph, Node node) {
  { term.name() } -> std::convertible_to<std::string>;
  { term.change(graph, node, node) } -> std::convertible_to<double>;
};

namespace detail::ergm {

template <ErgmTerm T>
class UserTerm final : public Term {
 public:
  explicit UserTerm(T term)
      : Term({.names = {std::string(term.name())},
              .independent = is_independent(term),
              .tabulated = false,
              .opaque = true}),
        term_(std::move(term)) {
    constexpr bool has_range = requires(const T& own) { own.change_range(); };
    DAAVM_REQUIRE_FORM(T, change_range, (), has_range,
                       "std::pair<double, double> change_range() const");
    if constexpr (has_range) {
      const auto [low, high] = term_.change_range();
      range_ = {static_cast<double>(low), static_cast<double>(high)};
    }
  }

  void change(const Graph& graph, Node from, Node to, Changes& changes) const override {
    changes.add(0, checked_change(graph, from, to));
  }

  void count(const Graph& graph, std::span<double> sums, Changes& space) const override {
    count_by_growing(graph, sums, space);
  }

  void fold(Coefficients theta, Tables& tables) const override {
    if (theta[0] != 0) tables.slack += theta[0] * (theta[0] > 0 ? range_.high : range_.low);
  }

 private:
  static bool is_independent(const T& term) {
    constexpr bool says = requires { term.dyad_independent(); };
    DAAVM_REQUIRE_FORM(T, dyad_independent, (), says, "bool dyad_independent() const");
    if constexpr (says) return term.dyad_independent();
    return false;
  }

  /// A wrong range would bias the draws and show no other sign.
  [[nodiscard]] double checked_change(const Graph& graph, Node from, Node to) const {
    const double value = term_.change(graph, from, to);
    if (!(value >= range_.low && value <= range_.high)) {
      throw ModelError("the change in " + shape().names[0] + " at the dyad " +
                       std::to_string(from) + "-" + std::to_string(to) +
                       " is not a finite number within its change_range()");
    }
    return value;
  }

  T term_;
  KeyRange range_{std::numeric_limits<double>::lowest(), std::numeric_limits<double>::max()};
};

}  // namespace detail::ergm
}  // namespace daavm
