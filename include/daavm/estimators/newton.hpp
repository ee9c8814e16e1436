#pragma once

#include <functional>
#include <type_traits>

#include "daavm/estimators/search_space.hpp"

namespace daavm::detail {

using ExpandedFunction = std::function<Expansion(const Vector&)>;

/// An `Objective` of theta with its type erased. One of the two is set.
struct ObjectiveView {
  ScalarFunction value{};
  ExpandedFunction expansion{};
};

/// The objective must outlive the view.
template <Objective F>
ObjectiveView objective_view(const F& objective) {
  if constexpr (std::is_invocable_r_v<double, const F&, const Vector&>) {
    return {.value = std::cref(objective)};
  } else {
    return {.expansion = std::cref(objective)};
  }
}

/// `objective` plus the space's log prior, with derivatives in the free coordinates. The space must
/// outlive the result.
ExpandedFunction in_free_coordinates(const ObjectiveView& objective, const SearchSpace& space);

struct Maximum {
  Vector free;
  Matrix precision;     ///< Minus the Hessian. Empty if the objective is infinite at the start.
  bool exists = false;  ///< False if the objective is flat in some direction, or rises for ever.
};

/// Newton's method with backtracking, on a function of the free coordinates.
Maximum maximise(const ExpandedFunction& objective, const SearchSpace& space, Vector free);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/estimators/newton.ipp"
#endif
